// Formulas become closures over a fixed list of functions. No text is ever run as code.
import type jsep from 'jsep';
import { batchKernels, newBatch } from '../kernels/batches.ts';
import { messageOf, nearest, ProblemError, quote } from './errors.ts';
import {
  choose,
  COMPARISONS,
  negate,
  onEach,
  onPairs,
  OPERATORS,
  type Operation,
} from './formulaLoops.ts';
import { parseSyntax, withSignOutside, type Group } from './formulaSyntax.ts';
import type { Datum } from './problem.ts';

export interface Point {
  x: number;
  y: number;
  z: number;
  t: number;
  s: number;
}

/** The variables at each point of a batch, and the values there of the formula's `columns`, in their order. */
export type Points = Record<keyof Point, Float64Array> & { columns: Float64Array[] };

/** A column of the domain. A graph's points are its vertices, and its cells are its edges. */
export interface ColumnUse {
  name: string;
  /** `length` is the one that every graph has. */
  on: 'points' | 'cells' | 'length';
  /** It is the graph's own z, on its points. */
  isHeight?: boolean;
  /** It is the region where a graph's tag has a word. */
  tagged?: { tag: string; word: string };
  /** The first place where it has no value, in words. */
  firstGap(): string | undefined;
}

/** What a name stands for. */
export type Meaning =
  | { variable: keyof Point }
  | { constant: number; parameter?: string }
  | { inTime(t: number): number }
  | { column: ColumnUse };

/** `quoted` names were written as data("name"). It throws a `NameError` if there is no one meaning. */
export type Resolve = (name: string, quoted: boolean) => Meaning;

/** Its message is the rest of a sentence that starts with the formula. */
export class NameError extends Error {}

interface Uses {
  variables: Set<string>;
  parameters: Set<string>;
  columns: ColumnUse[];
  /** It has a comparison or a function with steps, so it may be discontinuous. */
  mayJump: boolean;
}

export interface Formula extends Uses {
  field: string;
  text: string;
  /** Its value, if that is finite and the same everywhere and at all times. */
  constant?: number;
  /** `columns` are the values of the formula's columns at the point. */
  evaluate(point: Point, columns?: number[]): number;
  /** The values at the first points of a batch. They last until any formula is evaluated again. */
  evaluateBatch(points: Points, count: number): Float64Array;
}

/** Leaves its values in the register for which it was compiled, and may overwrite the later ones. */
type Evaluate = (points: Points, count: number) => void;

interface Context extends Uses {
  resolve: Resolve;
  /** How many of the names so far vary. A part of the formula that adds none is a constant. */
  varying: number;
}

const MAX_LENGTH = 4000;

/** They are never given back, so they are for a module's own use. */
export function newPoints(): Points {
  const [x, y, z, t, s] = Array.from('xyzts', () => newBatch());
  return { x, y, z, t, s, columns: [] };
}

/** The room in a batch for the formula's column k. */
export function columnOf({ columns }: Points, k: number): Float64Array {
  return (columns[k] ??= newBatch());
}

const single = newPoints();
const registers: Float64Array[] = [];
const register = (depth: number): Float64Array => (registers[depth] ??= newBatch());

const FROM_MATH = [
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh'],
  ...['asinh', 'acosh', 'atanh', 'exp', 'log', 'log2', 'log10', 'sqrt', 'cbrt', 'pow'],
  ...['abs', 'sign', 'floor', 'ceil', 'round', 'min', 'max', 'hypot'],
] as const;

/** A function's `length` is its number of arguments. */
export const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...FROM_MATH.map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
  ['mod', (a, b) => a - b * Math.floor(a / b)],
]);
const WITH_STEPS = new Set(['if', 'sign', 'floor', 'ceil', 'round', 'mod', 'atan2']);
const TAKES_MORE = new Set(['min', 'max', 'hypot']);

export const FUNCTION_NAMES = ['if', 'data', ...FUNCTIONS.keys()];

/** With `part`, only that part of the datum's syntax tree is compiled. */
export function compileFormula(
  datum: Datum,
  field: string,
  resolve: Resolve,
  part?: jsep.Expression,
): Formula {
  const uses: Uses = { variables: new Set(), parameters: new Set(), columns: [], mayJump: false };
  const context: Context = { ...uses, resolve, varying: 0 };
  const text = String(datum);
  const run =
    typeof datum === 'number' ? constant(datum, 0) : compileText(text, field, context, part);
  const values = register(0);
  if (context.varying === 0) run(single, 1);
  return {
    field,
    text,
    ...uses,
    mayJump: context.mayJump,
    constant: context.varying === 0 && Number.isFinite(values[0]) ? values[0] : undefined,
    evaluate({ x, y, z, t, s }, columns) {
      single.x[0] = x;
      single.y[0] = y;
      single.z[0] = z;
      single.t[0] = t;
      single.s[0] = s;
      columns?.forEach((value, k) => (columnOf(single, k)[0] = value));
      run(single, 1);
      return values[0];
    },
    evaluateBatch(points, count) {
      run(points, count);
      return values;
    },
  };
}

/** A complaint that starts with the formula. */
export function formulaError(
  { field, text }: Pick<Formula, 'field' | 'text'>,
  reason: string,
): ProblemError {
  return new ProblemError(field, `the formula ${quote(text)} ${reason}.`);
}

function compileText(
  text: string,
  field: string,
  context: Context,
  part?: jsep.Expression,
): Evaluate {
  try {
    if (!text.trim()) throw new Error('it is empty');
    if (text.length > MAX_LENGTH) throw new Error(`it has more than ${MAX_LENGTH} characters`);
    return compile(part ?? parseSyntax(text), 0, context);
  } catch (error) {
    if (error instanceof NameError) throw formulaError({ field, text }, error.message);
    const cause = error instanceof RangeError ? 'it is nested too deeply' : messageOf(error);
    const sentence = cause[0].toLowerCase() + cause.slice(1);
    throw formulaError({ field, text }, `does not parse: ${sentence}`);
  }
}

/** A part that does not vary is evaluated here, once. */
function compile(expression: jsep.Expression, depth: number, context: Context): Evaluate {
  const { varying, mayJump } = context;
  const run = compileNode(expression, depth, context);
  if (context.varying > varying) return run;
  context.mayJump = mayJump;
  run(single, 1);
  return constant(register(depth)[0], depth);
}

function compileNode(expression: jsep.Expression, depth: number, context: Context): Evaluate {
  const node = expression as jsep.CoreExpression | Group;
  switch (node.type) {
    case 'Group':
      if (!node.inner) throw new Error('a pair of brackets is empty');
      return compile(node.inner, depth, context);
    case 'Literal':
      if (typeof node.value !== 'number') throw new Error(`${node.raw} is not a number`);
      return constant(node.value, depth);
    case 'Identifier':
      return compileName(context.resolve(node.name, false), depth, context);
    case 'UnaryExpression': {
      const argument = compile(node.argument, depth, context);
      const out = register(depth);
      if (node.operator === '+') return argument;
      if (node.operator !== '-') throw new Error(`${node.operator} is not an operator`);
      return (points, count) => {
        argument(points, count);
        negate(out, count);
      };
    }
    case 'BinaryExpression':
      return compileBinary(node, depth, context);
    case 'CallExpression':
      return compileCall(node, depth, context);
    case 'Compound':
    case 'SequenceExpression':
      throw new Error('an operator is missing (write 2*x, and 0.5 with a decimal point)');
    default:
      throw new Error('only numbers, variables, operators and functions are allowed');
  }
}

function constant(value: number, depth: number): Evaluate {
  const out = register(depth);
  return (_, count) => batchKernels.fill(out.byteOffset, count, value);
}

function compileName(meaning: Meaning, depth: number, context: Context): Evaluate {
  if ('constant' in meaning) {
    if (meaning.parameter !== undefined) context.parameters.add(meaning.parameter);
    return constant(meaning.constant, depth);
  }
  context.varying++;
  const out = register(depth);
  const copy = (values: Float64Array, count: number): void => {
    if (count === 1) out[0] = values[0];
    else out.set(values);
  };
  if ('column' in meaning) {
    if (!context.columns.includes(meaning.column)) context.columns.push(meaning.column);
    const k = context.columns.indexOf(meaning.column);
    return ({ columns }, count) => copy(columns[k], count);
  }
  // A batch is evaluated at one time.
  if ('inTime' in meaning) {
    context.variables.add('t');
    return ({ t }, count) => void out.fill(meaning.inTime(t[0]), 0, count);
  }
  const { variable } = meaning;
  context.variables.add(variable);
  return (points, count) => copy(points[variable], count);
}

/** `right` is compiled for the register after that of `left`. */
function combined(operation: Operation, left: Evaluate, right: Evaluate, depth: number): Evaluate {
  const a = register(depth);
  const b = register(depth + 1);
  return (points, count) => {
    left(points, count);
    right(points, count);
    operation(a, b, count);
  };
}

function compileBinary(node: jsep.BinaryExpression, depth: number, context: Context): Evaluate {
  const left = node.left as jsep.CoreExpression;
  const signedPower = withSignOutside(node);
  if (signedPower) return compile(signedPower, depth, context);
  if (COMPARISONS.has(node.operator) && COMPARISONS.has(String(left.operator))) {
    throw new Error('comparisons cannot be chained (write a < x && x < b)');
  }
  const operation = OPERATORS.get(node.operator);
  if (!operation) throw new Error(`${node.operator} is not an operator`);
  context.mayJump ||= !'+-*/^'.includes(node.operator);
  return combined(
    operation,
    compile(left, depth, context),
    compile(node.right, depth + 1, context),
    depth,
  );
}

function compileCall(node: jsep.CallExpression, depth: number, context: Context): Evaluate {
  const name = node.callee.type === 'Identifier' ? String(node.callee.name) : '';
  if (name === 'data') {
    const [first, ...others] = node.arguments;
    if (typeof first?.value !== 'string' || others.length > 0)
      throw new Error('data takes one name in quotation marks, as in data("flow rate")');
    return compileName(context.resolve(first.value, true), depth, context);
  }
  const call = FUNCTIONS.get(name);
  if (!call && name !== 'if') {
    const guess = nearest(name, FUNCTION_NAMES);
    throw new Error(`${quote(name)} is not a function (the nearest is ${guess})`);
  }
  context.mayJump ||= WITH_STEPS.has(name);
  // A function of several values takes in one after another, so those share a register.
  const values = node.arguments.map((argument, k) =>
    compile(argument, depth + (call ? Math.min(k, 1) : k), context),
  );
  const wanted = call?.length ?? 3;
  if (values.length < wanted || (values.length > wanted && !TAKES_MORE.has(name))) {
    throw new Error(`${name} takes ${wanted} argument${wanted > 1 ? 's' : ''}`);
  }
  if (call && wanted > 1)
    return values.reduce((left, right) => combined(onPairs(call), left, right, depth));
  const [a, b, c] = values.map((_, k) => register(depth + k));
  const apply = call && onEach(call);
  return (points, count) => {
    for (let k = 0; k < values.length; k++) values[k](points, count);
    if (apply) apply(a, count);
    else choose(a, b, c, count);
  };
}
