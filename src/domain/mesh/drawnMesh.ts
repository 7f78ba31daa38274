// From a finished triangulation to a mesh, with the names that the figures give.
import { groupByLabel } from '../../linalg/groups.ts';
import { placesWhere } from '../../linalg/operator.ts';
import type { Columns } from '../columns.ts';
import { addToGroup } from '../groups.ts';
import { WHOLE_BOUNDARY } from './facets.ts';
import { block, type Mesh } from './mesh.ts';
import type { Piece } from './mesher.ts';
import { isBoundary, sideName, type Figure, type Nesting, type Segment } from './outline.ts';
import type { Triangulation } from './triangulation.ts';

/** The triangles inside, by the numbers of their first points, so that assembly walks through memory once. */
function fromBottomUp({ starts, inside }: Triangulation, number: Int32Array): Int32Array {
  const triangles = placesWhere(inside.length, (triangle) => inside[triangle]);
  const firsts = new Int32Array(triangles.length);
  for (let k = 0; k < firsts.length; k++) firsts[k] = number[starts[3 * triangles[k]]];
  const order = groupByLabel(firsts, number.length).members;
  for (let k = 0; k < order.length; k++) order[k] = triangles[order[k]];
  return order;
}

/** A region holds all cells inside its figures, also those of the regions within them. */
function regionColumns(
  figures: Figure[],
  { parents }: Nesting,
  figureOfCell: Int32Array,
): Columns | undefined {
  const cells = new Map<string, Float64Array>();
  for (const { region } of figures) {
    if (region === undefined) continue;
    const isWithin = (figure: number): boolean =>
      figure >= 0 && (figures[figure].region === region || isWithin(parents[figure]));
    cells.set(
      region,
      Float64Array.from(figureOfCell, (figure) => Number(isWithin(figure))),
    );
  }
  return cells.size > 0 ? { points: new Map(), cells, regions: [...cells.keys()] } : undefined;
}

export function toMesh(
  triangulation: Triangulation,
  pieces: Piece[],
  { figures, outline, nesting }: { figures: Figure[]; outline: Segment[]; nesting: Nesting },
): Mesh {
  const { coordinates, starts, inside, figureOf } = triangulation;
  const used = new Uint8Array(coordinates.length / 2);
  for (let edge = 0; edge < starts.length; edge++)
    used[starts[edge]] |= inside[Math.floor(edge / 3)];
  // Points are numbered from the bottom up, which keeps neighbours close in memory. A plain array's sort gains from the runs.
  const kept = Array.from(placesWhere(used.length, (point) => used[point])).sort(
    (p, q) => coordinates[2 * p + 1] - coordinates[2 * q + 1] || p - q,
  );
  const number = new Int32Array(used.length);
  const points = new Float64Array(3 * kept.length);
  kept.forEach((point, v) => {
    number[point] = v;
    points[3 * v] = coordinates[2 * point];
    points[3 * v + 1] = coordinates[2 * point + 1];
  });

  const named = new Map<string, number[]>();
  for (const piece of pieces) {
    const { figure, side } = outline[piece.segment];
    const own = sideName(figures, figure, side);
    for (const name of isBoundary(nesting, figure) ? [own, WHOLE_BOUNDARY] : [own])
      for (const point of piece.ends) addToGroup(named, name, number[point]);
  }
  const boundaries = new Map([...named].map(([name, nodes]) => [name, block('line', nodes)]));
  const circles = figures.flatMap((figure, k) => {
    if (figure.kind !== 'circle') return [];
    const ends = pieces.flatMap((piece) =>
      piece.figure === k ? piece.ends.map((point) => number[point]) : [],
    );
    return { centre: figure.centre, radius: figure.radius, lines: block('line', ends) };
  });
  const order = fromBottomUp(triangulation, number);
  const nodes = new Int32Array(3 * order.length);
  for (let cell = 0; cell < order.length; cell++)
    for (let k = 0; k < 3; k++) nodes[3 * cell + k] = number[starts[3 * order[cell] + k]];
  const columns = regionColumns(
    figures,
    nesting,
    order.map((triangle) => figureOf[triangle]),
  );
  return {
    points,
    space: 2,
    blocks: [block('triangle', nodes)],
    boundaries,
    ...(columns && { columns }),
    ...(circles.length > 0 && { circles }),
  };
}
