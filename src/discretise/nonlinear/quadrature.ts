// The points at which a nonlinear term is evaluated. With a lumped mass they are the nodes, each a cell of its own.
import { collectRows, transpose, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { NonlinearTerm } from '../../physics/term.ts';
import type { Discretiser } from '../discretiser.ts';
import {
  cellsOfPatch,
  forEachCellEntry,
  mayDifferByCell,
  numberSlots,
  slotSampling,
  type Patch,
  type Sampling,
} from '../patch.ts';

export interface Quadrature {
  term: NonlinearTerm;
  /** The nodes of each cell. */
  size: number;
  nodes: Int32Array;
  /** For each of a cell's quadrature points, each basis function's value. */
  basis: Float64Array;
  /** Of all quadrature points, cell after cell. */
  weights: Float64Array;
  sample: Sampling;
}

function lumpedOn(patches: Patch[], term: NonlinearTerm): Quadrature {
  const { numbers, points } = numberSlots(patches, !term.law.data.some(mayDifferByCell));
  const weights = new Float64Array(points.length);
  forEachCellEntry(patches, numbers, 'mass', (row, _, value) => (weights[row] += value));
  return {
    term,
    size: 1,
    nodes: points,
    basis: Float64Array.of(1),
    weights,
    sample: slotSampling(patches, numbers, points.length),
  };
}

function byRule(patch: Patch, term: NonlinearTerm): Quadrature {
  const { shares, basis, sample } = patch.rule!();
  const weights = new Float64Array(cellsOfPatch(patch) * shares.length);
  for (let cell = 0; cell < cellsOfPatch(patch); cell++) {
    const measure = Array.from(patch.mass(cell)).reduce((a, b) => a + b);
    shares.forEach((share, q) => (weights[cell * shares.length + q] = share * measure));
  }
  return { term, size: patch.size, nodes: patch.points, basis, weights, sample };
}

export function quadraturesOf(space: Discretiser, terms: NonlinearTerm[]): Quadrature[] {
  return space
    .patchesOfTerms(terms)
    .flatMap((patches, k) =>
      patches[0]?.rule
        ? patches.map((patch) => byRule(patch, terms[k]))
        : [lumpedOn(patches, terms[k])],
    );
}

/** The nodes that the terms' derivatives couple, and the diagonal. Each row is sorted. */
export function patternOfQuadratures(nodeCount: number, quadratures: Quadrature[]): SparseRows {
  const pattern = collectRows(nodeCount, nodeCount, (visit) => {
    for (let i = 0; i < nodeCount; i++) visit(i, i, 0);
    for (const { size, nodes } of quadratures.filter((each) => each.size > 1)) {
      for (let k = 0; k < nodes.length; k++)
        for (let j = k - (k % size), end = j + size; j < end; j++) visit(nodes[k], nodes[j], 0);
    }
  });
  return transpose(pattern);
}
