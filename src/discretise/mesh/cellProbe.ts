import { SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { newPoints, type Formula } from '../../problem/formula.ts';
import { oneSidedLimit, stepInwards } from '../oneSided.ts';

const AXES = ['x', 'y', 'z'] as const;
/** A quadratic does not resolve a formula if it misses it by this share of its range in the cell. */
const MISS = 0.05;
/** For a continuous formula the miss must also be this share of its size, as it is not near a flat zero. */
const NOTICEABLE = 1e-3;

/** Evaluates formulas inside one cell at a time. */
export class CellProbe {
  private first = 0;
  /** For each node, the places one step and two steps towards the centre. */
  private readonly inside = newPoints();
  private readonly quarters = newPoints();

  constructor(
    private readonly mesh: Mesh,
    private readonly cells: Block,
    t: number,
  ) {
    this.inside.t.fill(t);
    this.quarters.t.fill(t);
  }

  moveTo(first: number): void {
    const { size } = this.cells;
    this.first = first;
    let reach = 0;
    let extent = 0;
    for (let i = 0; i < size; i++) {
      for (let axis = 0; axis < 3; axis++) {
        reach = Math.max(reach, Math.abs(this.coordinate(i, axis)));
        extent = Math.max(extent, Math.abs(this.coordinate(i, axis) - this.coordinate(0, axis)));
      }
    }
    const step = stepInwards(reach, extent / size);
    AXES.forEach((name, axis) => {
      const inside = this.inside[name];
      let centre = 0;
      for (let i = 0; i < size; i++) centre += this.coordinate(i, axis) / size;
      for (let i = 0; i < size; i++) {
        const own = this.coordinate(i, axis);
        inside[2 * i] = own + step * (centre - own);
        inside[2 * i + 1] = own + 2 * step * (centre - own);
      }
    });
  }

  /** Replaces the values at the nodes by their limits from inside. */
  takeLimits(formula: Formula, values: Float64Array): void {
    const inside = formula.evaluateBatch(this.inside, 2 * values.length);
    for (let i = 0; i < values.length; i++)
      values[i] = oneSidedLimit(values[i], inside[2 * i], inside[2 * i + 1]);
  }

  /** Whether a triangle's quadratic may leave the range of its values where the formula does not. */
  overshoots(formula: Formula, values: Float64Array): boolean {
    const { edges } = SHAPES.triangle;
    const least = Math.min(...values);
    const most = Math.max(...values);
    const staysWithin = edges.every(([a, b], edge) => {
      const bernstein = 2 * values[3 + edge] - (values[a] + values[b]) / 2;
      return bernstein >= least && bernstein <= most;
    });
    if (staysWithin) return false;

    // The quadratic is compared with the formula a quarter of the way along each edge, from either end.
    const interpolated = edges.flatMap(([a, b], edge) =>
      [
        [a, b],
        [b, a],
      ].map(([from, to], end) => {
        for (const name of AXES) {
          const inside = this.inside[name];
          this.quarters[name][2 * edge + end] = (3 * inside[2 * from] + inside[2 * to]) / 4;
        }
        return (3 * values[from] + 6 * values[3 + edge] - values[to]) / 8;
      }),
    );
    const exact = formula.evaluateBatch(this.quarters, interpolated.length);
    const miss = Math.max(...interpolated.map((value, k) => Math.abs(value - exact[k])));
    const size = formula.mayJump ? 0 : Math.max(most, -least);
    return !(miss <= Math.max(MISS * (most - least), NOTICEABLE * size));
  }

  private coordinate(node: number, axis: number): number {
    return this.mesh.points[3 * this.cells.nodes[this.first + node] + axis];
  }
}
