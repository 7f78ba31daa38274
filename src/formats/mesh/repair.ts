// From a mesh as read to one that can be solved on. Every change is put in words.
import { addToGroup } from '../../domain/groups.ts';
import { distinctFaces, WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import { block, cornersOf, type Shape } from '../../domain/mesh/mesh.ts';
import { dot } from '../../linalg/vector3.ts';
import { ProblemError } from '../../problem/errors.ts';
import { isSound } from '../../problem/listedMesh.ts';
import type { ImportChoices, Repaired } from '../importChoices.ts';
import { splitBoundary } from './boundaryPieces.ts';
import { isShape, type Cell, type MeshDraft } from './draft.ts';
import { areaVector } from './measure.ts';

type Note = (what: string, count: number) => void;

/** A width of less than this share of the largest one is no width. */
const FLAT = 1e-12;
const MOST_FAN_CENTRES = 64;

export function extentOf(points: number[][]): { low: number[]; widths: number[] } {
  const low = points[0].map((_, axis) =>
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
  );
  return {
    low,
    widths: low.map((start, axis) =>
      points.reduce((most, point) => Math.max(most, point[axis] - start), 0),
    ),
  };
}

/** Triangles from a corner that sees all the others, if there is one. */
function fan(points: number[][], cell: Cell): Cell[] {
  const { corners } = cell;
  const normalOf = (rim: number[]): number[] => areaVector(rim.map((v) => points[v]));
  const normal = normalOf(corners);
  for (let first = 0; first < Math.min(corners.length, MOST_FAN_CENTRES); first++) {
    const triangles = corners
      .slice(2)
      .map((_, k) => [0, k + 1, k + 2].map((step) => corners[(first + step) % corners.length]));
    if (
      triangles.every(
        (triangle) => isSound(points, triangle, 'triangle') && dot(normalOf(triangle), normal) > 0,
      )
    )
      return triangles.map((triangle) => ({ kind: 'triangle', corners: triangle }));
  }
  return [];
}

function usableCells(draft: MeshDraft, isPlanar: boolean, note: Note): Cell[] {
  const all = draft.cells[draft.dimension];
  const count = (kind: Shape): number => all.filter((cell) => cell.kind === kind).length;
  const solid = count('hexahedron') > count('tetrahedron') ? 'hexahedron' : 'tetrahedron';
  let [split, foreign, degenerate] = [0, 0, 0];
  const cells = all.flatMap((cell) => {
    const { kind, corners } = cell;
    if (draft.dimension === 3 && kind !== solid) {
      foreign++;
      return [];
    }
    if (isShape(kind) && (kind !== 'quad' || isPlanar) && isSound(draft.points, corners, kind))
      return [cell];
    const triangles =
      kind === 'quad' || kind === 'polygon'
        ? fan(draft.points, { kind, corners: [...new Set(corners)] })
        : [];
    if (triangles.length > 0) split++;
    else degenerate++;
    return triangles;
  });
  note(
    'Polygons, and quadrilaterals that are concave or on a surface, are split into triangles',
    split,
  );
  note(`A solid has cells of one shape, so those that are no ${solid} are left out`, foreign);
  note('Cells that are flat or folded are left out', degenerate);
  if (cells.length === 0)
    throw new ProblemError(
      '',
      'there is no sound triangle, quadrilateral, tetrahedron or hexahedron.',
    );
  return cells;
}

function nameBoundaries(draft: MeshDraft, cells: Cell[], note: Note): Map<string, number[][]> {
  const shapes = [...new Set(cells.map(({ kind }) => kind as Shape))];
  const blocks = shapes.map((shape) =>
    block(
      shape,
      cells.flatMap(({ kind, corners }) => (kind === shape ? corners : [])),
    ),
  );
  const { faces, table, sharing } = distinctFaces(blocks, 'facets');
  const facet = (face: number): number[] => [...cornersOf(faces, face)];
  const named = new Map<string, number[][]>();
  const marked = new Set<number>();
  let stray = 0;
  for (const { corners, labels } of draft.cells[draft.dimension - 1]) {
    if (!labels?.length) continue;
    const face = corners.length === faces.size ? table.find(corners, 0, [...corners.keys()]) : -1;
    if (face < 0) stray++;
    else
      for (const label of labels) {
        const name = label === WHOLE_BOUNDARY ? `${label} (file)` : label;
        addToGroup(named, name, facet(face));
        marked.add(face);
      }
  }
  note('Marked facets that are no side of a cell are left out', stray);
  const unmarked = [...sharing.keys()].filter((face) => sharing[face] === 1 && !marked.has(face));
  const pieces = splitBoundary(draft.points, unmarked.map(facet));
  note('The unmarked boundary is split at its corners into pieces', pieces.length);
  let number = 1;
  for (const piece of pieces) {
    while (named.has(`side ${number}`)) number++;
    named.set(`side ${number}`, piece);
  }
  return named;
}

export function repairMesh(draft: MeshDraft, { scale = 1 }: ImportChoices): Repaired {
  const changes: string[] = [];
  const note: Note = (what, count) => {
    if (count > 0) changes.push(`${what}: ${count.toLocaleString('en')}.`);
  };
  const { low, widths } = extentOf(draft.points);
  const size = Math.max(...widths);
  const isPlanar = draft.dimension === 2 && widths[2] <= FLAT * size;
  if (isPlanar && Math.abs(low[2]) > FLAT * size)
    changes.push(`The mesh is moved from z = ${low[2]} into the plane.`);
  const cells = usableCells(draft, isPlanar, note);
  const boundaries = nameBoundaries(draft, cells, note);

  const used = new Uint8Array(draft.points.length);
  for (const { corners } of cells) for (const v of corners) used[v] = 1;
  const number = new Int32Array(used.length);
  const points: number[][] = [];
  draft.points.forEach((point, v) => {
    if (used[v])
      number[v] = points.push(point.slice(0, isPlanar ? 2 : 3).map((value) => value / scale)) - 1;
  });
  note('Points that are no corner of a cell are left out', used.length - points.length);
  const renumber = (corners: number[]): number[] => corners.map((v) => number[v]);
  return {
    domain: {
      kind: 'mesh',
      points,
      cells: cells.map(({ corners }) => renumber(corners)),
      boundaries: Object.fromEntries(
        [...boundaries].map(([name, facets]) => [name, facets.map(renumber)]),
      ),
    },
    changes,
    size,
  };
}
