// What it takes to multiply by an expression or to solve with it. What cannot be done cheaply is refused here.
import { isSmoothed, isSymmetric, type Formulation } from '../../formulation/formulation.ts';
import { INNER_SOLVERS } from '../preconditioners/parts.ts';
import {
  childrenOf,
  isListed,
  isNamed,
  keyOf,
  someWithin,
  summandsOf,
  transposeOf,
  type Expression,
  type SolverOptions,
  type Summand,
} from './algebra.ts';
import type { SolverName, Space } from './symbols.ts';
import { ExpressionFault, type Span } from './syntax.ts';

/** A matrix that one solver inverts as a whole: a multiple of K, a shift that can be listed, and a term C X C'. */
export interface Factor {
  /** Without any transpose. */
  key: string;
  span: Span;
  space: Space;
  solver: SolverName;
  options: SolverOptions;
  transposed: boolean;
  /** In a flow, a matrix without K is solved on the unknowns that it acts on, and gives zero on the others. */
  part?: 'velocity' | 'pressure';
  ofK: Summand[];
  shift: Summand[];
  /** Each one's `matrix` is its diagonal X. */
  lowRank: Summand[];
}

export interface Needs {
  factors: Map<string, Factor>;
  /** The space of each vector that it takes for itself. */
  vectors: Space[];
}

const NOT_CHEAP = 'this sum cannot be inverted cheaply';

function middleOfLowRank(matrix: Expression): Expression | undefined {
  if (matrix.kind !== 'product' || matrix.parts.length !== 3) return undefined;
  const [left, middle, right] = matrix.parts;
  return isNamed(left, 'C') &&
    middle.isDiagonal &&
    isNamed(right, 'C') &&
    middle.rows === 'controls'
    ? middle
    : undefined;
}

/** For a name, a sum, or anything within a solver. */
export function factorOf(matrix: Expression, formulation: Formulation): Factor {
  const { span } = matrix;
  const {
    solver,
    options,
    of: body,
  } = matrix.kind === 'solver' ? matrix : { solver: 'exact' as const, options: {}, of: matrix };
  const summands = summandsOf(body);
  const ofK = summands.filter((summand) => isNamed(summand.matrix, 'K'));
  const lowRank = summands.flatMap(({ matrix: part, factors }) => {
    const middle = middleOfLowRank(part);
    return middle ? { matrix: middle, factors } : [];
  });
  const shift = summands.filter(
    (summand) => !ofK.includes(summand) && !middleOfLowRank(summand.matrix),
  );
  const transposed = ofK.some(({ matrix: K }) => keyOf(K) === "K'");
  const fail = (reason: string, place = span): never => {
    throw new ExpressionFault(place, reason);
  };

  const unlisted = isNamed(body, 'D')
    ? undefined
    : shift.find((summand) => !isListed(summand.matrix, formulation));
  if (unlisted)
    fail(
      `${NOT_CHEAP}: it may hold K, mass matrices and diagonals, but a product only as E*M*E with a diagonal E. Try a product of sums, as matching does`,
      unlisted.matrix.span,
    );
  if (transposed && ofK.some(({ matrix: K }) => keyOf(K) === 'K'))
    fail(`${NOT_CHEAP}: it holds both K and its transpose`);
  if (
    lowRank.length > 0 &&
    (ofK.length === 0 || solver !== 'exact' || formulation.time || !isSymmetric(formulation))
  )
    fail(`${NOT_CHEAP}: a term C*X*C' needs a steady, symmetric K beside it, and an exact solve`);
  if (ofK.length > 0 && shift.length === 0 && formulation.singular)
    fail('K is singular here; add a multiple of M to it');
  if (ofK.length > 0 && !isSymmetric(formulation) && (solver === 'chebyshev' || solver === 'ichol'))
    fail(`${solver} needs a symmetric matrix, and this K has advection`);
  const refusal =
    body.rows === 'controls' && solver.endsWith('mg')
      ? 'is for matrices on the nodes'
      : INNER_SOLVERS.find(({ id }) => id === solver)?.refusal?.(formulation);
  if (refusal) fail(`${solver} ${refusal}`);
  if (solver === 'ichol' && isNamed(body, 'D') && isSmoothed(formulation))
    fail('ichol does not take smoothness');

  const isOnFlow = formulation.physics.hasPressure && body.rows === 'nodes';
  const ofPressure = shift.filter(({ matrix }) =>
    someWithin(matrix, (inner) => isNamed(inner, 'Mp', 'Kp')),
  );
  if (isOnFlow && ofK.length > 0 && (solver !== 'exact' || lowRank.length > 0))
    fail('a flow’s K is indefinite, and is only solved exactly; build on A, Mp and Kp instead');
  if (isOnFlow && ofK.length === 0 && ofPressure.length > 0 && ofPressure.length < shift.length)
    fail('the velocity and the pressure are solved for apart; write inv(inv(V) + inv(P))');
  const part =
    !isOnFlow || ofK.length > 0 ? undefined : ofPressure.length > 0 ? 'pressure' : 'velocity';

  const key = [
    keyOf(transposed ? transposeOf(body) : body),
    solver,
    options.cycles,
    options.steps,
  ].join();
  return { key, span, space: body.rows!, solver, options, transposed, part, ofK, shift, lowRank };
}

export class NeedsFinder implements Needs {
  readonly factors = new Map<string, Factor>();
  readonly vectors: Space[] = [];

  constructor(private readonly formulation: Formulation) {}

  toSolve(matrix: Expression): void {
    if (matrix.isDiagonal) return this.toWeigh(matrix);
    if (matrix.rows !== matrix.columns)
      throw new ExpressionFault(
        matrix.span,
        'this matrix is not square, so a product with it cannot be inverted cheaply',
      );
    if (matrix.kind === 'scaled') return this.toSolve(matrix.of);
    if (matrix.kind === 'inverse') return this.toMultiply(matrix.of);
    if (matrix.kind === 'product') return this.chain(matrix.parts, (part) => this.toSolve(part));
    const factor = factorOf(matrix, this.formulation);
    if (this.factors.has(factor.key)) return;
    this.factors.set(factor.key, factor);
    for (const summand of [...factor.shift, ...factor.lowRank]) this.toList(summand.matrix);
  }

  /** For its entries, or its diagonal's. */
  toList(matrix: Expression): void {
    const isByEntries = (of: Expression): boolean =>
      summandsOf(of).every(
        (summand) =>
          isListed(summand.matrix, this.formulation) ||
          (matrix.kind === 'diagonal' && isNamed(summand.matrix, 'K', 'D')),
      );
    if ((matrix.kind !== 'diagonal' && matrix.kind !== 'lumped') || isByEntries(matrix.of))
      return childrenOf(matrix).forEach((child) => this.toList(child));
    if (matrix.kind === 'diagonal')
      throw new ExpressionFault(
        matrix.span,
        'the diagonal of a product or an inverse is not cheap; its row sums, lumped(…), are',
      );
    this.vectors.push(matrix.rows!, matrix.rows!);
    this.toMultiply(matrix.of);
  }

  private toMultiply(matrix: Expression): void {
    if (matrix.isDiagonal) return this.toWeigh(matrix);
    if (matrix.kind === 'solver')
      throw new ExpressionFault(
        matrix.span,
        `P's inverse multiplies by this factor, so it needs no solver; leave ${matrix.solver} out`,
      );
    if (matrix.kind === 'inverse') return this.toSolve(matrix.of);
    if (matrix.kind === 'product') return this.chain(matrix.parts, (part) => this.toMultiply(part));
    if (matrix.kind === 'sum' || isNamed(matrix, 'C')) this.vectors.push('nodes', 'controls');
    for (const child of childrenOf(matrix)) this.toMultiply(child);
  }

  private toWeigh(diagonal: Expression): void {
    this.vectors.push(diagonal.rows!);
    this.toList(diagonal);
  }

  private chain(parts: Expression[], need: (part: Expression) => void): void {
    parts.forEach(need);
    this.vectors.push(...parts.slice(1).map(({ rows }) => rows!));
  }
}
