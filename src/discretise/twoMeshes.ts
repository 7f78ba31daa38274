// Two meshes of one domain, of which the second is finer.
import { boxInterpolation, boxMesh, coarserBox } from '../domain/mesh/box.ts';
import { multiplied } from '../linalg/sparse/sparseRows.ts';
import { dot } from '../linalg/vector3.ts';
import type { Problem } from '../problem/problem.ts';
import { discretise, type DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';
import type { GraphDiscretiser } from './graph/graphDiscretiser.ts';
import { nodeOnEdge } from './graph/mesh.ts';
import { sampleNodal } from './graph/sampling.ts';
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
  if (mostIntervals <= 2) return undefined;
  const h = problem.mesh?.h;
  return discretise(
    { ...problem, mesh: h ? { h: 2 * h } : { intervals: Math.ceil(mostIntervals / 2) } },
    graph,
  );
}

function coarserOnMesh(problem: Problem, { grid }: MeshDiscretiser): DiscreteProblem | undefined {
  const [base] = grid.hierarchy.meshes;
  const { refine, degree } = problem.mesh ?? {};
  if (refine) return discretise({ ...problem, mesh: { refine: refine - 1, degree } }, base);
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
      prolongOnMesh(coarse as MeshDiscretiser, fine, componentOf(values, components, c)).forEach(
        (value, v) => (out[components * v + c] = value),
      );
    }
    return out;
  }
  const { mesh } = fine as GraphDiscretiser;
  mesh.intervals.forEach((n, e) => {
    sampleNodal((coarse as GraphDiscretiser).mesh, values, [e], n).forEach(
      (value, i) => (out[nodeOnEdge(mesh, e, i)] = value),
    );
  });
  return out;
}

function prolongOnMesh(
  coarse: MeshDiscretiser,
  fine: MeshDiscretiser,
  values: Float64Array,
): Float64Array {
  const [cells] = coarse.mesh.blocks;
  const [from, to] = [coarse, fine].map(({ grid }) => grid.hierarchy.meshes[0].box);
  if (from && to && from.join() !== to.join())
    return multiplied(boxInterpolation(from, to), values);
  if (cells.shape !== 'triangle' || cells.size === 3) {
    return fine.grid.hierarchy.prolongations
      .slice(coarse.grid.hierarchy.prolongations.length)
      .reduce((given, P) => multiplied(P, given), values);
  }

  // Quadratic: a triangle's descendants follow one another, and their nodes are placed within it.
  const out = new Float64Array(fine.nodeCount / fine.components);
  const { nodes } = fine.mesh.blocks[0];
  const each = (nodes.length / cells.nodes.length) * cells.size;
  nodes.forEach((node, k) => {
    const parent = cells.nodes.subarray(Math.floor(k / each) * cells.size);
    const offset = (points: Float64Array, v: number): number[] =>
      [0, 1, 2].map((c) => points[3 * v + c] - coarse.mesh.points[3 * parent[0] + c]);
    const a = offset(coarse.mesh.points, parent[1]);
    const b = offset(coarse.mesh.points, parent[2]);
    const x = offset(fine.mesh.points, node);
    const gram = dot(a, a) * dot(b, b) - dot(a, b) ** 2;
    const place = [
      dot(b, b) * dot(a, x) - dot(a, b) * dot(b, x),
      dot(a, a) * dot(b, x) - dot(a, b) * dot(a, x),
    ];
    out[node] = basis(
      cells,
      place.map((value) => value / gram),
    ).reduce((sum, weight, i) => sum + weight * values[parent[i]], 0);
  });
  return out;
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
      const h = mesh.graph.length[e] / n;
      for (let i = 0; i < n; i++) {
        const a = values[nodeOnEdge(mesh, e, i)];
        const b = values[nodeOnEdge(mesh, e, i + 1)];
        l2 += (h * (a * a + a * b + b * b)) / 3;
        h1 += (b - a) ** 2 / h;
      }
    });
  }
  return { l2: Math.sqrt(l2), h1: Math.sqrt(Math.max(0, h1)) };
}
