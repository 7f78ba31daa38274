import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { maskOf } from '../../linalg/operator.ts';
import type { Nesting } from './outline.ts';

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** A constrained Delaunay triangulation. Half-edges 3t to 3t + 2 belong to triangle t. */
export class Triangulation {
  /** The point that each half-edge starts from. */
  readonly starts: Uint32Array;
  readonly twins: Int32Array;
  /** The constraint on each half-edge, or -1. */
  readonly constraintOf: Int32Array;
  /** The half-edges that have one. */
  readonly constrained: number[] = [];
  /** For each triangle, the smallest figure around it, or -1; and whether it belongs to the domain. */
  readonly figureOf: Int32Array;
  readonly inside: Uint8Array;

  constructor(
    readonly coordinates: number[],
    pieces: { ends: [number, number]; figure: number }[],
    { parents, filled }: Nesting,
  ) {
    const constraints = pieces.map(({ ends }) => ends);
    const delaunay = new Delaunator(new Float64Array(coordinates));
    new Constrainautor(delaunay, constraints);
    this.starts = delaunay.triangles;
    this.twins = delaunay.halfedges;
    const key = (a: number, b: number): number =>
      Math.min(a, b) * coordinates.length + Math.max(a, b);
    const numbers = new Map(constraints.map(([a, b], k) => [key(a, b), k]));
    const isEnd = maskOf(coordinates.length / 2, Int32Array.from(constraints.flat()));
    const { starts } = this;
    this.constraintOf = new Int32Array(starts.length).fill(-1);
    for (let edge = 0; edge < starts.length; edge++) {
      const constraint = isEnd[starts[edge]]
        ? numbers.get(key(starts[edge], starts[nextEdge(edge)]))
        : undefined;
      if (constraint === undefined) continue;
      this.constraintOf[edge] = constraint;
      this.constrained.push(edge);
    }
    this.figureOf = this.flood((from, constraint) => {
      const { figure } = pieces[constraint];
      return from === figure ? parents[figure] : figure;
    });
    this.inside = new Uint8Array(this.figureOf.length);
    for (let triangle = 0; triangle < this.inside.length; triangle++)
      if (this.figureOf[triangle] >= 0 && filled[this.figureOf[triangle]])
        this.inside[triangle] = 1;
  }

  /** Positive if the point lies within the circle that has the half-edge as its diameter. */
  encroachment(edge: number, x: number, y: number): number {
    const { coordinates: at, starts } = this;
    const [a, b] = [2 * starts[edge], 2 * starts[nextEdge(edge)]];
    return -((at[a] - x) * (at[b] - x) + (at[a + 1] - y) * (at[b + 1] - y));
  }

  length(edge: number): number {
    const { coordinates: at, starts } = this;
    const a = 2 * starts[edge];
    const b = 2 * starts[nextEdge(edge)];
    return Math.sqrt((at[a] - at[b]) ** 2 + (at[a + 1] - at[b + 1]) ** 2);
  }

  circumcircle(triangle: number): { x: number; y: number; radius: number } {
    const { coordinates: at, starts } = this;
    const a = 2 * starts[3 * triangle];
    const b = 2 * starts[3 * triangle + 1];
    const c = 2 * starts[3 * triangle + 2];
    const bx = at[b] - at[a];
    const by = at[b + 1] - at[a + 1];
    const cx = at[c] - at[a];
    const cy = at[c + 1] - at[a + 1];
    const scale = 0.5 / (bx * cy - by * cx);
    const x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) * scale;
    const y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) * scale;
    return { x: at[a] + x, y: at[a + 1] + y, radius: Math.sqrt(x * x + y * y) };
  }

  /** The triangles that a new point would replace, and the constrained half-edges around them. */
  cavity(start: number, x: number, y: number): { triangles: Set<number>; walls: number[] } {
    const [triangles, walls] = [new Set([start]), [] as number[]];
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.constraintOf[edge] >= 0) {
          walls.push(edge);
          continue;
        }
        const neighbour = Math.floor(this.twins[edge] / 3);
        const circle = this.circumcircle(neighbour);
        if (Math.hypot(circle.x - x, circle.y - y) < circle.radius) triangles.add(neighbour);
      }
    }
    return { triangles, walls };
  }

  /** From the outside inwards. `across` gives the figure on the other side of a constraint. */
  private flood(across: (figure: number, constraint: number) => number): Int32Array {
    const { twins, constraintOf } = this;
    const figureOf = new Int32Array(twins.length / 3).fill(-1);
    const seen = new Uint8Array(figureOf.length);
    const stack = [Math.floor(twins.indexOf(-1) / 3)];
    seen[stack[0]] = 1;
    for (let triangle = stack.pop(); triangle !== undefined; triangle = stack.pop()) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const neighbour = Math.floor(twins[edge] / 3);
        if (neighbour < 0 || seen[neighbour]) continue;
        seen[neighbour] = 1;
        const constraint = constraintOf[edge];
        figureOf[neighbour] =
          constraint < 0 ? figureOf[triangle] : across(figureOf[triangle], constraint);
        stack.push(neighbour);
      }
    }
    return figureOf;
  }
}
