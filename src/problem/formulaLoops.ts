// A formula's operations, each on many points at once. That spreads the cost of a call, and boxes no numbers.

/** The most points in a batch. */
export const BATCH = 256;

/** Replaces a by the result, for so many points. */
export type Operation = (a: Float64Array, b: Float64Array, count: number) => void;

export const COMPARISONS = new Set(['<', '<=', '>', '>=', '==', '!=']);

function holds(operator: string, a: number, b: number): boolean {
  switch (operator) {
    case '<':
      return a < b;
    case '<=':
      return a <= b;
    case '>':
      return a > b;
    case '>=':
      return a >= b;
    case '==':
      return a === b;
    case '!=':
      return a !== b;
    case '&&':
      return a !== 0 && b !== 0;
    default:
      return a !== 0 || b !== 0;
  }
}

/** A comparison with an undefined value is undefined, so that it cannot hide the fault. */
function test(operator: string): Operation {
  return (a, b, count) => {
    for (let i = 0; i < count; i++)
      a[i] = Number.isNaN(a[i]) || Number.isNaN(b[i]) ? NaN : holds(operator, a[i], b[i]) ? 1 : 0;
  };
}

const ARITHMETIC: Record<string, Operation> = {
  '+'(a, b, count) {
    for (let i = 0; i < count; i++) a[i] += b[i];
  },
  '-'(a, b, count) {
    for (let i = 0; i < count; i++) a[i] -= b[i];
  },
  '*'(a, b, count) {
    for (let i = 0; i < count; i++) a[i] *= b[i];
  },
  '/'(a, b, count) {
    for (let i = 0; i < count; i++) a[i] /= b[i];
  },
  '^'(a, b, count) {
    for (let i = 0; i < count; i++) a[i] = b[i] === 2 ? a[i] * a[i] : a[i] ** b[i];
  },
};

export const OPERATORS = new Map<string, Operation>([
  ...Object.entries(ARITHMETIC),
  ...[...COMPARISONS, '&&', '||'].map((operator) => [operator, test(operator)] as const),
]);

export function negate(a: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) a[i] = -a[i];
}

/** The commonest functions are named, since only then are they called without boxing. */
export function applyToEach(call: (value: number) => number, a: Float64Array, count: number): void {
  if (call === Math.sin) for (let i = 0; i < count; i++) a[i] = Math.sin(a[i]);
  else if (call === Math.cos) for (let i = 0; i < count; i++) a[i] = Math.cos(a[i]);
  else if (call === Math.exp) for (let i = 0; i < count; i++) a[i] = Math.exp(a[i]);
  else for (let i = 0; i < count; i++) a[i] = call(a[i]);
}

export function onPairs(call: (a: number, b: number) => number): Operation {
  return (a, b, count) => {
    for (let i = 0; i < count; i++) a[i] = call(a[i], b[i]);
  };
}

/** Replaces the condition by one of the two values. What the other one is does not matter. */
export function choose(
  condition: Float64Array,
  then: Float64Array,
  otherwise: Float64Array,
  count: number,
): void {
  for (let i = 0; i < count; i++)
    if (!Number.isNaN(condition[i])) condition[i] = condition[i] ? then[i] : otherwise[i];
}
