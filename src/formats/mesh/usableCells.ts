// Which of a draft's cells can be solved on, and the triangles that stand in for some others.
import { block, SHAPES, type Block, type Shape } from '../../domain/mesh/mesh.ts';
import { isSound } from '../../domain/mesh/soundness.ts';
import { membersOf, type Groups } from '../../linalg/groups.ts';
import { dot, type Vector } from '../../linalg/vector3.ts';
import { ProblemError } from '../../problem/errors.ts';
import { newIntegers } from '../numberList.ts';
import { noteInto } from '../table.ts';
import { isShape, type MeshDraft } from './draft.ts';
import { areaVector } from './measure.ts';

export interface Usable {
  cells: Groups;
  /** The draft's cell that each comes from. */
  sources: Int32Array;
  /** The same cells by shape, in the order in which the shapes are first met. */
  blocks: Block[];
  notes: string[];
}

const MOST_FAN_CENTRES = 64;

/** Triangles from a corner that sees all the others, if there is one. */
function fan(points: Float64Array, corners: number[]): number[][] {
  const normalOf = (rim: number[]): Vector => areaVector(points, rim.length, (k) => rim[k]);
  const normal = normalOf(corners);
  for (let first = 0; first < Math.min(corners.length, MOST_FAN_CENTRES); first++) {
    const triangles = corners
      .slice(2)
      .map((_, k) => [0, k + 1, k + 2].map((step) => corners[(first + step) % corners.length]));
    if (
      triangles.every(
        (triangle) =>
          isSound(points, triangle, 0, 'triangle') && dot(normalOf(triangle), normal) > 0,
      )
    )
      return triangles;
  }
  return [];
}

/** `given` are the draft's cells, perhaps on other points, and `top` those that count. */
export function usableCells(
  draft: MeshDraft,
  given: Groups,
  top: Int32Array,
  isPlanar: boolean,
): Usable {
  // A cell must be sound as it will be solved on, which in the plane is without its heights.
  const isUneven = isPlanar && draft.points.some((z, k) => k % 3 === 2 && z !== draft.points[2]);
  const points = isUneven
    ? draft.points.map((value, k) => (k % 3 === 2 ? 0 : value))
    : draft.points;
  const count = (kind: Shape): number =>
    top.reduce((sum, cell) => sum + Number(draft.kindOf(cell) === kind), 0);
  const solid =
    draft.dimension < 3
      ? undefined
      : count('hexahedron') > count('tetrahedron')
        ? 'hexahedron'
        : 'tetrahedron';
  const [start, members, sources] = [0, 1, 2].map(() => newIntegers());
  const shapes = new Set<Shape>();
  start.reserve(top.length + 1);
  members.reserve(given.members.length);
  sources.reserve(top.length);
  start.push(0);
  const add = (shape: Shape, nodes: ArrayLike<number>, first: number, source: number): void => {
    for (let k = 0; k < SHAPES[shape].corners.length; k++) members.push(nodes[first + k]);
    start.push(members.length);
    sources.push(source);
    shapes.add(shape);
  };
  let split = 0;
  let foreign = 0;
  let degenerate = 0;
  top.forEach((cell) => {
    const kind = draft.kindOf(cell);
    if (solid && kind !== solid) return void foreign++;
    if (
      isShape(kind) &&
      (kind !== 'quad' || isPlanar) &&
      isSound(points, given.members, given.start[cell], kind)
    )
      return add(kind, given.members, given.start[cell], cell);
    const triangles =
      kind === 'quad' || kind === 'polygon'
        ? fan(points, [...new Set(membersOf(given, cell))])
        : [];
    for (const triangle of triangles) add('triangle', triangle, 0, cell);
    if (triangles.length > 0) split++;
    else degenerate++;
  });
  if (sources.length === 0)
    throw new ProblemError(
      '',
      'there is no sound triangle, quadrilateral, tetrahedron or hexahedron.',
    );

  const notes: string[] = [];
  const note = noteInto(notes);
  note(
    'Polygons, and quadrilaterals that are concave or on a surface, are split into triangles',
    split,
  );
  note(`A solid has cells of one shape, so those that are no ${solid} are left out`, foreign);
  note('Cells that are flat or folded are left out', degenerate);
  const cells = { start: start.view(), members: members.view() };
  const nodesOf = (shape: Shape): Int32Array => {
    if (shapes.size === 1) return cells.members;
    const own = newIntegers();
    for (let k = 0; k < sources.length; k++) {
      const corners = membersOf(cells, k);
      if (corners.length === SHAPES[shape].corners.length) corners.forEach((v) => own.push(v));
    }
    return own.view();
  };
  return {
    cells,
    sources: sources.view(),
    blocks: [...shapes].map((shape) => block(shape, nodesOf(shape))),
    notes,
  };
}
