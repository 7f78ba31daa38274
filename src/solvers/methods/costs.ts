// Rough costs of the methods, from a problem's sizes alone. The unit is one iteration of MINRES on the
// same problem. The constants are fitted to boxes and lattices, and are good to a factor of two or three.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Discretiser } from '../../discretise/discretiser.ts';
import { hasActiveSets, isSmoothed } from '../../formulation/formulation.ts';

/** Assembling, ordering and refining, which grow only as an iteration does. */
const DIRECT_OVERHEAD = 30;
/** An iteration takes as long for each node as so many of the factor's multiplications, counted as below. */
const WORK_OF_ITERATION = 25;
/** A factor of K has one unknown at each node where the whole system has two or three. */
const SYSTEM_OVER_OPERATOR = 12;

/**
 * The work for each node of factoring a grid with these sides by nested dissection. It is dominated by the
 * largest separators, which are dense and cut across the longest side.
 */
function dissectionWork(sides: number[]): number {
  const across = sides.toSorted((a, b) => a - b).slice(0, -1);
  const separator = across.reduce((a, b) => a * b, 1);
  return separator ** 2 / (across.at(-1) ?? 1);
}

function factorWork(
  { nodeCount, dimension, components, meshSize, magnitudes }: Discretiser,
  steps: number,
): number {
  const inTime = steps > 1 ? [steps] : [];
  if (dimension > 1) {
    const side = (nodeCount / components) ** (1 / dimension);
    return components ** 2 * dissectionWork([...Array(dimension).fill(side), ...inTime]);
  }
  // A graph is a line along each edge, and is taken to be planar between its vertices.
  const intervals = magnitudes.length / meshSize;
  const side = Math.sqrt(nodeCount / intervals);
  const onEdges = dissectionWork([intervals, ...inTime]) + steps * Math.min(steps, side);
  return onEdges + dissectionWork([side, side, ...inTime]) / intervals;
}

/** Of one factorisation of the whole system, which every active-set step needs. */
export function directCost(discrete: DiscreteProblem): number {
  return DIRECT_OVERHEAD + factorWork(discrete.space, discrete.steps.count) / WORK_OF_ITERATION;
}

/** Of a factor of K, which all time steps share. */
export function operatorFactorCost(discrete: DiscreteProblem): number {
  const steps = discrete.steps.count;
  return factorWork(discrete.space, 1) / (WORK_OF_ITERATION * SYSTEM_OVER_OPERATOR * steps);
}

/** The iterations that MINRES is likely to take in one active-set step, with the default preconditioner. */
export function likelyIterations({
  formulation,
  space,
  scales,
  startsNear,
}: DiscreteProblem): number {
  const { contrast, length } = space.magnitudes;
  // Matching misses the coupling between free and active controls. That shows where K is weak beside
  // M / sqrt(beta) even between neighbouring nodes.
  const weakness = (space.meshSize / length) ** 4 * (scales.curvature / formulation.problem.beta);
  const isWeak = contrast > 1e3 || weakness > 1;
  const factors: [applies: unknown, factor: number][] = [
    [formulation.control.kind !== 'distributed', 2.5],
    [hasActiveSets(formulation), 2],
    [formulation.stateBounds, 2],
    [formulation.observations.length, 2],
    [isSmoothed(formulation), 2],
    [formulation.time?.skipsSteps, 3],

    [hasActiveSets(formulation) && isWeak, 10],
    [startsNear, 0.4],
  ];
  return factors.reduce((count, [applies, factor]) => (applies ? count * factor : count), 35);
}
