// A subdomain's own optimality system, with the control eliminated:
//   [ M  A' ] [ y ]
//   [ A  -C ] [ p ],   C = N inv(beta Q) N'.
// For a nodal control N and Q are both the mass matrix of its region. A cellwise one has a diagonal Q.
import { CellIntegrator } from '../../discretise/mesh/cellIntegrator.ts';
import type { SampledTerm } from '../../discretise/mesh/coefficients.ts';
import { nodesOfPoints } from '../../discretise/mesh/components.ts';
import { addToGroup } from '../../domain/groups.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import { forCells } from '../../domain/mesh/partitionCorners.ts';
import { membersOf, type Groups } from '../../linalg/groups.ts';
import { findSorted } from '../../linalg/sparse/sparseRows.ts';
import type { LocalCells, LocalShape } from './localShape.ts';
import type { Numbering } from './numbering.ts';

/** Plain data, from which any worker can assemble any subdomain. */
export interface SplitProblem extends Pick<Mesh, 'points' | 'blocks'> {
  components: number;
  terms: SampledTerm[];
  /** For each term on the boundary, the cell that each of its facets is a side of. */
  boundaryOwners: (Int32Array | undefined)[];
  lumped: boolean;
  cellwise: boolean;
  beta: number;
  /** For each cell, 1 if it is so. */
  observed: Uint8Array;
  controlled: Uint8Array;
  cells: Groups;
  numbering: Numbering;
}

export class LocalAssembly {
  /** Scratch: a node's number in the subdomain at hand. Fixed nodes never get one. */
  private readonly localOf: Int32Array;
  /** By cell: the terms on its sides, each with where that facet's nodes start. */
  private readonly sides = new Map<number, { term: SampledTerm; first: number }[]>();

  constructor(private readonly problem: SplitProblem) {
    this.localOf = new Int32Array((problem.components * problem.points.length) / 3).fill(-1);
    problem.terms.forEach((term, k) =>
      problem.boundaryOwners[k]?.forEach((cell, facet) =>
        addToGroup(this.sides, cell, { term, first: facet * term.cells.size }),
      ),
    );
  }

  /** A cell's matrix with the terms on its sides. */
  private withSides(stiffness: Float64Array, cell: number, cellNodes: Int32Array): Float64Array {
    const { points, lumped, components } = this.problem;
    const sum = stiffness.slice();
    for (const { term, first } of this.sides.get(cell)!) {
      const side = new CellIntegrator(points, term.cells, lumped, [term], components);
      side.integrate(first);
      const corners = term.cells.nodes
        .subarray(first, first + term.cells.size)
        .map((point) => cellNodes.indexOf(point));
      const places = nodesOfPoints(corners, components);
      places.forEach((row, i) =>
        places.forEach((column, j) => {
          sum[row * components * cellNodes.length + column] +=
            side.stiffness[i * places.length + j];
        }),
      );
    }
    return sum;
  }

  localCells(subdomain: number): LocalCells {
    const { localOf } = this;
    const { blocks, components, cells, numbering } = this.problem;
    const [interior, dual, primal] = [numbering.interior, numbering.dual, numbering.primal].map(
      (nodes) => membersOf(nodes, subdomain),
    );
    let count = 0;
    for (const nodes of [interior, dual, primal]) for (const node of nodes) localOf[node] = count++;
    const listed: number[] = [];
    forCells(blocks, membersOf(cells, subdomain), (block, first) => {
      const { size, nodes } = blocks[block];
      listed.push(components * size);
      for (let k = first; k < first + size; k++)
        for (let c = 0; c < components; c++) listed.push(localOf[components * nodes[k] + c]);
    });
    return { counts: [interior.length, dual.length, primal.length], nodes: new Int32Array(listed) };
  }

  /** The 2 x 2 block of each coupling in the shape, row after row. */
  assemble(subdomain: number, shape: LocalShape): Float64Array {
    const { points, blocks, components, terms, lumped, cellwise, beta } = this.problem;
    const { cells, observed, controlled } = this.problem;
    const { start, index } = shape.coupled;
    const local = shape.cells.nodes;
    const values = new Float64Array(4 * index.length);
    // An integrator reuses the matrices of a nearly equal cell. New ones keep the last bits the same
    // whichever subdomain came before.
    const integrators = blocks.map(
      (block) => new CellIntegrator(points, block, lumped, terms, components),
    );
    const integrals = blocks.map(({ size }) => new Float64Array(size));
    let at = 0;
    forCells(blocks, membersOf(cells, subdomain), (block, first, cell) => {
      integrators[block].integrate(first);
      const { mass, stiffness: inCell } = integrators[block];
      const { size, nodes } = blocks[block];
      const stiffness = this.sides.has(cell)
        ? this.withSides(inCell, cell, nodes.subarray(first, first + size))
        : inCell;
      const shares = integrals[block];
      if (cellwise) scaledIntegrals(mass, shares);
      const controlWeight = controlled[cell] / beta;
      const count = local[at++];
      for (let i = 0; i < count; i++) {
        const row = local[at + i];
        for (let j = 0; j < count && row >= 0; j++) {
          if (local[at + j] < 0) continue;
          const entry = 4 * findSorted(index, start[row], start[row + 1], local[at + j]);
          values[entry + 1] += stiffness[j * count + i];
          values[entry + 2] += stiffness[i * count + j];
          if ((i - j) % components !== 0) continue;
          const a = Math.trunc(i / components);
          const b = Math.trunc(j / components);
          const control = cellwise ? shares[a] * shares[b] : mass[a * size + b];
          values[entry] += observed[cell] * mass[a * size + b];
          values[entry + 3] -= controlWeight * control;
        }
      }
      at += count;
    });
    return values;
  }
}

/** The basis functions' integrals over a cell, each over the root of the cell's measure. */
function scaledIntegrals(mass: Float64Array, out: Float64Array): void {
  let measure = 0;
  out.fill(0);
  for (let k = 0; k < mass.length; k++) {
    out[k % out.length] += mass[k];
    measure += mass[k];
  }
  for (let i = 0; i < out.length; i++) out[i] /= Math.sqrt(measure);
}
