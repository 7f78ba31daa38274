// Formulas become closures over a fixed list of functions. No text is ever run as code.
import type jsep from 'jsep';
import { messageOf, nearest, ProblemError, quote } from './errors.ts';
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

type Evaluate = (point: Point) => number;

export interface Formula {
  field: string;
  text: string;
  variables: Set<string>;
  evaluate: Evaluate;
}

const MAX_LENGTH = 4000;

const VARIABLES = new Map<string, Evaluate>([
  ['x', (point) => point.x],
  ['y', (point) => point.y],
  ['z', (point) => point.z],
  ['t', (point) => point.t],
  ['s', (point) => point.s],
]);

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
const TAKES_MORE = new Set(['min', 'max', 'hypot']);

/** A comparison with an undefined value is undefined, so that it cannot hide the fault. */
function test(holds: (a: number, b: number) => boolean): (a: Evaluate, b: Evaluate) => Evaluate {
  return (a, b) => (point) => {
    const left = a(point);
    const right = b(point);
    return Number.isNaN(left) || Number.isNaN(right) ? NaN : Number(holds(left, right));
  };
}

const COMPARISONS = new Map([
  ['<', test((a, b) => a < b)],
  ['<=', test((a, b) => a <= b)],
  ['>', test((a, b) => a > b)],
  ['>=', test((a, b) => a >= b)],
  ['==', test((a, b) => a === b)],
  ['!=', test((a, b) => a !== b)],
]);

const OPERATORS = new Map<string, (a: Evaluate, b: Evaluate) => Evaluate>([
  ['+', (a, b) => (point) => a(point) + b(point)],
  ['-', (a, b) => (point) => a(point) - b(point)],
  ['*', (a, b) => (point) => a(point) * b(point)],
  ['/', (a, b) => (point) => a(point) / b(point)],
  ['^', (a, b) => (point) => a(point) ** b(point)],
  ['&&', test((a, b) => a !== 0 && b !== 0)],
  ['||', test((a, b) => a !== 0 || b !== 0)],
  ...COMPARISONS,
]);

export function compileFormula(datum: Datum, field: string): Formula {
  const variables = new Set<string>();
  const text = String(datum);
  if (typeof datum === 'number') return { field, text, variables, evaluate: () => datum };
  try {
    if (!text.trim()) throw new Error('it is empty');
    if (text.length > MAX_LENGTH) throw new Error(`it has more than ${MAX_LENGTH} characters`);
    return { field, text, variables, evaluate: compile(parseSyntax(text), variables) };
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : messageOf(error);
    const sentence = cause[0].toLowerCase() + cause.slice(1);
    throw new ProblemError(field, `the formula ${quote(text)} does not parse: ${sentence}.`);
  }
}

function compile(expression: jsep.Expression, used: Set<string>): Evaluate {
  const node = expression as jsep.CoreExpression | Group;
  switch (node.type) {
    case 'Group':
      if (!node.inner) throw new Error('a pair of brackets is empty');
      return compile(node.inner, used);
    case 'Literal': {
      const { value } = node;
      if (typeof value !== 'number') throw new Error(`${node.raw} is not a number`);
      return () => value;
    }
    case 'Identifier':
      return compileName(node.name, used);
    case 'UnaryExpression': {
      const argument = compile(node.argument, used);
      if (node.operator === '-') return (point) => -argument(point);
      if (node.operator === '+') return argument;
      throw new Error(`${node.operator} is not an operator`);
    }
    case 'BinaryExpression':
      return compileBinary(node, used);
    case 'CallExpression':
      return compileCall(node, used);
    case 'Compound':
    case 'SequenceExpression':
      throw new Error('an operator is missing (write 2*x, and 0.5 with a decimal point)');
    default:
      throw new Error('only numbers, variables, operators and functions are allowed');
  }
}

function compileName(name: string, used: Set<string>): Evaluate {
  const constant = CONSTANTS.get(name);
  if (constant !== undefined) return () => constant;
  const variable = VARIABLES.get(name);
  if (!variable) {
    const known = [...VARIABLES.keys(), ...CONSTANTS.keys()].join(', ');
    throw new Error(`${quote(name)} is none of ${known}`);
  }
  used.add(name);
  return variable;
}

function compileBinary(node: jsep.BinaryExpression, used: Set<string>): Evaluate {
  const left = node.left as jsep.CoreExpression;
  // The parser binds a sign tighter than a power; mathematics does not.
  if (node.operator === '^' && left.type === 'UnaryExpression') {
    return compile({ ...left, argument: { ...node, left: left.argument } }, used);
  }
  if (COMPARISONS.has(node.operator) && COMPARISONS.has(String(left.operator))) {
    throw new Error('comparisons cannot be chained (write a < x && x < b)');
  }
  const operator = OPERATORS.get(node.operator);
  if (!operator) throw new Error(`${node.operator} is not an operator`);
  return operator(compile(left, used), compile(node.right, used));
}

function compileCall(node: jsep.CallExpression, used: Set<string>): Evaluate {
  const name = node.callee.type === 'Identifier' ? String(node.callee.name) : '';
  const call = FUNCTIONS.get(name);
  if (!call && name !== 'if') {
    const guess = nearest(name, ['if', ...FUNCTIONS.keys()]);
    throw new Error(`${quote(name)} is not a function (the nearest is ${guess})`);
  }
  const values = node.arguments.map((argument) => compile(argument, used));
  const wanted = call?.length ?? 3;
  if (values.length < wanted || (values.length > wanted && !TAKES_MORE.has(name))) {
    throw new Error(`${name} takes ${wanted} argument${wanted > 1 ? 's' : ''}`);
  }
  const [a, b, c] = values;
  if (!call) {
    return (point) => {
      const condition = a(point);
      return Number.isNaN(condition) ? NaN : (condition ? b : c)(point);
    };
  }
  if (wanted === 1) return (point) => call(a(point));
  return values.reduce((left, right) => (point) => call(left(point), right(point)));
}
