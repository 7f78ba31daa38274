// Two meshes of one domain, of which the second is finer.
import { boxInterpolation, boxMesh, coarserBox } from '../domain/mesh/box.ts';
import { cellCount, isQuadratic, type Lineage, type Mesh } from '../domain/mesh/mesh.ts';
import { forEachEntry, multiplied, product, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import { identity } from '../linalg/unionFind.ts';
import { dot } from '../linalg/vector3.ts';
import type { Problem } from '../problem/problem.ts';
import { discretise, type DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';
import type { GraphDiscretiser } from './graph/graphDiscretiser.ts';
import { nodeOnEdge, positionAt, shareAt, widthAt, type GraphMesh } from './graph/mesh.ts';
import { interpolated } from './graph/sampling.ts';
import { CellIntegrator } from './mesh/cellIntegrator.ts';
import type { SampledTerm } from './mesh/coefficients.ts';
import { basis } from './mesh/element.ts';
import { MeshDiscretiser } from './mesh/meshDiscretiser.ts';

/** The same problem on a mesh about twice as wide, if there is one. It throws if the problem cannot be posed there. */
export function coarserProblem(problem: Problem, space: Discretiser): DiscreteProblem | undefined {
  return space instanceof MeshDiscretiser
    ? coarserOnMesh(problem, space)
    : coarserOnGraph(problem, space as GraphDiscretiser);
}

function coarserOnGraph(
  problem: Problem,
  { mesh: { graph, mostIntervals } }: GraphDiscretiser,
): DiscreteProblem | undefined {
  if (mostIntervals <= 2 || graph.division) return undefined;
  const h = problem.mesh?.h;
  return discretise(
    {
      ...problem,
      mesh: {
        ...problem.mesh,
        ...(h ? { h: 2 * h } : { intervals: Math.ceil(mostIntervals / 2) }),
      },
    },
    graph,
  );
}

function coarserOnMesh(problem: Problem, { grid }: MeshDiscretiser): DiscreteProblem | undefined {
  const [base] = grid.hierarchy.meshes;
  const { refine, degree } = problem.mesh ?? {};
  if (refine)
    return discretise({ ...problem, mesh: { ...problem.mesh, refine: refine - 1 } }, base);
  const cells = base.box && degree !== 2 ? coarserBox(base.box) : undefined;
  return cells && discretise(problem, boxMesh(cells, base.blocks[0].size === cells.length + 1));
}

/** One component of a field. */
function componentOf(values: Float64Array, components: number, c: number): Float64Array {
  return components === 1 ? values : values.filter((_, node) => node % components === c);
}

/** The same function, by its values at the fine nodes. */
export function prolong(
  coarse: Discretiser,
  fine: Discretiser,
  values: Float64Array,
): Float64Array {
  const out = new Float64Array(fine.nodeCount);
  if (fine instanceof MeshDiscretiser) {
    const { components } = fine;
    for (let c = 0; c < components; c++) {
      prolongOnMesh(
        coarse as MeshDiscretiser,
        fine,
        componentOf(values.subarray(0, coarse.fieldNodes), components, c),
      ).forEach((value, v) => (out[components * v + c] = value));
    }
    return out;
  }
  const [from, to] = [coarse, fine].map((space) => (space as GraphDiscretiser).mesh);
  to.intervals.forEach((n, e) => {
    const valueAt = (i: number): number => values[nodeOnEdge(from, e, i)];
    for (let i = 0; i <= n; i++) {
      const position =
        from.division || to.division
          ? positionAt(from, e, shareAt(to, e, i))
          : (i * from.intervals[e]) / n;
      out[nodeOnEdge(to, e, i)] = interpolated(valueAt, position);
    }
  });
  return out;
}

/** By the coarse mesh and then the fine one. Every field and every time step uses the same. */
const quadraticInterpolations = new WeakMap<
  MeshDiscretiser,
  WeakMap<MeshDiscretiser, SparseRows>
>();

function prolongOnMesh(
  coarse: MeshDiscretiser,
  fine: MeshDiscretiser,
  values: Float64Array,
): Float64Array {
  const [cells] = coarse.mesh.blocks;
  const [from, to] = [coarse, fine].map((space) => baseOf(space).box);
  if (coarse.nodeCount === fine.nodeCount) return values;
  if (from && to && from.join() !== to.join())
    return multiplied(boxInterpolation(from, to), values);
  if (!isQuadratic(cells)) {
    const lineage = lineageBetween(coarse, fine);
    if (lineage) return multiplied(lineage.fromParent, values);
    return fine.grid.hierarchy.prolongations
      .slice(coarse.grid.hierarchy.prolongations.length)
      .reduce((given, P) => multiplied(P, given), values);
  }

  const known = quadraticInterpolations.get(coarse) ?? new WeakMap<MeshDiscretiser, SparseRows>();
  if (!known.has(fine)) known.set(fine, quadraticInterpolation(coarse, fine));
  quadraticInterpolations.set(coarse, known);
  return multiplied(known.get(fine)!, values);
}

/** Where the fine nodes would lie if no point had been moved onto a circle. */
function straightPoints(coarse: MeshDiscretiser, fine: MeshDiscretiser): Float64Array {
  const lineage = lineageBetween(coarse, fine);
  if (!lineage || !fine.mesh.circles) return fine.mesh.points;
  const straight = new Float64Array(fine.mesh.points.length);
  forEachEntry(
    product(fine.grid.hierarchy.prolongations[0], lineage.fromParent),
    (v, source, weight) => {
      for (let axis = 0; axis < 3; axis++)
        straight[3 * v + axis] += weight * coarse.mesh.points[3 * source + axis];
    },
  );
  return straight;
}

/** Each fine node is placed within its triangle's parent. */
function quadraticInterpolation(coarse: MeshDiscretiser, fine: MeshDiscretiser): SparseRows {
  const {
    points,
    blocks: [cells],
  } = coarse.mesh;
  const rows = fine.fieldNodes / fine.components;
  const index = new Int32Array(cells.size * rows);
  const values = new Float64Array(index.length);
  const isDone = new Uint8Array(rows);
  const parents = parentCells(coarse, fine);
  const straight = straightPoints(coarse, fine);
  const [a, b, x] = [0, 1, 2].map(() => [0, 0, 0]);
  fine.mesh.blocks[0].nodes.forEach((node, k) => {
    if (isDone[node]) return;
    isDone[node] = 1;
    const first = cells.size * parents[Math.floor(k / cells.size)];
    for (let c = 0; c < 3; c++) {
      const origin = points[3 * cells.nodes[first] + c];
      a[c] = points[3 * cells.nodes[first + 1] + c] - origin;
      b[c] = points[3 * cells.nodes[first + 2] + c] - origin;
      x[c] = straight[3 * node + c] - origin;
    }
    const gram = dot(a, a) * dot(b, b) - dot(a, b) ** 2;
    const s = (dot(b, b) * dot(a, x) - dot(a, b) * dot(b, x)) / gram;
    const t = (dot(a, a) * dot(b, x) - dot(a, b) * dot(a, x)) / gram;
    index.set(cells.nodes.subarray(first, first + cells.size), cells.size * node);
    values.set(basis(cells, [s, t]), cells.size * node);
  });
  const start = identity(rows + 1).map((row) => cells.size * row);
  return { rows, columns: points.length / 3, start, index, values };
}

function baseOf({ grid }: MeshDiscretiser): Mesh {
  return grid.hierarchy.meshes[0];
}

function lineageBetween(coarse: MeshDiscretiser, fine: MeshDiscretiser): Lineage | undefined {
  return baseOf(coarse) === baseOf(fine) ? undefined : baseOf(fine).lineage;
}

/** For each fine cell, the coarse one that it lies in. */
export function parentCells(coarse: Discretiser, fine: Discretiser): Int32Array {
  if (!(coarse instanceof MeshDiscretiser && fine instanceof MeshDiscretiser))
    return parentIntervals((coarse as GraphDiscretiser).mesh, (fine as GraphDiscretiser).mesh);
  const lineage = lineageBetween(coarse, fine);
  if (lineage) return lineage.parents;
  const parents = new Int32Array(cellCount(fine.mesh.blocks));
  const [from, to] = [coarse.mesh.box, fine.mesh.box];
  const children = parents.length / cellCount(coarse.mesh.blocks);
  if (!from || !to) return parents.map((_, cell) => Math.floor(cell / children));
  // Two boxes of Q1 cells, which count with x fastest.
  return parents.map((_, cell) => {
    let parent = 0;
    for (let axis = 0, rest = cell, stride = 1; axis < to.length; stride *= from[axis++]) {
      parent += stride * Math.floor(((rest % to[axis]) * from[axis]) / to[axis]);
      rest = Math.floor(rest / to[axis]);
    }
    return parent;
  });
}

function parentIntervals(coarse: GraphMesh, fine: GraphMesh): Int32Array {
  const parents = new Int32Array(fine.intervals.reduce((a, b) => a + b));
  for (let e = 0, cell = 0, first = 0; e < fine.intervals.length; first += coarse.intervals[e++])
    for (let i = 0; i < fine.intervals[e]; i++)
      parents[cell++] = first + Math.floor(positionAt(coarse, e, shareAt(fine, e, i + 0.5)));
  return parents;
}

/** The L2 norm and the H1 seminorm of a nodal function. */
export function norms(space: Discretiser, values: Float64Array): { l2: number; h1: number } {
  let l2 = 0;
  let h1 = 0;
  if (space instanceof MeshDiscretiser) {
    const { components } = space;
    for (const cells of space.mesh.blocks) {
      const { nodes, size } = cells;
      const laplacian: SampledTerm = { form: 'gradient', cells, coefficients: [1], shared: true };
      const local = new CellIntegrator(space.mesh.points, cells, false, [laplacian]);
      for (let first = 0; first < nodes.length; first += size) {
        local.integrate(first);
        for (let k = 0; k < size * size; k++) {
          const i = components * nodes[first + Math.floor(k / size)];
          const j = components * nodes[first + (k % size)];
          let product = 0;
          for (let c = 0; c < components; c++) product += values[i + c] * values[j + c];
          l2 += local.mass[k] * product;
          h1 += local.stiffness[k] * product;
        }
      }
    }
  } else {
    const { mesh } = space as GraphDiscretiser;
    mesh.intervals.forEach((n, e) => {
      for (let i = 0; i < n; i++) {
        const h = widthAt(mesh, e, i);
        const a = values[nodeOnEdge(mesh, e, i)];
        const b = values[nodeOnEdge(mesh, e, i + 1)];
        l2 += (h * (a * a + a * b + b * b)) / 3;
        h1 += (b - a) ** 2 / h;
      }
    });
  }
  return { l2: Math.sqrt(l2), h1: Math.sqrt(Math.max(0, h1)) };
}
