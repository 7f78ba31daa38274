// Taylor–Hood elements: a quadratic velocity, and a linear pressure at the triangles' corners. The corners are the mesh's
// first points, and their pressures follow all of the velocity's nodes.
import { SHAPES } from '../../domain/mesh/mesh.ts';
import { groupByLabel } from '../../linalg/groups.ts';
import { withoutDiagonal, type Pattern } from '../../linalg/pattern.ts';
import { nestedDissectionOrder } from '../../linalg/sparse/nestedDissection.ts';
import {
  collectRows,
  findSorted,
  transpose,
  type SparseRows,
} from '../../linalg/sparse/sparseRows.ts';
import { CellIntegrator } from '../mesh/cellIntegrator.ts';
import type { MeshGrid } from '../mesh/meshGrid.ts';
import { cellPattern } from '../mesh/meshPattern.ts';
import type { PointVisitor } from '../patch.ts';

export class TaylorHood {
  readonly corners: number;
  /** The first pressure's node. */
  readonly first: number;
  private coupled?: Pattern;

  constructor(private readonly grid: MeshGrid) {
    this.corners = grid.hierarchy.meshes.at(-2)!.points.length / 3;
    this.first = (2 * grid.mesh.points.length) / 3;
  }

  /** All nodes of a cell are coupled. Each row starts as the velocity's own matrices' do. */
  get pattern(): Pattern {
    if (this.coupled) return this.coupled;
    const { corners, first } = this;
    const points = this.grid.pattern.ofPoints();
    const start = new Int32Array(first + corners + 1);
    const neighbours = new Int32Array(6 * points.neighbours.length + 3 * points.start[corners]);
    let filled = 0;
    for (let node = 0; node < first + corners; start[++node] = filled) {
      const point = node < first ? node >> 1 : node - first;
      const [from, end] = [points.start[point], points.start[point + 1]];
      for (let k = from; k < end; k++) {
        neighbours[filled++] = 2 * points.neighbours[k];
        neighbours[filled++] = 2 * points.neighbours[k] + 1;
      }
      for (let k = from; k < end && points.neighbours[k] < corners; k++)
        neighbours[filled++] = first + points.neighbours[k];
    }
    return (this.coupled = {
      size: first + corners,
      start,
      neighbours: neighbours.subarray(0, filled),
    });
  }

  /**
   * Nested dissection of the corners. Each takes along the midpoints of its sides that are left, and then its pressure. Those
   * midpoints tell that pressure from its neighbours', so no pivot is zero. A corner whose sides are all held waits for
   * its neighbours, and the `last` nodes for everything.
   */
  order(isDirichlet: Uint8Array, last: number[]): Int32Array {
    const { corners, first, grid } = this;
    const linear = grid.hierarchy.meshes.at(-2)!;
    const ofCorners = cellPattern(linear);
    const ends = grid.hierarchy.prolongations.at(-1)!;
    const midpoints = transpose(ends);
    const dissected = nestedDissectionOrder(withoutDiagonal(ofCorners), linear.points);
    const position = new Int32Array(corners);
    dissected.forEach((corner, k) => (position[corner] = k));

    const turn = new Int32Array(first + corners);
    for (let point = 0; 2 * point < first; point++) {
      let earliest = corners;
      for (let k = ends.start[point]; k < ends.start[point + 1]; k++)
        earliest = Math.min(earliest, position[ends.index[k]]);
      turn[2 * point] = turn[2 * point + 1] = earliest;
    }
    for (let corner = 0; corner < corners; corner++) {
      const around = midpoints.index.subarray(midpoints.start[corner], midpoints.start[corner + 1]);
      const isHeld = around.every((point) => point === corner || isDirichlet[2 * point]);
      const awaited = isHeld
        ? ofCorners.neighbours.subarray(ofCorners.start[corner], ofCorners.start[corner + 1])
        : [corner];
      turn[first + corner] = Math.max(...Array.from(awaited, (other) => position[other]));
    }
    for (const node of last) turn[node] = corners;
    return groupByLabel(turn, corners + 1).members;
  }

  /** Adds −scale ∫ q div v, and its transpose, to a matrix with the `pattern`. */
  addDivergence(values: Float64Array, scale: number): void {
    const { start, neighbours } = this.pattern;
    const local = new Float64Array(36);
    this.forEachCell(
      (weight, linear, gradients) => {
        for (let a = 0; a < 3; a++)
          for (let k = 0; k < 12; k++)
            local[12 * a + k] -= scale * weight * linear[a] * gradients[3 * (k >> 1) + (k & 1)];
      },
      (points) => {
        for (let a = 0; a < 3; a++) {
          const pressure = this.first + points[a];
          for (let k = 0; k < 12; k++) {
            const velocity = 2 * points[k >> 1] + (k & 1);
            values[findSorted(neighbours, start[pressure], start[pressure + 1], velocity)] +=
              local[12 * a + k];
            values[findSorted(neighbours, start[velocity], start[velocity + 1], pressure)] +=
              local[12 * a + k];
          }
        }
        local.fill(0);
      },
    );
  }

  /** The linear elements' matrix of a term whose coefficient is constant on each cell, in the numbering of all nodes. */
  pressureMatrix(which: 'mass' | 'stiffness', coefficientOf: (cell: number) => number): SparseRows {
    const {
      points,
      blocks: [cells],
    } = this.grid.hierarchy.meshes.at(-2)!;
    const local = new CellIntegrator(points, cells, false, [
      { form: 'gradient', cells, coefficients: [1], shared: true },
    ]);
    const size = this.first + this.corners;
    return collectRows(size, size, (visit) => {
      for (let at = 0; at < cells.nodes.length; at += 3) {
        local.integrate(at);
        const coefficient = coefficientOf(at / 3);
        for (let k = 0; k < 9; k++)
          visit(
            this.first + cells.nodes[at + Math.floor(k / 3)],
            this.first + cells.nodes[at + (k % 3)],
            coefficient * local[which][k],
          );
      }
    });
  }

  /** Visits each cell's quadrature points, with the linear functions and the quadratic ones' gradients, and then the cell. */
  private forEachCell(
    atPoint: (weight: number, linear: Float64Array, gradients: Float64Array) => void,
    afterwards: (points: Int32Array) => void,
  ): void {
    const {
      points,
      blocks: [cells],
    } = this.grid.mesh;
    const integrator = new CellIntegrator(points, cells, false);
    const linear = new Float64Array(3);
    const visit: PointVisitor = (weight, values, gradients) => {
      for (let a = 0; a < 3; a++) linear[a] = values[a];
      SHAPES.triangle.edges.forEach(([a, b], k) => {
        linear[a] += values[3 + k] / 2;
        linear[b] += values[3 + k] / 2;
      });
      atPoint(weight, linear, gradients);
    };
    for (let at = 0; at < cells.nodes.length; at += cells.size) {
      integrator.forEachPoint(at, visit);
      afterwards(cells.nodes.subarray(at, at + cells.size));
    }
  }
}
