// Formulas become closures over a fixed list of functions. No text is ever run as code.
import type jsep from 'jsep';
import { messageOf, nearest, ProblemError, quote } from './errors.ts';
import {
  applyToEach,
  BATCH,
  choose,
  COMPARISONS,
  negate,
  onPairs,
  OPERATORS,
  type Operation,
} from './formulaLoops.ts';
import { parseSyntax, type Group } from './formulaSyntax.ts';

/** A number, or a formula in the variables of `Point`. */
export type Datum = number | string;

export interface Point {
  x: number;
  y: number;
  z: number;
  t: number;
  s: number;
}

/** The variables at each point of a batch. */
export type Points = Record<keyof Point, Float64Array>;

interface Uses {
  variables: Set<string>;
  /** It has a comparison or a function with steps, so it may be discontinuous. */
  mayJump: boolean;
}

export interface Formula extends Uses {
  field: string;
  text: string;
  evaluate(point: Point): number;
  /** The values at the first points of a batch. They last until any formula is evaluated again. */
  evaluateBatch(points: Points, count: number): Float64Array;
}

/** Leaves its values in the register for which it was compiled, and may overwrite the later ones. */
type Evaluate = (points: Points, count: number) => void;

const MAX_LENGTH = 4000;

const VARIABLES = ['x', 'y', 'z', 't', 's'] as const;

export function newPoints(): Points {
  const [x, y, z, t, s] = VARIABLES.map(() => new Float64Array(BATCH));
  return { x, y, z, t, s };
}

const single = newPoints();
const registers: Float64Array[] = [];
const register = (depth: number): Float64Array => (registers[depth] ??= new Float64Array(BATCH));

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

const FROM_MATH = [
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh'],
  ...['asinh', 'acosh', 'atanh', 'exp', 'log', 'log2', 'log10', 'sqrt', 'cbrt', 'pow'],
  ...['abs', 'sign', 'floor', 'ceil', 'round', 'min', 'max', 'hypot'],
] as const;

/** A function's `length` is its number of arguments. */
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...FROM_MATH.map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
  ['mod', (a, b) => a - b * Math.floor(a / b)],
]);
const WITH_STEPS = new Set(['if', 'sign', 'floor', 'ceil', 'round', 'mod', 'atan2']);
const TAKES_MORE = new Set(['min', 'max', 'hypot']);

export function compileFormula(datum: Datum, field: string): Formula {
  const used: Uses = { variables: new Set(), mayJump: false };
  const text = String(datum);
  const run = typeof datum === 'number' ? constant(datum, 0) : compileText(text, field, used);
  const values = register(0);
  return {
    field,
    text,
    ...used,
    evaluate({ x, y, z, t, s }) {
      single.x[0] = x;
      single.y[0] = y;
      single.z[0] = z;
      single.t[0] = t;
      single.s[0] = s;
      run(single, 1);
      return values[0];
    },
    evaluateBatch(points, count) {
      run(points, count);
      return values;
    },
  };
}

function compileText(text: string, field: string, used: Uses): Evaluate {
  try {
    if (!text.trim()) throw new Error('it is empty');
    if (text.length > MAX_LENGTH) throw new Error(`it has more than ${MAX_LENGTH} characters`);
    return compile(parseSyntax(text), 0, used);
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : messageOf(error);
    const sentence = cause[0].toLowerCase() + cause.slice(1);
    throw new ProblemError(field, `the formula ${quote(text)} does not parse: ${sentence}.`);
  }
}

function compile(expression: jsep.Expression, depth: number, used: Uses): Evaluate {
  const node = expression as jsep.CoreExpression | Group;
  switch (node.type) {
    case 'Group':
      if (!node.inner) throw new Error('a pair of brackets is empty');
      return compile(node.inner, depth, used);
    case 'Literal':
      if (typeof node.value !== 'number') throw new Error(`${node.raw} is not a number`);
      return constant(node.value, depth);
    case 'Identifier':
      return compileName(node.name, depth, used);
    case 'UnaryExpression': {
      const [argument, out] = [compile(node.argument, depth, used), register(depth)];
      if (node.operator === '+') return argument;
      if (node.operator !== '-') throw new Error(`${node.operator} is not an operator`);
      return (points, count) => {
        argument(points, count);
        negate(out, count);
      };
    }
    case 'BinaryExpression':
      return compileBinary(node, depth, used);
    case 'CallExpression':
      return compileCall(node, depth, used);
    case 'Compound':
    case 'SequenceExpression':
      throw new Error('an operator is missing (write 2*x, and 0.5 with a decimal point)');
    default:
      throw new Error('only numbers, variables, operators and functions are allowed');
  }
}

function constant(value: number, depth: number): Evaluate {
  const out = register(depth);
  return (_, count) => {
    for (let i = 0; i < count; i++) out[i] = value;
  };
}

function compileName(name: string, depth: number, used: Uses): Evaluate {
  const value = CONSTANTS.get(name);
  if (value !== undefined) return constant(value, depth);
  const [variable, out] = [VARIABLES.find((known) => known === name), register(depth)];
  if (!variable) {
    const known = [...VARIABLES, ...CONSTANTS.keys()].join(', ');
    throw new Error(`${quote(name)} is none of ${known}`);
  }
  used.variables.add(name);
  return ({ [variable]: values }, count) => {
    for (let i = 0; i < count; i++) out[i] = values[i];
  };
}

/** `right` is compiled for the register after that of `left`. */
function combined(operation: Operation, left: Evaluate, right: Evaluate, depth: number): Evaluate {
  const [a, b] = [register(depth), register(depth + 1)];
  return (points, count) => {
    left(points, count);
    right(points, count);
    operation(a, b, count);
  };
}

function compileBinary(node: jsep.BinaryExpression, depth: number, used: Uses): Evaluate {
  const left = node.left as jsep.CoreExpression;
  // The parser binds a sign tighter than a power; mathematics does not.
  if (node.operator === '^' && left.type === 'UnaryExpression') {
    return compile({ ...left, argument: { ...node, left: left.argument } }, depth, used);
  }
  if (COMPARISONS.has(node.operator) && COMPARISONS.has(String(left.operator))) {
    throw new Error('comparisons cannot be chained (write a < x && x < b)');
  }
  const operation = OPERATORS.get(node.operator);
  if (!operation) throw new Error(`${node.operator} is not an operator`);
  used.mayJump ||= !'+-*/^'.includes(node.operator);
  return combined(
    operation,
    compile(left, depth, used),
    compile(node.right, depth + 1, used),
    depth,
  );
}

function compileCall(node: jsep.CallExpression, depth: number, used: Uses): Evaluate {
  const name = node.callee.type === 'Identifier' ? String(node.callee.name) : '';
  const call = FUNCTIONS.get(name);
  if (!call && name !== 'if') {
    const guess = nearest(name, ['if', ...FUNCTIONS.keys()]);
    throw new Error(`${quote(name)} is not a function (the nearest is ${guess})`);
  }
  used.mayJump ||= WITH_STEPS.has(name);
  // A function of several values takes in one after another, so those share a register.
  const values = node.arguments.map((argument, k) =>
    compile(argument, depth + (call ? Math.min(k, 1) : k), used),
  );
  const wanted = call?.length ?? 3;
  if (values.length < wanted || (values.length > wanted && !TAKES_MORE.has(name))) {
    throw new Error(`${name} takes ${wanted} argument${wanted > 1 ? 's' : ''}`);
  }
  if (call && wanted > 1)
    return values.reduce((left, right) => combined(onPairs(call), left, right, depth));
  const [a, b, c] = values.map((_, k) => register(depth + k));
  return (points, count) => {
    for (const value of values) value(points, count);
    if (call) applyToEach(call, a, count);
    else choose(a, b, c, count);
  };
}
