// Expressions as numbers, entries and operators, for the system as it stands. A vector has all nodes or all controls, and is
// zero where the value is known.
import { stepOf } from '../../discretise/time/steps.ts';
import {
  largestSize,
  maskOf,
  placesWhere,
  zeroAt,
  type Inverse,
  type Operator,
} from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import {
  isListed,
  keyOf,
  summandsOf,
  type Expression,
  type Scalar,
  type Summand,
} from './algebra.ts';
import {
  diagonalEntries,
  fingerprint,
  namedDiagonal,
  namedEntries,
  sumOfEntries,
  type StepEntries,
} from './leaves.ts';
import { factorOf, type Factor } from './needs.ts';
import { namedProduct } from './products.ts';
import type { Space } from './symbols.ts';
import { ExpressionFault } from './syntax.ts';

/** Makes the inverse of a factor, for the present sets. */
export type FactorMaker = (interpreter: Interpreter) => Inverse;

/** An operator that says what it writes, and whether it may write over its input. */
interface Link {
  apply: Operator;
  to: Space;
  inPlace?: boolean;
}

export class Interpreter {
  private readonly inverses = new Map<string, Inverse>();
  private readonly diagonals = new Map<string, Float64Array>();
  private active?: Int32Array;

  constructor(
    readonly system: OptimalitySystem,
    private readonly makers: Map<string, FactorMaker>,
  ) {}

  lengthOf(space: Space): number {
    return space === 'nodes' ? this.system.nodeCount : this.system.places.length;
  }

  stepLengthOf(space: Space): number {
    return this.lengthOf(space) / this.system.discrete.steps.count;
  }

  /** The places whose value is known. */
  knownIn(space: Space): Int32Array {
    const { system } = this;
    if (space === 'nodes') return system.dirichlet;
    const isFree = maskOf(system.places.length, system.free);
    return (this.active ??= placesWhere(isFree.length, (k) => !isFree[k]));
  }

  numberOf(...factors: Scalar[]): number {
    return factors.reduce((product, scalar) => {
      const value = scalar.value(this.system);
      if (!Number.isFinite(value))
        throw new ExpressionFault(scalar.span, 'this number is not finite');
      return product * value;
    }, 1);
  }

  entriesOfSum(summands: Summand[], scale = 1): StepEntries {
    return sumOfEntries(
      summands.map(({ matrix, factors }) => {
        const { list, key } = this.entriesOf(matrix);
        const factor = scale * this.numberOf(...factors);
        return {
          key,
          list: (step, visit) => list(step, (i, j, value) => visit(i, j, factor * value)),
        };
      }),
    );
  }

  entriesOf(matrix: Expression): StepEntries {
    const size = this.stepLengthOf(matrix.rows!);
    const own = matrix.kind === 'name' && namedEntries(this.system, matrix.name);
    if (own) return own;
    if (matrix.isDiagonal) return diagonalEntries(this.diagonalOf(matrix), size);
    if (matrix.kind !== 'product') return this.entriesOfSum(summandsOf(matrix));
    // E M E, for a product E of diagonals.
    const middle = matrix.parts.findIndex(({ isDiagonal }) => !isDiagonal);
    const outer = this.diagonalOf({
      ...matrix,
      parts: matrix.parts.slice(0, middle),
      isDiagonal: true,
    });
    const { list, key } = this.entriesOf(matrix.parts[middle]);
    return {
      list: (step, visit) =>
        list(step, (i, j, value) =>
          visit(i, j, outer[step * size + i] * outer[step * size + j] * value),
        ),
      key: (step) => `${key(step)} ${fingerprint(stepOf(outer, size, step))}`,
    };
  }

  /** Of a diagonal matrix, over all steps. It must not be changed. */
  diagonalOf(matrix: Expression): Float64Array {
    const key = keyOf(matrix);
    if (!this.diagonals.has(key)) {
      const values = this.findDiagonal(matrix);
      for (const place of this.knownIn(matrix.rows!))
        if (!Number.isFinite(values[place])) values[place] = 0;
      if (!Number.isFinite(largestSize(values)))
        throw new ExpressionFault(
          matrix.span,
          'this diagonal matrix has an entry that is not finite: the inverse of zero, or the root of a negative number',
        );
      this.diagonals.set(key, values);
    }
    return this.diagonals.get(key)!;
  }

  inverseOf({ key }: Factor): Inverse {
    if (!this.inverses.has(key)) this.inverses.set(key, this.makers.get(key)!(this));
    return this.inverses.get(key)!;
  }

  /** out = inv(matrix) x */
  solver(matrix: Expression): Operator {
    return this.solving(matrix).apply;
  }

  private solving(matrix: Expression): Link {
    const to = matrix.rows!;
    const { span, isDiagonal } = matrix;
    if (isDiagonal)
      return this.weighing({
        kind: 'inverse',
        of: matrix,
        span,
        rows: to,
        columns: to,
        isDiagonal,
      });
    if (matrix.kind === 'scaled') {
      const factor = this.numberOf(matrix.by);
      if (factor === 0)
        throw new ExpressionFault(matrix.span, 'this matrix is zero, and has no inverse');
      return this.scaling(this.solving(matrix.of), 1 / factor);
    }
    if (matrix.kind === 'inverse') return this.multiplying(matrix.of);
    if (matrix.kind === 'product')
      return this.chain(matrix.parts.map((part) => this.solving(part)));
    const factor = factorOf(matrix, this.system.discrete.formulation);
    const apply = this.inverseOf(factor)[factor.transposed ? 'solveTransposed' : 'solve'];
    return { apply, to, inPlace: factor.ofK.length > 0 };
  }

  private multiplying(matrix: Expression): Link {
    const { workspace } = this.system;
    const to = matrix.rows!;
    if (matrix.isDiagonal) return this.weighing(matrix);
    if (matrix.kind === 'scaled')
      return this.scaling(this.multiplying(matrix.of), this.numberOf(matrix.by));
    if (matrix.kind === 'inverse') return this.solving(matrix.of);
    if (matrix.kind === 'product')
      return this.chain(matrix.parts.toReversed().map((part) => this.multiplying(part)));
    if (matrix.kind === 'sum') {
      const [first, second] = matrix.parts.map((part) => this.multiplying(part).apply);
      const other = workspace.vector(this.lengthOf(to));
      const apply: Operator = (x, out) => {
        first(x, out);
        second(x, other);
        workspace.axpy(1, other, out);
      };
      return { apply, to };
    }
    const { name, transposed = false } = matrix as Expression & { kind: 'name' };
    const product = namedProduct(this.system, name, transposed);
    const known = this.knownIn(to);
    const apply: Operator = (x, out) => {
      product(x, out);
      zeroAt(out, known);
    };
    return { apply, to };
  }

  private weighing(diagonal: Expression): Link {
    const { workspace } = this.system;
    const values = this.diagonalOf(diagonal);
    const weights = workspace.copyOf(values);
    zeroAt(weights, this.knownIn(diagonal.rows!));
    return {
      apply: (x, out) => workspace.multiply(out, weights, x),
      to: diagonal.rows!,
      inPlace: true,
    };
  }

  private scaling(link: Link, factor: number): Link {
    const apply: Operator = (x, out) => {
      link.apply(x, out);
      this.system.workspace.combine(out, factor, out);
    };
    return { ...link, apply };
  }

  /** One after another, from the first. */
  private chain(links: Link[]): Link {
    const { workspace } = this.system;
    // Each result lies where the next one will, if that can be written over it.
    const results: (Float64Array | undefined)[] = [undefined];
    for (let k = links.length - 1; k > 0; k--)
      results.unshift(
        links[k].inPlace ? results[0] : workspace.vector(this.lengthOf(links[k - 1].to)),
      );
    return {
      apply: (x, out) =>
        links.forEach(({ apply }, k) =>
          apply(k === 0 ? x : (results[k - 1] ?? out), results[k] ?? out),
        ),
      to: links.at(-1)!.to,
    };
  }

  private findDiagonal(matrix: Expression): Float64Array {
    const length = this.lengthOf(matrix.rows!);
    if (matrix.kind === 'name')
      return namedEntries(this.system, matrix.name)
        ? this.fromEntries(matrix, false)
        : namedDiagonal(this.system, matrix.name, length);
    if ('parts' in matrix) {
      const parts = matrix.parts.map((part) => this.diagonalOf(part));
      const isSum = matrix.kind === 'sum';
      return parts.reduce(
        (a, b) => a.map((value, i) => (isSum ? value + b[i] : value * b[i])),
        new Float64Array(length).fill(isSum ? 0 : 1),
      );
    }
    if (matrix.kind === 'diagonal') return this.fromEntries(matrix.of, false);
    if (matrix.kind === 'lumped') return this.rowSums(matrix.of);
    const inner = this.diagonalOf(matrix.of);
    // In a flow, a matrix of the velocity or of the pressure is zero on the other, and so is its inverse.
    const keepsZeros = this.system.discrete.space.flow && matrix.rows === 'nodes';
    if (!('by' in matrix))
      return inner.map(
        matrix.kind === 'abs' ? Math.abs : (value) => (keepsZeros && value === 0 ? 0 : 1 / value),
      );
    const by = this.numberOf(matrix.by);
    return inner.map(matrix.kind === 'scaled' ? (value) => by * value : (value) => value ** by);
  }

  /** The diagonal, or with `wholeRows` the sums over the free columns. */
  private fromEntries(matrix: Expression, wholeRows: boolean): Float64Array {
    const space = matrix.rows!;
    const size = this.stepLengthOf(space);
    const values = new Float64Array(this.lengthOf(space));
    const isKnown = maskOf(values.length, this.knownIn(space));
    const { list } = this.entriesOf(matrix);
    for (let first = 0; first < values.length; first += size)
      list(
        first / size,
        (i, j, value) =>
          (wholeRows ? !isKnown[first + j] : i === j) && (values[first + i] += value),
      );
    return values;
  }

  private rowSums(matrix: Expression): Float64Array {
    const { workspace, discrete } = this.system;
    if (summandsOf(matrix).every((summand) => isListed(summand.matrix, discrete.formulation)))
      return this.fromEntries(matrix, true);
    const [ones, sums] = [0, 1].map(() => workspace.vector(this.lengthOf(matrix.rows!)));
    zeroAt(ones.fill(1), this.knownIn(matrix.rows!));
    this.multiplying(matrix).apply(ones, sums);
    return sums.slice();
  }
}
