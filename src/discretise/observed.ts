// The observations beside the target, before any of their matrices is in a workspace.
import type { ObservedTerm } from '../formulation/formulation.ts';
import { collectRows, forEachEntry, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import type { Coefficient } from '../physics/term.ts';
import { ProblemError } from '../problem/errors.ts';
import type { DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';
import { traceOf, type Trace } from './trace.ts';

export interface Observed {
  term: ObservedTerm;
  trace: Trace;
  /** The trace's mass matrix with the weight in it. Without a target it has no entries. */
  weighted: SparseRows;
  /** The integral of the weight over the place. */
  extent: number;
}

export function dataOfObservation({ target = [], price = [] }: ObservedTerm): Coefficient[] {
  return [...target, ...price].flat();
}

export function observe(space: Discretiser, term: ObservedTerm): Observed {
  const trace = traceOf(space, term.place, dataOfObservation(term), term.weight.flat());
  const weights = trace.valuesOf(term.weight, 0);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0)
    throw new ProblemError(
      `${term.field}.weight`,
      `is ${weights[negative]} at ${space.describeNode(trace.map.index[trace.map.start[negative]])}. With a negative weight the cost may be unbounded below.`,
    );
  const weighted = collectRows(weights.length, weights.length, (visit) => {
    if (term.target)
      forEachEntry(trace.mass, (i, j, value) =>
        visit(i, j, Math.sqrt(weights[i] * weights[j]) * value),
      );
  });
  return { term, trace, weighted, extent: weighted.values.reduce((a, b) => a + b, 0) };
}

/** A flux is observed where the state is given. */
export function checkFluxes({
  space,
  observed,
  formulation,
  fixed,
}: Omit<DiscreteProblem, 'footprint'>): void {
  for (const { term, trace } of observed.filter((each) => each.term.flux)) {
    const controlled = new Set(
      formulation.control.kind === 'dirichlet' ? space.controls.nodes : [],
    );
    const isFixed = new Set(fixed.nodes);
    const refuse = (node: number, reason: string): never => {
      throw new ProblemError(`${term.field}.on`, `${space.describeNode(node)} ${reason}.`);
    };
    for (const node of trace.map.index) {
      if (isFixed.has(node)) continue;
      if (!controlled.has(node))
        refuse(node, 'has no Dirichlet condition, so its flux is given rather than observed');
      if (formulation.nonlinear.length > 0)
        refuse(
          node,
          'is a control; with a nonlinear term the flux is observed at fixed vertices only',
        );
    }
  }
}

/** For each row of a flux, the nodes that it reads: a vertex and its neighbours. */
export function fluxStencils({
  space,
  observed,
}: Pick<DiscreteProblem, 'space' | 'observed'>): number[][] {
  const vertices = observed.flatMap(({ term, trace }) => (term.flux ? [...trace.map.index] : []));
  if (vertices.length === 0) return [];
  const { start, neighbours } = space.elimination().pattern;
  return vertices.map((v) => [v, ...neighbours.subarray(start[v], start[v + 1])]);
}
