// Ruppert's Delaunay refinement, in rounds: triangulate, then split every encroached boundary piece
// and add the circumcentres of poor triangles whose cavities do not meet.
import type { Columns } from '../columns.ts';
import { addToGroup } from '../groups.ts';
import { WHOLE_BOUNDARY } from './facets.ts';
import { block, type Mesh } from './mesh.ts';
import {
  boundsOf,
  isBoundary,
  nestingOf,
  sideName,
  type Figure,
  type Nesting,
  type Segment,
} from './outline.ts';
import { latticeSeeds } from './seeds.ts';
import { nextEdge, Triangulation } from './triangulation.ts';

export const SMALLEST_ANGLE = 25;
/** A triangle is too large if its circumradius is more than this many mesh sizes. */
const LARGEST_RADIUS = 0.75;
const MOST_ROUNDS = 80;
const MOST_POINTS = 5e6;
/** Points 0 to 3 frame the drawing, so that no boundary point lies on the convex hull. */
const FRAME = 4;

interface Piece {
  ends: [number, number];
  segment: number;
  figure: number;
}

/** The outline must not cross or touch itself. Null if it has a gap too narrow to be filled. */
export function meshOutline(figures: Figure[], outline: Segment[], size: number): Mesh | null {
  const nesting = nestingOf(figures, outline);
  const refiner = new Refiner(outline, size, nesting);
  for (
    let round = 0;
    round < MOST_ROUNDS && refiner.coordinates.length < 2 * MOST_POINTS;
    round++
  ) {
    const triangulation = new Triangulation(refiner.coordinates, refiner.pieces, nesting);
    if (!refiner.improve(triangulation))
      return toMesh(triangulation, refiner.pieces, { figures, outline, nesting });
  }
  return null;
}

class Refiner {
  coordinates: number[];
  readonly pieces: Piece[] = [];
  /** The segment that each boundary point lies on, between its ends. */
  private readonly segmentAt = new Map<number, number>();

  constructor(
    private readonly outline: Segment[],
    private readonly size: number,
    nesting: Nesting,
  ) {
    const [left, bottom, right, top] = boundsOf(outline);
    const room = Math.max(right - left, top - bottom);
    this.coordinates = [];
    this.addPoint(left - room, bottom - room);
    this.addPoint(right + room, bottom - room);
    this.addPoint(right + room, top + 2 * room);
    this.addPoint(left - room, top + room);
    const corners = new Map(outline.map(({ a }) => [a, this.addPoint(...a)]));
    outline.forEach(({ a, b, figure }, segment) => {
      const count = Math.ceil((Math.hypot(b[0] - a[0], b[1] - a[1]) / size) * (1 - 1e-9));
      const along = (k: number, axis: number): number =>
        a[axis] + (k / count) * (b[axis] - a[axis]);
      for (let k = 1, previous = corners.get(a)!; k <= count; k++) {
        const point =
          k < count ? this.addPoint(along(k, 0), along(k, 1), segment) : corners.get(b)!;
        this.pieces.push({ ends: [previous, point], segment, figure });
        previous = point;
      }
    });
    this.coordinates = this.coordinates.concat(
      latticeSeeds(
        outline.filter(({ figure }) => isBoundary(nesting, figure)),
        this.coordinates.slice(2 * FRAME),
        size,
      ),
    );
  }

  /** One round. Returns whether anything was added. */
  improve(mesh: Triangulation): boolean {
    const before = this.coordinates.length;
    const encroached = new Set<number>();
    mesh.constraintOf.forEach((piece, edge) => {
      if (piece < 0 || !mesh.inside[Math.floor(edge / 3)]) return;
      const apex = 2 * mesh.starts[nextEdge(nextEdge(edge))];
      const depth = mesh.encroachment(edge, this.coordinates[apex], this.coordinates[apex + 1]);
      if (depth > 1e-9 * mesh.length(edge) ** 2) encroached.add(piece);
    });
    const waiting = new Set(encroached);

    const claimed = new Uint8Array(mesh.inside.length);
    mesh.inside.forEach((inside, triangle) => {
      if (!inside || claimed[triangle] || !this.isPoor(mesh, triangle)) return;
      const { x, y } = mesh.circumcircle(triangle);
      const { triangles, walls } = mesh.cavity(triangle, x, y);
      // Beside a piece that is about to be split, a circumcentre may lie outside.
      if (
        walls.some((edge) => waiting.has(mesh.constraintOf[edge])) ||
        [...triangles].some((other) => claimed[other])
      )
        return;
      for (const other of triangles) claimed[other] = 1;
      const blocking = walls.filter(
        (edge) => mesh.encroachment(edge, x, y) > -1e-9 * mesh.length(edge) ** 2,
      );
      for (const edge of blocking) encroached.add(mesh.constraintOf[edge]);
      if (blocking.length === 0) this.addPoint(x, y);
    });
    for (const piece of encroached) this.split(this.pieces[piece]);
    return this.coordinates.length > before;
  }

  private isPoor(mesh: Triangulation, triangle: number): boolean {
    const { radius } = mesh.circumcircle(triangle);
    if (radius > LARGEST_RADIUS * this.size) return true;
    let shortest = 3 * triangle;
    for (const edge of [shortest + 1, shortest + 2])
      if (mesh.length(edge) < mesh.length(shortest)) shortest = edge;
    if (mesh.length(shortest) >= 2 * radius * Math.sin((SMALLEST_ANGLE * Math.PI) / 180))
      return false;
    return !this.spansSharpCorner(mesh.starts[shortest], mesh.starts[nextEdge(shortest)]);
  }

  /** No refinement can widen an angle that was drawn, so triangles across one are left as they are. */
  private spansSharpCorner(p: number, q: number): boolean {
    const [first, second] = [p, q].map((point) => this.outline[this.segmentAt.get(point) ?? -1]);
    if (!first || !second || (first.b !== second.a && first.a !== second.b)) return false;
    const [u, v] = [first, second].map(({ a, b }) => Math.atan2(b[1] - a[1], b[0] - a[0]));
    return -Math.cos(u - v) > 0.5;
  }

  /** Next to a corner the cut is at a power of two from it, so that its two sides stop splitting each other. */
  private split(piece: Piece): void {
    const at = this.coordinates;
    const [a, b] = this.segmentAt.has(piece.ends[0]) ? piece.ends.toReversed() : piece.ends;
    const [dx, dy] = [at[2 * b] - at[2 * a], at[2 * b + 1] - at[2 * a + 1]];
    const length = Math.hypot(dx, dy);
    const share = this.segmentAt.has(a) ? 0.5 : 2 ** Math.round(Math.log2(length / 2)) / length;
    const middle = this.addPoint(at[2 * a] + share * dx, at[2 * a + 1] + share * dy, piece.segment);
    this.pieces.push({ ...piece, ends: [middle, piece.ends[1]] });
    piece.ends = [piece.ends[0], middle];
  }

  private addPoint(x: number, y: number, segment?: number): number {
    const point = this.coordinates.push(x, y) / 2 - 1;
    if (segment !== undefined) this.segmentAt.set(point, segment);
    return point;
  }
}

/** The order of triangles by their first points, so that assembly walks through memory once. */
function fromBottomUp(cells: Int32Array): Int32Array {
  const keys = new Float64Array(cells.length / 3).map(
    (_, cell) => cells[3 * cell] * cells.length + cell,
  );
  return Int32Array.from(keys.sort(), (key) => key % cells.length);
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

function toMesh(
  { coordinates, starts, inside, figureOf }: Triangulation,
  pieces: Piece[],
  { figures, outline, nesting }: { figures: Figure[]; outline: Segment[]; nesting: Nesting },
): Mesh {
  // Points are numbered from the bottom up, which keeps neighbours close in memory.
  const cells = Int32Array.from(starts.filter((_, edge) => inside[Math.floor(edge / 3)]));
  const used = new Uint8Array(coordinates.length / 2);
  for (const point of cells) used[point] = 1;
  const kept = Int32Array.from(used.keys())
    .filter((point) => used[point])
    .sort((p, q) => coordinates[2 * p + 1] - coordinates[2 * q + 1] || p - q);
  const [number, points] = [new Int32Array(used.length), new Float64Array(3 * kept.length)];
  kept.forEach((point, v) => {
    number[point] = v;
    [points[3 * v], points[3 * v + 1]] = [coordinates[2 * point], coordinates[2 * point + 1]];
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
  const numbered = cells.map((point) => number[point]);
  const order = fromBottomUp(numbered);
  const figureOfCell = figureOf.filter((_, triangle) => inside[triangle]);
  const columns = regionColumns(
    figures,
    nesting,
    order.map((cell) => figureOfCell[cell]),
  );
  return {
    points,
    space: 2,
    blocks: [
      block(
        'triangle',
        numbered.map((_, k) => numbered[3 * order[Math.floor(k / 3)] + (k % 3)]),
      ),
    ],
    boundaries,
    ...(columns && { columns }),
    ...(circles.length > 0 && { circles }),
  };
}
