// Refinement that approaches the true domain, and remembers where a mesh comes from.
import { product } from '../../linalg/sparse/sparseRows.ts';
import { bisect } from './bisect.ts';
import { boxProlongations } from './box.ts';
import type { Mesh } from './mesh.ts';
import { refine, type Refinement } from './refine.ts';

/** Moving points onto a circle must leave a triangle this share of its area. */
const LEAST_AREA = 0.2;
/** A level of multigrid has at least this many times the points of the next. */
const LEAST_GROWTH = 2;

const NOT_ROUND =
  'A circle runs so close to another outline that a part of it stays a polygon, which the estimated error leaves out. Start from a smaller size.';

function areaOf(points: Float64Array, nodes: Int32Array, first: number): number {
  const offset = (corner: number, axis: number): number =>
    points[3 * nodes[first + corner] + axis] - points[3 * nodes[first] + axis];
  return offset(1, 0) * offset(2, 1) - offset(1, 1) * offset(2, 0);
}

/** The points, with those of the circles' lines moved onto the circles. */
export function pointsOnCircles(mesh: Mesh): Float64Array {
  const points = mesh.points.slice();
  for (const { centre, radius, lines } of mesh.circles ?? []) {
    for (const v of lines.nodes) {
      const stretch = radius / Math.hypot(points[3 * v] - centre[0], points[3 * v + 1] - centre[1]);
      for (const axis of [0, 1])
        points[3 * v + axis] = centre[axis] + stretch * (points[3 * v + axis] - centre[axis]);
    }
  }
  return points;
}

/** With its circles round, except where that would crush a triangle. */
export function rounded(mesh: Mesh): Mesh {
  if (!mesh.circles) return mesh;
  const points = pointsOnCircles(mesh);
  const { nodes } = mesh.blocks[0];
  let isRound = true;
  for (let isSound = false; !isSound; isRound &&= isSound) {
    isSound = true;
    for (let first = 0; first < nodes.length; first += 3) {
      if (!(areaOf(points, nodes, first) / areaOf(mesh.points, nodes, first) < LEAST_AREA))
        continue;
      isSound = false;
      for (const v of nodes.subarray(first, first + 3))
        points.set(mesh.points.subarray(3 * v, 3 * v + 3), 3 * v);
    }
  }
  return { ...mesh, points, isRound, notes: isRound ? mesh.notes : [NOT_ROUND] };
}

function descendant(parent: Mesh, { mesh, prolongation, parents }: Refinement): Mesh {
  const earlier = parent.box ? boxProlongations(parent.box) : (parent.lineage?.prolongations ?? []);
  const [last, ...before] = earlier;
  const joins = parent.lineage && last.rows < LEAST_GROWTH * last.columns;
  const prolongations = joins
    ? [product(prolongation, last), ...before]
    : [prolongation, ...earlier];
  const notes = [...new Set([...(parent.notes ?? []), ...(mesh.notes ?? [])])];
  return { ...mesh, notes, lineage: { prolongations, fromParent: prolongation, parents } };
}

/** Halves every edge. */
export function halved(mesh: Mesh): Mesh {
  const refinement = refine(mesh);
  return descendant(mesh, { ...refinement, mesh: rounded(refinement.mesh) });
}

/**
 * Bisects each cell so many times over, and as many of its neighbours as that takes. Some depth must be above zero.
 * The cells at a point are bisected as often as its `focus` says, which grades the mesh towards it.
 */
export function bisected(
  base: Mesh,
  depths: Int8Array,
  focus = new Int8Array() as Int8Array,
): Mesh {
  let whole: Refinement | undefined;
  for (
    let left = depths, round = 0;
    left.some((depth) => depth > 0) || focus.some((depth) => depth > round);
    round++
  ) {
    const wanted = left;
    const { size, nodes } = (whole?.mesh ?? base).blocks[0];
    const isFocused = (cell: number): boolean => {
      for (let k = size * cell; k < size * (cell + 1); k++)
        if (nodes[k] < focus.length && focus[nodes[k]] > round) return true;
      return false;
    };
    const { mesh, prolongation, parents } = bisect(
      whole?.mesh ?? base,
      (cell) => wanted[cell] > 0 || isFocused(cell),
    );
    const children = new Int32Array(wanted.length);
    for (const parent of parents) children[parent]++;
    left = new Int8Array(parents.length).map((_, cell) =>
      Math.max(0, wanted[parents[cell]] - Math.floor(Math.log2(children[parents[cell]]))),
    );
    const before: Refinement | undefined = whole;
    whole = {
      mesh: rounded(mesh),
      prolongation: before ? product(prolongation, before.prolongation) : prolongation,
      parents: before ? parents.map((parent) => before.parents[parent]) : parents,
    };
  }
  return descendant(base, whole!);
}
