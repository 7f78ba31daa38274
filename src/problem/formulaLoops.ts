// A formula's operations, each on many points at once. That spreads the cost of a call, and boxes no numbers.

import { batchKernels, newBatch } from '../kernels/batches.ts';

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
  '+': (a, b, count) => batchKernels.add(a.byteOffset, b.byteOffset, count),
  '-': (a, b, count) => batchKernels.subtract(a.byteOffset, b.byteOffset, count),
  '*': (a, b, count) => batchKernels.multiply(a.byteOffset, b.byteOffset, count),
  '/': (a, b, count) => batchKernels.divide(a.byteOffset, b.byteOffset, count),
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

/** See `kernels/assembly/formulas.ts`. Returns the table's address. */
function seriesTable(period: [number, number, number], sign: (power: number) => number): number {
  const taylor = [1];
  for (let power = 1; power < 18; power++) taylor.push(taylor[power - 1] / power);
  const constants = [
    1.5 * 2 ** 52,
    1 / (period[0] + period[1]),
    ...period,
    ...taylor.map((size, power) => sign(power) * size),
  ];
  const table = newBatch();
  table.set(constants.flatMap((value) => [value, value]));
  return table.byteOffset;
}

const OF_SINE = seriesTable(
  [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21],
  (power) => (power % 4 < 2 ? 1 : -1),
);
const OF_EXPONENTIAL = seriesTable([0.6931471803691238, 1.9082149292705877e-10, 0], () => 1);

/** The functions that have a kernel, and the size of the values up to which it is right. */
const WITH_KERNELS = new Map<
  unknown,
  [run: (address: number, count: number) => void, limit: number]
>([
  [Math.sin, [(address, count) => batchKernels.sine(address, count, OF_SINE, 0), 1e5]],
  [Math.cos, [(address, count) => batchKernels.sine(address, count, OF_SINE, 1), 1e5]],
  [Math.exp, [(address, count) => batchKernels.exponential(address, count, OF_EXPONENTIAL), 700]],
]);
const before = newBatch();

/** A value never depends on the others in its batch. */
export function onEach(call: (value: number) => number): (a: Float64Array, count: number) => void {
  const [run, limit = 0] = WITH_KERNELS.get(call) ?? [];
  return (a, count) => {
    if (run && batchKernels.isBelow(a.byteOffset, count, limit)) return run(a.byteOffset, count);
    before.set(a);
    run?.(a.byteOffset, count);
    for (let i = 0; i < count; i++) if (!(Math.abs(before[i]) < limit)) a[i] = call(before[i]);
  };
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
