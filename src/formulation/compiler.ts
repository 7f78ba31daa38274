import type { Compiler, Physics } from '../physics/physics.ts';
import { ProblemError } from '../problem/errors.ts';
import { compileFormula, type Formula } from '../problem/formula.ts';
import { compileLaw, STATE, withState } from '../problem/law.ts';
import { isMeshDomain, type Datum, type Problem } from '../problem/problem.ts';
import type { Scope } from './scope.ts';

/** A compiler that never throws, and keeps a record of what it has seen. */
export interface RecordingCompiler extends Compiler {
  faults: ProblemError[];
  /** The parameters and the columns that the formulas so far use. */
  parameters: Set<string>;
  columns: Set<string>;
  /** Notes a fault if the formula uses t in a problem in time. */
  withoutTime(formula: Formula, reason: string): Formula;
  region(datum: Datum | undefined, field: string): Formula | undefined;
}

export function compilerOf(problem: Problem, physics: Physics, scope: Scope): RecordingCompiler {
  const { domain } = problem;
  const faults: ProblemError[] = [];
  const parameters = new Set<string>();
  const columns = new Set<string>();
  const formulaOf = (datum: Datum, field: string, resolve = scope.resolve): Formula => {
    try {
      const formula = compileFormula(datum, field, resolve);
      for (const name of formula.parameters) parameters.add(name);
      for (const { name } of formula.columns) columns.add(name);
      return formula;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      faults.push(error);
      // It stands in the description as a formula that is not a constant, and is never evaluated.
      return compileFormula(NaN, field, resolve);
    }
  };
  const coefficient: Compiler['coefficient'] = (datum, field, edgeKey) => {
    const formula = formulaOf(datum, field);
    if (!edgeKey || domain.kind !== 'graph') return { formula };
    const byEdge = new Map<number, Formula>();
    domain.edges.forEach((edge, e) => {
      const own = edge[edgeKey];
      if (own !== undefined) byEdge.set(e, formulaOf(own, `domain.edges[${e}].${edgeKey}`));
    });
    return byEdge.size > 0 ? { formula, byEdge } : { formula };
  };
  const withoutTime = (formula: Formula, reason: string): Formula => {
    if (problem.time && formula.variables.has('t'))
      faults.push(new ProblemError(formula.field, `${reason}: its formula may not use t.`));
    return formula;
  };
  return {
    ...{ problem, faults, parameters, columns, coefficient, withoutTime },
    onGraph: !isMeshDomain(domain),
    components: (data, field, edgeKey) =>
      Array.isArray(data)
        ? data.map((datum, c) => coefficient(datum, `${field}[${c}]`))
        : Array(physics.components).fill(coefficient(data, field, edgeKey)),
    law(datum, field) {
      const known = faults.length;
      formulaOf(datum, field, withState(scope.resolve));
      return compileLaw(faults.length > known ? STATE : datum, field, scope.resolve);
    },
    region: (datum, field) =>
      datum === undefined
        ? undefined
        : withoutTime(formulaOf(datum, field), 'a region cannot move'),
  };
}
