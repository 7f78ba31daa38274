// Forward differentiation to the second order. A jet holds a function's value and its first two derivatives by the
// state, at each point of a batch. An operation replaces its first jet by the result.
import { BATCH } from '../kernels/batches.ts';
import { FUNCTIONS } from './formula.ts';
import { OPERATORS } from './formulaLoops.ts';

export interface Jet {
  value: Float64Array;
  slope: Float64Array;
  curvature: Float64Array;
}

export type JetOperation = (a: Jet, b: Jet, count: number) => void;

export function newJet(): Jet {
  return {
    value: new Float64Array(BATCH),
    slope: new Float64Array(BATCH),
    curvature: new Float64Array(BATCH),
  };
}

/** A function's two derivatives at x, where its value is f. */
type Derivatives = [
  first: (x: number, f: number) => number,
  second: (x: number, f: number) => number,
];

const FLAT: Derivatives = [() => 0, () => 0];
const logarithm = (ofBase: number): Derivatives => [
  (x) => 1 / (ofBase * x),
  (x) => -1 / (ofBase * x * x),
];

const DERIVATIVES: Record<string, Derivatives> = {
  sin: [Math.cos, (_, f) => -f],
  cos: [(x) => -Math.sin(x), (_, f) => -f],
  tan: [(_, f) => 1 + f * f, (_, f) => 2 * f * (1 + f * f)],
  asin: [(x) => (1 - x * x) ** -0.5, (x) => x * (1 - x * x) ** -1.5],
  acos: [(x) => -((1 - x * x) ** -0.5), (x) => -x * (1 - x * x) ** -1.5],
  atan: [(x) => 1 / (1 + x * x), (x) => (-2 * x) / (1 + x * x) ** 2],
  sinh: [Math.cosh, (_, f) => f],
  cosh: [Math.sinh, (_, f) => f],
  tanh: [(_, f) => 1 - f * f, (_, f) => -2 * f * (1 - f * f)],
  asinh: [(x) => (x * x + 1) ** -0.5, (x) => -x * (x * x + 1) ** -1.5],
  acosh: [(x) => (x * x - 1) ** -0.5, (x) => -x * (x * x - 1) ** -1.5],
  atanh: [(x) => 1 / (1 - x * x), (x) => (2 * x) / (1 - x * x) ** 2],
  exp: [(_, f) => f, (_, f) => f],
  log: logarithm(1),
  ln: logarithm(1),
  log2: logarithm(Math.LN2),
  log10: logarithm(Math.LN10),
  sqrt: [(_, f) => 0.5 / f, (x, f) => -0.25 / (x * f)],
  cbrt: [(_, f) => 1 / (3 * f * f), (x, f) => -2 / (9 * x * f * f)],
  abs: [Math.sign, () => 0],
  sign: FLAT,
  floor: FLAT,
  ceil: FLAT,
  round: FLAT,
};

/** A factor of zero wins over an infinite one, as in the slope of y sqrt(abs(y)) at 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

function chain(a: Jet, i: number, f: number, first: number, second: number): void {
  const slope = a.slope[i];
  a.value[i] = f;
  a.slope[i] = times(first, slope);
  a.curvature[i] = times(second, slope * slope) + times(first, a.curvature[i]);
}

export function applyToJet(name: string, a: Jet, count: number): void {
  const call = FUNCTIONS.get(name)!;
  const [first, second] = DERIVATIVES[name];
  for (let i = 0; i < count; i++) {
    const x = a.value[i];
    const f = call(x);
    chain(a, i, f, first(x, f), second(x, f));
  }
}

export function negateJet(a: Jet, count: number): void {
  for (let i = 0; i < count; i++) chain(a, i, -a.value[i], -1, 0);
}

function copy(from: Jet, to: Jet, i: number): void {
  to.value[i] = from.value[i];
  to.slope[i] = from.slope[i];
  to.curvature[i] = from.curvature[i];
}

export function chooseJet(condition: Jet, then: Jet, otherwise: Jet, count: number): void {
  for (let i = 0; i < count; i++)
    if (!Number.isNaN(condition.value[i]))
      copy(condition.value[i] ? then : otherwise, condition, i);
}

function addMultiple(a: Jet, b: Jet, i: number, factor: number): void {
  a.value[i] += factor * b.value[i];
  a.slope[i] += factor * b.slope[i];
  a.curvature[i] += factor * b.curvature[i];
}

function multiply(a: Jet, b: Jet, i: number): void {
  a.curvature[i] =
    times(a.curvature[i], b.value[i]) +
    2 * times(a.slope[i], b.slope[i]) +
    times(a.value[i], b.curvature[i]);
  a.slope[i] = times(a.slope[i], b.value[i]) + times(a.value[i], b.slope[i]);
  a.value[i] *= b.value[i];
}

function divide(a: Jet, b: Jet, i: number): void {
  const divisor = b.value[i];
  a.value[i] /= divisor;
  a.slope[i] = (a.slope[i] - times(a.value[i], b.slope[i])) / divisor;
  a.curvature[i] =
    (a.curvature[i] - 2 * times(a.slope[i], b.slope[i]) - times(a.value[i], b.curvature[i])) /
    divisor;
}

/** The common small exponents need no call. */
function raised(x: number, n: number): number {
  return n === 0 ? 1 : n === 1 ? x : n === 2 ? x * x : n === 3 ? x * x * x : x ** n;
}

function power(a: Jet, b: Jet, i: number): void {
  const x = a.value[i];
  const n = b.value[i];
  const f = raised(x, n);
  if (b.slope[i] === 0 && b.curvature[i] === 0)
    return chain(a, i, f, times(n, raised(x, n - 1)), times(n * (n - 1), raised(x, n - 2)));
  chain(a, i, Math.log(x), 1 / x, -1 / (x * x));
  multiply(a, b, i);
  chain(a, i, f, f, f);
}

function hypotenuse(a: Jet, b: Jet, i: number): void {
  const x = a.value[i];
  const y = b.value[i];
  const r = Math.hypot(x, y);
  const slope = times(x * a.slope[i] + y * b.slope[i], 1 / r);
  const bend =
    a.slope[i] ** 2 + b.slope[i] ** 2 - slope ** 2 + x * a.curvature[i] + y * b.curvature[i];
  a.value[i] = r;
  a.slope[i] = slope;
  a.curvature[i] = times(bend, 1 / r);
}

function angle(a: Jet, b: Jet, i: number): void {
  const y = a.value[i];
  const x = b.value[i];
  const square = x * x + y * y;
  const slope = (x * a.slope[i] - y * b.slope[i]) / square;
  const growth = 2 * (x * b.slope[i] + y * a.slope[i]);
  a.value[i] = Math.atan2(y, x);
  a.curvature[i] = (x * a.curvature[i] - y * b.curvature[i] - slope * growth) / square;
  a.slope[i] = slope;
}

const AT_ONE_POINT: Record<string, (a: Jet, b: Jet, i: number) => void> = {
  '+': (a, b, i) => addMultiple(a, b, i, 1),
  '-': (a, b, i) => addMultiple(a, b, i, -1),
  '*': multiply,
  '/': divide,
  '^': power,
  pow: power,
  hypot: hypotenuse,
  atan2: angle,
  mod: (a, b, i) => addMultiple(a, b, i, -Math.floor(a.value[i] / b.value[i])),
  min(a, b, i) {
    if (b.value[i] < a.value[i] || Number.isNaN(b.value[i])) copy(b, a, i);
  },
  max(a, b, i) {
    if (b.value[i] > a.value[i] || Number.isNaN(b.value[i])) copy(b, a, i);
  },
};

/** For an operator, or a function of two values. */
export function operationOnJets(name: string): JetOperation {
  const atOnePoint = AT_ONE_POINT[name];
  if (atOnePoint)
    return (a, b, count) => {
      for (let i = 0; i < count; i++) atOnePoint(a, b, i);
    };
  const comparison = OPERATORS.get(name)!;
  return (a, b, count) => {
    comparison(a.value, b.value, count);
    a.slope.fill(0);
    a.curvature.fill(0);
  };
}
