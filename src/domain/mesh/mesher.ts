// Ruppert's Delaunay refinement, in rounds: triangulate, then split every encroached boundary piece
// and add the circumcentres of poor triangles whose cavities do not meet.
import { toMesh } from './drawnMesh.ts';
import type { Mesh } from './mesh.ts';
import {
  boundsOf,
  isBoundary,
  nestingOf,
  type Figure,
  type Nesting,
  type Segment,
} from './outline.ts';
import { DEEP, latticeSeeds } from './seeds.ts';
import { nextEdge, Triangulation } from './triangulation.ts';

export const SMALLEST_ANGLE = 25;
/** A triangle is too large if its circumradius is more than this many mesh sizes. */
const LARGEST_RADIUS = 0.75;
const MOST_ROUNDS = 80;
/** With more seeds than this, the band along the boundary is refined first, so that the rest is triangulated only once. */
const MANY_SEEDS = 20_000;
const MOST_POINTS = 5e6;
/** Points 0 to 3 frame the drawing, so that no boundary point lies on the convex hull. */
const FRAME = 4;

export interface Piece {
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
    if (!refiner.improve(triangulation) && !refiner.addDeepSeeds())
      return toMesh(triangulation, refiner.pieces, { figures, outline, nesting });
  }
  return null;
}

class Refiner {
  coordinates: number[];
  readonly pieces: Piece[] = [];
  /** The segment that each boundary point lies on, between its ends. */
  private readonly segmentAt = new Map<number, number>();

  /** The seeds that are held back, and the points that border on their room. */
  private deep: number[] = [];
  private readonly borders = new Set<number>();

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
    const { coordinates, depths } = latticeSeeds(
      outline.filter(({ figure }) => isBoundary(nesting, figure)),
      this.coordinates.slice(2 * FRAME),
      size,
    );
    const holdsBack = depths.length > MANY_SEEDS;
    for (let k = 0; k < depths.length; k++) {
      if (holdsBack && depths[k] >= DEEP - 2 && depths[k] < DEEP)
        this.borders.add(this.coordinates.length / 2);
      (holdsBack && depths[k] === DEEP ? this.deep : this.coordinates).push(
        coordinates[2 * k],
        coordinates[2 * k + 1],
      );
    }
  }

  /** Returns whether there were any left. */
  addDeepSeeds(): boolean {
    const { deep } = this;
    this.coordinates = this.coordinates.concat(deep);
    this.deep = [];
    this.borders.clear();
    return deep.length > 0;
  }

  /** One round. Returns whether anything was added. */
  improve(mesh: Triangulation): boolean {
    const before = this.coordinates.length;
    const encroached = new Set<number>();
    for (const edge of mesh.constrained) {
      if (!mesh.inside[Math.floor(edge / 3)]) continue;
      const apex = 2 * mesh.starts[nextEdge(nextEdge(edge))];
      const depth = mesh.encroachment(edge, this.coordinates[apex], this.coordinates[apex + 1]);
      if (depth > 1e-9 * mesh.length(edge) ** 2) encroached.add(mesh.constraintOf[edge]);
    }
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
    if (
      this.borders.size > 0 &&
      [0, 1, 2].some((k) => this.borders.has(mesh.starts[3 * triangle + k]))
    )
      return false;
    const { radius } = mesh.circumcircle(triangle);
    if (radius > LARGEST_RADIUS * this.size) return true;
    let shortest = 3 * triangle;
    for (let edge = shortest + 1; edge < 3 * triangle + 3; edge++)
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
