// On a component with neither a reaction nor a Dirichlet node, K is singular: the state exists only if
// the control balances the source there, and its constant is settled by the misfit.
import { isSymmetric } from '../formulation/formulation.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Balance } from './activeSet.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

const BISECTIONS = 60;
/** Quadratic elements' corner functions integrate to zero, which rounding turns into less than this share. */
const NO_GAIN = 1e-12;

interface Part {
  node: number;
  source: number;
  observed: number;
  /** What a unit of each of its controls adds to the source. */
  gains: Map<number, number>;
}

function findParts({ discrete, matrices, scratch }: OptimalitySystem): Part[] {
  const parts = new Map<number, Part>();
  const partOf = (node: number): Part | undefined => {
    const key = discrete.space.singularPart!(node);
    if (key >= 0 && !parts.has(key))
      parts.set(key, { node, source: 0, observed: 0, gains: new Map() });
    return parts.get(key);
  };
  const add = (key: 'source' | 'observed'): void =>
    scratch.forEach((value, node) => {
      const part = partOf(node);
      if (part) part[key] += value;
    });
  matrices.stateResidual(null, scratch);
  add('source');
  matrices.observed.diagonal(scratch);
  add('observed');
  matrices.coupling!.entries((k, node, value) => {
    const gains = partOf(node)?.gains;
    gains?.set(k, (gains.get(k) ?? 0) + value);
  });
  for (const { gains } of parts.values()) {
    const largest = [...gains.values()].reduce((a, b) => Math.max(a, b), 0);
    for (const [k, gain] of gains) if (gain < NO_GAIN * largest) gains.delete(k);
  }
  return [...parts.values()];
}

/** Checks that there is an answer, and says what the active sets must keep to. */
export function findBalance(system: OptimalitySystem): Balance | undefined {
  const {
    discrete,
    controls: { lower, upper },
  } = system;
  if (!discrete.formulation.singular) return undefined;
  const parts = findParts(system);
  const describe = (node: number): string =>
    `the part around ${discrete.space.describeNode(node % discrete.space.nodeCount)} has neither a reaction nor a Dirichlet condition`;
  const noRoom = (node: number): ProblemError =>
    new ProblemError(
      'control.lower',
      `${describe(node)}, so the control must balance the source there, and its bounds leave no room to.`,
    );
  const clamp = (k: number, level: number): number => Math.min(Math.max(level, lower[k]), upper[k]);
  const feasible = lower.map((_, k) => clamp(k, 0));

  for (const { node, source, observed, gains } of parts) {
    if (observed === 0)
      throw new ProblemError(
        'observation',
        `${describe(node)}, and is not observed, so its state is not determined.`,
      );
    // With advection the balance has other weights, which only a solve reveals.
    if (!isSymmetric(discrete.formulation)) continue;
    const surplus = (level: number): number =>
      [...gains].reduce((sum, [k, gain]) => sum + gain * clamp(k, level), source);
    if (!(surplus(-Infinity) < 0 && surplus(Infinity) > 0)) throw noRoom(node);
    // The search starts from a level of the problem's own size, whatever its units.
    const totalGain = [...gains.values()].reduce((a, b) => a + b, 0);
    const size = Math.abs(surplus(0)) / totalGain;
    let low = -size;
    let high = size;
    while (surplus(low) > 0 || surplus(high) < 0) {
      low = 16 * low;
      high = 16 * high;
    }
    for (let step = 0; step < BISECTIONS; step++)
      [low, high] =
        surplus((low + high) / 2) > 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
    for (const k of gains.keys()) feasible[k] = clamp(k, low);
  }
  const members = parts.map(({ gains }) => [...gains.keys()]);
  return {
    allows: (active) => members.every((own) => own.some((k) => !active[k])),
    feasible: !isSymmetric(discrete.formulation) ? undefined : feasible,
    requireRoom(solve) {
      // With all of a part's controls but one at a bound, the last must not have to pass that bound too.
      for (const [side, bound] of [
        [-1, lower],
        [1, upper],
      ] as const) {
        members.forEach(([last, ...others], part) => {
          if (![last, ...others].every((k) => Number.isFinite(bound[k]))) return;
          const active = new Int8Array(lower.length);
          for (const k of others) active[k] = side;
          const solution = solve(active);
          if (solution && side * (solution.u[last] - bound[last]) > 0)
            throw noRoom(parts[part].node);
        });
      }
    },
  };
}
