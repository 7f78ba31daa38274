// Matrix expressions whose names and sizes have been checked, and what can be told of them without any matrix.
import { isSmoothed, type Formulation } from '../../formulation/formulation.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { MatrixName, SolverName, Space } from './symbols.ts';
import type { Span } from './syntax.ts';

export interface Scalar {
  kind: 'scalar';
  /** The same for two that are written alike. */
  key: string;
  span: Span;
  value(system: OptimalitySystem): number;
  /** Its value, if that needs no system. */
  constant?: number;
}

export type Expression = {
  span: Span;
  /** Neither, while it is made of identities alone. */
  rows?: Space;
  columns?: Space;
  isDiagonal: boolean;
} & (
  | { kind: 'name'; name: MatrixName; isSymmetric: boolean; transposed?: boolean }
  | { kind: 'sum' | 'product'; parts: Expression[] }
  | { kind: 'scaled' | 'power'; of: Expression; by: Scalar }
  | { kind: 'inverse' | 'diagonal' | 'lumped' | 'abs'; of: Expression }
  | { kind: 'solver'; of: Expression; solver: SolverName; options: SolverOptions }
);

export interface SolverOptions {
  cycles?: number;
  steps?: number;
}

export function childrenOf(matrix: Expression): Expression[] {
  return 'parts' in matrix ? matrix.parts : 'of' in matrix ? [matrix.of] : [];
}

export function someWithin(matrix: Expression, holds: (part: Expression) => boolean): boolean {
  return holds(matrix) || childrenOf(matrix).some((child) => someWithin(child, holds));
}

export function isNamed(matrix: Expression, ...names: MatrixName[]): boolean {
  return matrix.kind === 'name' && names.includes(matrix.name);
}

export function transposeOf(matrix: Expression): Expression {
  if (matrix.isDiagonal) return matrix;
  const turned = { rows: matrix.columns, columns: matrix.rows };
  if (matrix.kind === 'name')
    return matrix.isSymmetric ? matrix : { ...matrix, ...turned, transposed: !matrix.transposed };
  if (!('parts' in matrix)) return { ...matrix, ...turned, of: transposeOf(matrix.of) };
  const parts = matrix.parts.map(transposeOf);
  return { ...matrix, ...turned, parts: matrix.kind === 'product' ? parts.reverse() : parts };
}

/** Gives the identities in it their space. */
export function placedIn(matrix: Expression, space?: Space): Expression {
  if (matrix.rows || !space) return matrix;
  const placed = { ...matrix, rows: space, columns: space };
  if ('parts' in placed) placed.parts = placed.parts.map((part) => placedIn(part, space));
  else if ('of' in placed) placed.of = placedIn(placed.of, space);
  return placed;
}

/** The same for two that are written alike, up to the order of a sum and the place of a number in a product. */
export function keyOf(matrix: Expression): string {
  const inner = childrenOf(matrix).map(keyOf);
  if (matrix.kind === 'name')
    return matrix.name + (matrix.transposed ? "'" : matrix.name === 'I' ? matrix.rows : '');
  if (matrix.kind === 'solver')
    inner.push(matrix.solver, String(matrix.options.cycles), String(matrix.options.steps));
  if ('by' in matrix) inner.push(matrix.by.key);
  return `${matrix.kind}(${matrix.kind === 'sum' ? inner.sort() : inner})`;
}

export function isSymmetricAsWritten(matrix: Expression): boolean {
  return keyOf(matrix) === keyOf(transposeOf(matrix));
}

/** One term of a sum: a matrix that is neither a sum nor a multiple, times numbers. */
export interface Summand {
  matrix: Expression;
  factors: Scalar[];
}

export function summandsOf(matrix: Expression, factors: Scalar[] = []): Summand[] {
  if (matrix.kind === 'sum') return matrix.parts.flatMap((part) => summandsOf(part, factors));
  return matrix.kind === 'scaled'
    ? summandsOf(matrix.of, [...factors, matrix.by])
    : [{ matrix, factors }];
}

/** Its entries can be listed for each time step alone, are symmetric, and lie in the mass matrix's pattern. */
export function isListed(matrix: Expression, formulation: Formulation): boolean {
  if (matrix.isDiagonal) return true;
  if (matrix.kind === 'name')
    return !isNamed(matrix, 'K', 'C') && !(matrix.name === 'D' && isSmoothed(formulation));
  if (matrix.kind === 'inverse' || matrix.kind === 'solver') return false;
  const full = childrenOf(matrix).filter(({ isDiagonal }) => !isDiagonal);
  const isSandwich =
    matrix.kind !== 'product' || (full.length === 1 && isSymmetricAsWritten(matrix));
  return isSandwich && full.every((part) => isListed(part, formulation));
}
