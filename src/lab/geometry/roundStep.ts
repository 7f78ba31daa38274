/** The largest of 1, 2 or 5 times a power of ten that is no more than `size`. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size) + 1e-9);
  return power * ([5, 2].find((factor) => factor * power <= size * (1 + 1e-9)) ?? 1);
}

/** The nearest multiple of a step, without the digits that rounding would add. */
export function onGrid(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12));
}
