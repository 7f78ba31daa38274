// g(y), the nonlinear terms' integrals against the basis functions at one time step, and its derivatives.
import { BATCH } from '../../kernels/batches.ts';
import { largestSize } from '../../linalg/operator.ts';
import { findSorted, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { NonlinearTerm } from '../../physics/term.ts';
import type { Formula } from '../../problem/formula.ts';
import type { Jet } from '../../problem/jets.ts';
import type { Law, LawBatch } from '../../problem/law.ts';
import type { Discretiser } from '../discretiser.ts';
import { patternOfQuadratures, quadraturesOf, type Quadrature } from './quadrature.ts';

/** Where a slope is infinite, as that of sqrt at 0, it is taken this share of the state's size further on. */
const NUDGE = 1e-8;

/** What is to be added to, times a factor. The matrices are values in the terms' `pattern`. */
export interface Wanted {
  load?: Float64Array;
  jacobian?: Float64Array;
  /** The second derivative of adjoint' g, in two parts: where it is positive, and where it is negative. */
  hessian?: { adjoint: Float64Array; positive: Float64Array; negative: Float64Array };
}

/** A term is not finite at a state. */
export interface Undefined {
  term: NonlinearTerm;
  node: number;
  state: number;
  /** It is too large, rather than without a value. */
  overflows: boolean;
}

export class NonlinearTerms {
  readonly pattern: SparseRows;
  private readonly quadratures: Quadrature[];
  /** For each quadrature and each pair of a cell's nodes, its place in the pattern. */
  private readonly places: Int32Array[];
  private readonly sampled = new Map<Formula, { t: number; values: Float64Array[] }>();

  constructor(space: Discretiser, terms: NonlinearTerm[]) {
    this.quadratures = quadraturesOf(space, terms);
    this.pattern = patternOfQuadratures(space.nodeCount, this.quadratures);
    const { start, index } = this.pattern;
    this.places = this.quadratures.map(({ size, nodes }) =>
      new Int32Array(size * nodes.length).map((_, k) => {
        const slot = Math.floor(k / size);
        const row = nodes[slot];
        return findSorted(
          index,
          start[row],
          start[row + 1],
          nodes[slot - (slot % size) + (k % size)],
        );
      }),
    );
  }

  /** It stops at the first place where a term is not finite. */
  add(state: Float64Array, t: number, factor: number, wanted: Wanted): Undefined | undefined {
    for (const k of this.quadratures.keys()) {
      const fault = this.addOne(k, state, t, factor, wanted);
      if (fault) return fault;
    }
    return undefined;
  }

  private dataOf(k: number, t: number): LawBatch['data'] {
    const { term, sample } = this.quadratures[k];
    return term.law.data.map((formula) => {
      if (formula.constant !== undefined) return formula.constant;
      const known = this.sampled.get(formula);
      const current =
        known && (known.t === t || !formula.variables.has('t')) ? known : { t, values: [] };
      this.sampled.set(formula, current);
      return (current.values[k] ??= sample(formula, t));
    });
  }

  private addOne(
    k: number,
    state: Float64Array,
    t: number,
    factor: number,
    { load, jacobian, hessian }: Wanted,
  ): Undefined | undefined {
    const quadrature = this.quadratures[k];
    const { term, size, nodes, basis, weights } = quadrature;
    const places = this.places[k];
    const each = basis.length / size;
    const batch = { state: new Float64Array(BATCH), data: this.dataOf(k, t), first: 0, count: 0 };
    const adjoint = new Float64Array(BATCH);
    const addPairs = (values: Float64Array, cell: number, q: number, entry: number): void => {
      for (let i = 0, at = cell * size * size; i < size; i++)
        for (let j = 0; j < size; j++)
          values[places[at++]] += entry * basis[q * size + i] * basis[q * size + j];
    };

    for (; batch.first < weights.length; batch.first += BATCH) {
      batch.count = Math.min(BATCH, weights.length - batch.first);
      interpolate(quadrature, state, batch, batch.state);
      if (hessian) interpolate(quadrature, hessian.adjoint, batch, adjoint);
      const { value, slope, curvature } = jacobian
        ? withFiniteSlopes(term.law, batch, state)
        : term.law.evaluate(batch);
      for (let i = 0; i < batch.count; i++) {
        const q = (batch.first + i) % each;
        const cell = (batch.first + i - q) / each;
        const weight = factor * weights[batch.first + i];
        if (!Number.isFinite(value[i]) || (jacobian && !Number.isFinite(slope[i])))
          return {
            term,
            node: nodes[cell * size],
            state: batch.state[i],
            overflows: Math.abs(value[i]) === Infinity,
          };
        for (let a = 0; load && a < size; a++)
          load[nodes[cell * size + a]] += weight * value[i] * basis[q * size + a];
        if (jacobian) addPairs(jacobian, cell, q, weight * slope[i]);
        const bend = weight * adjoint[i] * curvature[i];
        if (hessian && Number.isFinite(bend))
          addPairs(bend > 0 ? hessian.positive : hessian.negative, cell, q, bend);
      }
    }
    return undefined;
  }
}

/** A field's values at the quadrature points of a batch. */
function interpolate(
  { size, nodes, basis }: Quadrature,
  field: Float64Array,
  { first, count }: LawBatch,
  out: Float64Array,
): void {
  const each = basis.length / size;
  for (let i = 0; i < count; i++) {
    const q = (first + i) % each;
    const slot = ((first + i - q) / each) * size;
    let sum = 0;
    for (let a = 0; a < size; a++) sum += basis[q * size + a] * field[nodes[slot + a]];
    out[i] = sum;
  }
}

function withFiniteSlopes(law: Law, batch: LawBatch, state: Float64Array): Jet {
  const jet = law.evaluate(batch);
  if (jet.slope.subarray(0, batch.count).every(Number.isFinite)) return jet;
  const value = jet.value.slice();
  const nudge = NUDGE * (largestSize(state) || 1);
  const moved = batch.state.map((y, i) => (Number.isFinite(jet.slope[i]) ? y : y + nudge));
  return { ...law.evaluate({ ...batch, state: moved }), value };
}
