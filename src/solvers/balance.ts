// On a component with neither a reaction nor a Dirichlet node, K is singular: the state exists only if
// the control balances the source there, and its constant is settled by the misfit.
import { isSymmetric } from '../formulation/formulation.ts';
import { diagonalFrom } from '../linalg/operator.ts';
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
  scratch.set(diagonalFrom(matrices.observed, scratch.length));
  add('observed');
  matrices.coupling!.entries((k, node, value) => {
    const gains = partOf(node)?.gains;
    gains?.set(k, (gains.get(k) ?? 0) + value);
  });
  // Actuators may differ in size by any factor, and one may take out as much as it puts in.
  const sizes = discrete.controls.actuators && new Float64Array(discrete.controls.nodes.length);
  if (sizes) matrices.coupling!.entries((k, _, value) => (sizes[k] += Math.abs(value)));
  for (const { gains } of parts.values()) {
    const largest = [...gains.values()].reduce((a, b) => Math.max(a, b), 0);
    for (const [k, gain] of gains)
      if (Math.abs(gain) <= NO_GAIN * (sizes?.[k] ?? largest)) gains.delete(k);
  }
  return [...parts.values()];
}

/** Checks that there is an answer, and says what the active sets must keep to. */
export function findBalance(system: OptimalitySystem): Balance | undefined {
  const {
    discrete,
    controls: { lower, upper },
  } = system;
  if (!discrete.space.singularPart) return undefined;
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

  const members = parts.map(({ gains }) => [...gains.keys()]);
  // With advection the balance has other weights, which only a solve reveals. An actuator in two parts ties them together.
  const hasKnownWeights =
    isSymmetric(discrete.formulation) && new Set(members.flat()).size === members.flat().length;

  for (const { node, source, observed, gains } of parts) {
    if (observed === 0) {
      const isPriced = discrete.formulation.observations.some(({ price }) => price);
      throw new ProblemError(
        discrete.formulation.observation.tracked ? 'observation' : 'observations',
        `${describe(node)}, and ${isPriced ? 'no target holds it, so a price on its state leaves the cost unbounded below' : 'is not observed, so its state is not determined'}.`,
      );
    }
    if (!hasKnownWeights) continue;
    const surplus = (level: number): number =>
      [...gains].reduce((sum, [k, gain]) => sum + gain * clamp(k, Math.sign(gain) * level), source);
    if (!(surplus(-Infinity) < 0 && surplus(Infinity) > 0)) throw noRoom(node);
    // The search starts from a level of the problem's own size, whatever its units.
    const totalGain = [...gains.values()].reduce((a, b) => a + Math.abs(b), 0);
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
    for (const [k, gain] of gains) feasible[k] = clamp(k, Math.sign(gain) * low);
  }
  return {
    allows: (active) => members.every((own) => own.some((k) => !active[k])),
    feasible: hasKnownWeights ? feasible : undefined,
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
