// From the tree of a text to matrix expressions: names are looked up, and sizes must fit.
import { isSymmetric, type Formulation } from '../../formulation/formulation.ts';
import { nearest, quote } from '../../problem/errors.ts';
import { valueOfParameter } from '../../problem/problem.ts';
import {
  placedIn,
  transposeOf,
  type Expression,
  type Scalar,
  type SolverOptions,
} from './algebra.ts';
import {
  entryOf,
  FORMS_OF_P,
  MATRICES,
  NUMBERS,
  SOLVERS,
  type FormName,
  type MatrixName,
  type MatrixSymbol,
  type Meaning,
  type SolverName,
  type Space,
} from './symbols.ts';
import {
  ExpressionFault,
  parseText,
  type Definition,
  type ParsedText,
  type Span,
  type Syntax,
} from './syntax.ts';

export interface Program {
  text: ParsedText;
  form: FormName;
  /** The state's block of a constraint preconditioner is missing if it is zero. */
  blocks: (Expression | undefined)[];
}

type Value = Scalar | Expression;

/** Definitions can double an expression's size with each line. */
const MOST_NODES = 600;
const MOST_OPTION = 100;
const OF_NUMBERS: Record<string, (value: number) => number> = {
  sqrt: Math.sqrt,
  abs: Math.abs,
  inv: (value) => 1 / value,
};
const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};
const FUNCTIONS = ['inv', 'sqrt', 'abs', 'diagonal', 'lumped', ...Object.keys(SOLVERS)];

export function checkProgram(source: string, formulation: Formulation): Program {
  const text = parseText(source);
  const checker = new Checker(formulation);
  for (const definition of text.definitions) checker.define(definition);
  const { result } = text;
  const spaces = result.kind === 'call' && entryOf<Space[]>(FORMS_OF_P, result.name);
  if (!spaces)
    throw new ExpressionFault(
      result.span,
      `the last line must be one of ${Object.keys(FORMS_OF_P)
        .map((form) => `${form}(…)`)
        .join(', ')}`,
    );
  const form = result.name as FormName;
  if (result.given.length !== spaces.length || result.options.length > 0)
    throw new ExpressionFault(
      result.span,
      `${form} takes ${spaces.length} blocks: on the ${spaces.join(', the ')}`,
    );
  const blocks = result.given.map((given, k) => {
    const value = checker.valueOf(given);
    if (form === 'constraint' && k === 0 && value.kind === 'scalar' && value.constant === 0)
      return undefined;
    const block = placedIn(asMatrix(value), spaces[k]);
    if (block.rows !== spaces[k] || block.columns !== spaces[k])
      throw new ExpressionFault(
        given.span,
        `block ${k + 1} must be ${spaces[k]} × ${spaces[k]}, but this is ${sizeOf(block)}`,
      );
    return block;
  });
  return { text, form, blocks };
}

function sizeOf({ rows, columns }: Expression): string {
  return `${rows} × ${columns}`;
}

function asMatrix(value: Value): Expression {
  if (value.kind === 'scalar')
    throw new ExpressionFault(
      value.span,
      'this is a number where a matrix belongs; multiply it by I',
    );
  return value;
}

function constant(value: number, span: Span): Scalar {
  if (!Number.isFinite(value)) throw new ExpressionFault(span, 'this number is not finite');
  return { kind: 'scalar', key: String(value), span, constant: value, value: () => value };
}

function derived(
  name: string,
  operate: (...values: number[]) => number,
  from: Scalar[],
  span: Span,
): Scalar {
  if (from.every((each) => each.constant !== undefined))
    return constant(operate(...from.map((each) => each.constant!)), span);
  const key = `${name}(${from.map((each) => each.key)})`;
  return {
    kind: 'scalar',
    key,
    span,
    value: (system) => operate(...from.map((each) => each.value(system))),
  };
}

function scaled(of: Expression, by: Scalar, span: Span): Expression {
  return {
    kind: 'scaled',
    of,
    by,
    span,
    rows: of.rows,
    columns: of.columns,
    isDiagonal: of.isDiagonal,
  };
}

function sum(a: Expression, b: Expression, span: Span): Expression {
  const parts = [placedIn(a, b.rows), placedIn(b, a.rows)];
  if (sizeOf(parts[0]) !== sizeOf(parts[1]))
    throw new ExpressionFault(
      span,
      `the sizes in this sum differ: ${sizeOf(parts[0])} and ${sizeOf(parts[1])}`,
    );
  const { rows, columns } = parts[0];
  return { kind: 'sum', parts, span, rows, columns, isDiagonal: a.isDiagonal && b.isDiagonal };
}

/** Numbers go to the front, and products within it are opened. */
function product(a: Expression, b: Expression, span: Span): Expression {
  if (a.kind === 'scaled') return scaled(product(a.of, b, span), a.by, span);
  if (b.kind === 'scaled') return scaled(product(a, b.of, span), b.by, span);
  const [left, right] = [placedIn(a, b.rows), placedIn(b, a.columns)];
  if (left.columns !== right.rows)
    throw new ExpressionFault(
      span,
      `the sizes in this product do not fit: ${sizeOf(left)} times ${sizeOf(right)}`,
    );
  const parts = [left, right].flatMap((part) => (part.kind === 'product' ? part.parts : part));
  return {
    kind: 'product',
    parts,
    span,
    rows: left.rows,
    columns: right.columns,
    isDiagonal: a.isDiagonal && b.isDiagonal,
  };
}

function square(
  of: Expression,
  span: Span,
): Pick<Expression, 'rows' | 'columns' | 'span' | 'isDiagonal'> & { of: Expression } {
  if (of.rows !== of.columns)
    throw new ExpressionFault(span, `this needs a square matrix, but has ${sizeOf(of)}`);
  return { of, span, rows: of.rows, columns: of.columns, isDiagonal: of.isDiagonal };
}

function entrywise(of: Expression, span: Span): ReturnType<typeof square> {
  if (!of.isDiagonal)
    throw new ExpressionFault(
      span,
      'only a diagonal matrix has cheap roots, powers and sizes; take diagonal(…) or lumped(…) first',
    );
  return square(of, span);
}

class Checker {
  private readonly defined = new Map<string, Syntax>();
  private nodes = 0;

  constructor(private readonly formulation: Formulation) {}

  define({ name, span, value }: Definition): void {
    const own = entryOf<Meaning>({ ...MATRICES, ...NUMBERS }, name);
    if (this.defined.has(name) || (own && !own.refusal?.(this.formulation)))
      throw new ExpressionFault(span, `the name ${quote(name)} is taken`);
    this.valueOf(value);
    this.defined.set(name, value);
  }

  valueOf(node: Syntax): Value {
    const { span } = node;
    if (++this.nodes > MOST_NODES)
      throw new ExpressionFault(span, 'the expression is too long once its names are written out');
    switch (node.kind) {
      case 'number':
        return constant(node.value, span);
      case 'name':
        return { ...this.lookUp(node.name, span), span };
      case 'group':
        return { ...this.valueOf(node.of), span };
      case 'negation':
        return this.combine('*', constant(-1, span), this.valueOf(node.of), span);
      case 'transpose':
        return { ...transposeOf(asMatrix(this.valueOf(node.of))), span };
      case 'binary':
        return this.combine(node.operator, this.valueOf(node.left), this.valueOf(node.right), span);
      case 'call':
        return this.call(node);
    }
  }

  private lookUp(name: string, span: Span): Value {
    const { formulation, defined } = this;
    if (defined.has(name)) return this.valueOf(defined.get(name)!);
    const matrix = entryOf<MatrixSymbol>(MATRICES, name);
    const number = entryOf(NUMBERS, name);
    const refusal = (matrix ?? number)?.refusal?.(formulation);
    const parameters = formulation.problem.parameters ?? {};
    const parameter = entryOf(parameters, name);
    if (refusal && parameter === undefined) throw new ExpressionFault(span, `${name} ${refusal}`);
    if (parameter !== undefined && (matrix || number) && !refusal)
      throw new ExpressionFault(
        span,
        `${quote(name)} is both a parameter of the problem and ${(matrix ?? number)!.meaning}; rename the parameter`,
      );
    if (parameter !== undefined) return constant(valueOfParameter(parameter), span);
    if (number) return { kind: 'scalar', key: name, span, value: number.value };
    if (!matrix) {
      const known = [MATRICES, NUMBERS, parameters]
        .flatMap(Object.keys)
        .concat([...defined.keys()]);
      throw new ExpressionFault(
        span,
        `${quote(name)} is not known; the nearest name is ${nearest(name, known)}`,
      );
    }
    const isSteadySymmetric = isSymmetric(formulation) && !formulation.time;
    return {
      kind: 'name',
      name: name as MatrixName,
      span,
      rows: matrix.rows,
      columns: matrix.columns,
      isDiagonal: matrix.isDiagonal?.(formulation) ?? false,
      isSymmetric: name === 'K' ? isSteadySymmetric : name !== 'C',
    };
  }

  private combine(operator: string, a: Value, b: Value, span: Span): Value {
    if (a.kind === 'scalar' && b.kind === 'scalar')
      return derived(operator, OPERATIONS[operator], [a, b], span);
    if (operator === '+') return sum(asMatrix(a), asMatrix(b), span);
    if (operator === '-')
      return sum(asMatrix(a), scaled(asMatrix(b), constant(-1, span), b.span), span);
    if (operator === '*')
      return a.kind === 'scalar'
        ? scaled(asMatrix(b), a, span)
        : b.kind === 'scalar'
          ? scaled(a, b, span)
          : product(a, b, span);
    if (b.kind !== 'scalar')
      throw new ExpressionFault(
        b.span,
        operator === '/'
          ? 'nothing is divided by a matrix; multiply by inv(…)'
          : 'a power must be a number',
      );
    if (operator === '/')
      return scaled(asMatrix(a), derived('inv', OF_NUMBERS.inv, [b], b.span), span);
    return b.constant === -1
      ? { kind: 'inverse', ...square(asMatrix(a), span) }
      : { kind: 'power', by: b, ...entrywise(asMatrix(a), span) };
  }

  private call({ name, given, options, span }: Syntax & { kind: 'call' }): Value {
    if (Object.hasOwn(FORMS_OF_P, name))
      throw new ExpressionFault(
        span,
        `${name}(…) arranges the whole preconditioner${name === 'diag' ? '; a matrix’s diagonal is diagonal(…)' : ''}`,
      );
    if (!FUNCTIONS.includes(name))
      throw new ExpressionFault(
        span,
        `${quote(name)} is not a function; the nearest is ${nearest(name, FUNCTIONS)}`,
      );
    if (given.length !== 1)
      throw new ExpressionFault(span, `${name} takes one argument, and its options by name`);
    const settings = this.optionsOf(name, options);
    const argument = this.valueOf(given[0]);
    if (argument.kind === 'scalar' && Object.hasOwn(OF_NUMBERS, name))
      return derived(name, OF_NUMBERS[name], [argument], span);

    const of = asMatrix(argument);
    if (name === 'inv') return { kind: 'inverse', ...square(of, span) };
    if (name === 'sqrt') return { kind: 'power', by: constant(0.5, span), ...entrywise(of, span) };
    if (name === 'abs') return { kind: name, ...entrywise(of, span) };
    if (name === 'diagonal' || name === 'lumped')
      return { kind: name, ...square(of, span), isDiagonal: true };
    // A diagonal matrix is always solved exactly.
    return of.isDiagonal
      ? of
      : { kind: 'solver', solver: name as SolverName, options: settings, ...square(of, span) };
  }

  private optionsOf(name: string, options: Definition[]): SolverOptions {
    const known = entryOf<string[]>(SOLVERS, name) ?? [];
    const settings = options.map(({ name: option, span, value }) => {
      if (!known.includes(option))
        throw new ExpressionFault(
          span,
          `${name} has ${known.length > 0 ? `only the options ${known.join(' and ')}` : 'no options'}`,
        );
      const { constant: count = NaN } = this.valueOf(value) as Partial<Scalar>;
      if (!(Number.isInteger(count) && count >= 1 && count <= MOST_OPTION))
        throw new ExpressionFault(
          value.span,
          `${option} must be a whole number from 1 to ${MOST_OPTION}`,
        );
      return [option, count];
    });
    return Object.fromEntries(settings);
  }
}
