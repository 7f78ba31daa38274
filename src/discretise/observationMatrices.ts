// An observation reads values H y from each time step, and adds ½ (H y − d)' W (H y − d) + q' H y to the cost.
// A flux is K y − f in some rows: there H is those rows of K, and f goes into d.
import { addToGroup } from '../domain/groups.ts';
import {
  operatorUsesTime,
  type Formulation,
  type ObservedTerm,
} from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import { collectRows, multiplied, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import { usesTime } from '../physics/term.ts';
import type { DiscreteProblem } from './discreteProblem.ts';
import type { Matrix, SpaceMatrices } from './matrices.ts';
import { dataOfObservation, fluxStencils, type Observed } from './observed.ts';
import { atEachStep, finalWeights, stepOf } from './time/steps.ts';

/** What an array may lose to alignment, times the arrays of one step. */
const STEP_SLACK = 512;

/** The values of one observation at one time step. */
export interface Readings {
  reached: Float64Array;
  measured?: Float64Array;
}

/** Whether its data, and whether H, differ from step to step. */
function variation({ term }: Observed, formulation: Formulation): { data: boolean; map: boolean } {
  return {
    data: term.flux || usesTime(dataOfObservation(term)),
    map: term.flux && operatorUsesTime(formulation),
  };
}

export class ObservationMatrices {
  static bytes(
    { formulation, space, steps }: Pick<DiscreteProblem, 'formulation' | 'space' | 'steps'>,
    observed: Observed,
  ): number {
    const { trace, weighted, term } = observed;
    const { rows, index } = trace.map;
    const varies = variation(observed, formulation);
    const each = (differs: boolean, bytes: number): number =>
      (differs ? steps.count : 1) * (bytes + STEP_SLACK);
    const entries = term.flux
      ? fluxStencils({ space, observed: [observed] }).flat().length
      : index.length;
    // A flux is assembled with a few nodal vectors at hand.
    const scratch = term.flux ? 48 * space.nodeCount + space.footprint.stepMatrix : 0;
    return (
      each(varies.map, SparseMatrix.bytes(rows, entries)) +
      SparseMatrix.bytes(rows, weighted.index.length) +
      each(varies.data, 16 * rows) +
      each(false, 16 * rows + scratch)
    );
  }

  private readonly weights: Float64Array;
  private readonly maps: SparseMatrix[];
  private readonly mass: SparseMatrix;
  private readonly data: { target: Float64Array; price: Float64Array; offset?: Float64Array }[];
  private readonly gap: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly discrete: DiscreteProblem,
    private observed: Observed,
    private readonly matrices: SpaceMatrices,
  ) {
    const { steps, formulation } = discrete;
    const { trace, term, weighted } = observed;
    const varies = variation(observed, formulation);
    const vector = (): Float64Array => workspace.vector(trace.map.rows);
    this.weights = term.final ? finalWeights(steps.count) : steps.runningWeights;
    this.maps = atEachStep(steps, varies.map, (t) =>
      SparseMatrix.copyOf(
        workspace,
        term.flux ? this.rowsOfOperator(varies.map ? t : undefined) : trace.map,
      ),
    );
    this.mass = SparseMatrix.copyOf(workspace, weighted);
    this.data = atEachStep(steps, varies.data, () => ({ target: vector(), price: vector() }));
    this.gap = vector();
    this.weighted = vector();
  }

  /** `lawAt` gives the nonlinear terms' load at a step's fixed values, which a flux includes. */
  setData(
    formulation: Formulation,
    term: ObservedTerm,
    lawAt?: (step: number) => Float64Array,
  ): void {
    const { trace } = (this.observed = { ...this.observed, term });
    atEachStep(this.discrete.steps, variation(this.observed, formulation).data, (t, k) => {
      const own = this.data[k];
      if (term.target) own.target.set(trace.valuesOf(term.target, t));
      if (term.price) own.price.set(multiplied(trace.mass, trace.valuesOf(term.price, t)));
      if (!term.flux) return;
      const law = lawAt?.(k);
      own.offset = this.workspace.scoped(() => {
        const load = this.workspace.vector(this.matrices.nodeCount);
        this.matrices.writeLoad(formulation.loads, t, load);
        return Float64Array.from(trace.map.index, (node) => (law?.[node] ?? 0) - load[node]);
      });
      own.offset.forEach(
        (value, row) => (own.target[row] = (term.target ? own.target[row] : 0) - value),
      );
    });
  }

  /** out += scale H' W H x */
  multiplyAdd(x: Float64Array, out: Float64Array, scale: number): void {
    this.forEachStep((k, weight, map) => {
      map.multiply(this.ofStep(x, k), this.gap);
      this.mass.multiply(this.gap, this.weighted);
      map.transposedAdd(this.weighted, this.ofStep(out, k), scale * weight);
    });
  }

  /** out −= the cost's gradient at a state, for which null is zero. */
  addResidual(state: Float64Array | null, out: Float64Array): void {
    this.forEachStep((k, weight, map) => {
      this.findGap(state, k);
      this.workspace.axpy(1, this.data[k].price, this.weighted);
      map.transposedAdd(this.weighted, this.ofStep(out, k), -weight);
    });
  }

  cost(state: Float64Array): { squares: number; price: number } {
    const { workspace, gap } = this;
    const cost = { squares: 0, price: 0 };
    this.forEachStep((k, weight) => {
      this.findGap(state, k);
      cost.squares += weight * Math.max(0, workspace.dot(gap, this.weighted));
      if (!this.observed.term.price) return;
      const { price } = this.data[k];
      cost.price +=
        weight *
        this.readings(state, k).reached.reduce((sum, value, row) => sum + value * price[row], 0);
    });
    return cost;
  }

  readings(state: Float64Array, k: number): Readings {
    const { target, offset } = this.data[k];
    const shifted = (values: Float64Array): Float64Array =>
      values.map((value, row) => value + (offset?.[row] ?? 0));
    this.maps[k].multiply(this.ofStep(state, k), this.gap);
    return { reached: shifted(this.gap), measured: this.observed.term.target && shifted(target) };
  }

  entries: Matrix['entries'] = (visit) =>
    this.forEachStep((k, weight, { data: { start, index, values } }) => {
      const first = k * this.matrices.nodeCount;
      this.mass.entries((a, b, entry) => {
        for (let i = start[a]; i < start[a + 1]; i++)
          for (let j = start[b]; j < start[b + 1]; j++)
            visit(first + index[i], first + index[j], weight * entry * values[i] * values[j]);
      });
    });

  private findGap(state: Float64Array | null, k: number): void {
    this.workspace.combine(this.gap, -1, this.data[k].target);
    if (state) this.maps[k].multiplyAdd(this.ofStep(state, k), this.gap);
    this.mass.multiply(this.gap, this.weighted);
  }

  private forEachStep(visit: (step: number, weight: number, map: SparseMatrix) => void): void {
    this.weights.forEach((weight, k) => weight && visit(k, weight, this.maps[k]));
  }

  private ofStep(field: Float64Array, k: number): Float64Array {
    return stepOf(field, this.matrices.nodeCount, k);
  }

  /** K's rows at the observed vertices, at the time t if it changes. */
  private rowsOfOperator(t?: number): SparseRows {
    const { matrices, workspace } = this;
    const { map } = this.observed.trace;
    const rowsAt = new Map<number, number[]>();
    map.index.forEach((node, row) => addToGroup(rowsAt, node, row));
    const { tau } = this.discrete.steps;
    return workspace.scoped(() => {
      const parts: [Matrix, number][] =
        t === undefined
          ? [[matrices.stiffness, 1]]
          : [
              [matrices.stepMatrix(t, tau), 1 / tau],
              [matrices.capacity, -1 / tau],
            ];
      return collectRows(map.rows, map.columns, (visit) => {
        for (const [matrix, factor] of parts)
          matrix.entries((i, j, value) =>
            rowsAt.get(i)?.forEach((row) => visit(row, j, factor * value)),
          );
      });
    });
  }
}
