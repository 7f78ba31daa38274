// The error of an answer, from the answers on a mesh half as wide and with time steps half as long. If halving
// leaves a share q of the error, the difference is 1 − q of it: three quarters for a method of second order, and
// half for one of first order, as at a singularity. Twice the difference therefore covers both.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { isCrankNicolson } from '../../formulation/formulation.ts';
import type { Cost } from '../cost.ts';
import type { Errors } from '../report.ts';
import {
  controlNorm,
  differencesInSpace,
  differencesInTime,
  stateNorm,
  type Differences,
} from './differences.ts';
import { addToField } from './errorField.ts';
import { indicatorsOf, type Indicator } from './indicators.ts';
import { requireSolved, solveStage, type SolvedStage } from './solvedStage.ts';
import { halvedStage, withSteps, type Stage } from './stage.ts';
import { unseenData } from './unseenData.ts';

const SAFETY = 2;
/** Backward Euler is of first order at best. */
const SAFETY_FOR_EULER = 2.6;
/** The errors in space and in time may cancel in the cost. This share of their sizes counts even so. */
const UNCANCELLED = 0.5;
/** The cost's terms may cancel too, and by far more, since it is at a minimum. */
const SHARE_OF_TERMS = 0.03;
/** Nothing is known better than this, and an answer on exact elements is known about as well. */
const ROUNDING = 1e-13;
/** A control or a cost this far below what the state's size suggests is zero, and is measured against that instead. */
const VANISHING = 1e-7;
/** The finer solves need only some digits more than the error has. */
const QUICK_TOLERANCE = 1e-8;
const QUICK_FROM_ACCURACY = 1e-4;

export interface Estimate {
  errors: Errors;
  inSpace: Errors;
  inTime?: Errors;
  /** The size of the state's error at each node, and in time the largest. Only if it is asked for. */
  field?: Float64Array;
  /** Only while the errors are above the accuracy that the problem asks for. */
  indicators: Indicator[];
}

const KEYS = ['objective', 'control', 'state'] as const;

function eachError(of: (key: keyof Errors) => number): Errors {
  return Object.fromEntries(KEYS.map((key) => [key, of(key)])) as unknown as Errors;
}

/** The one that an accuracy bounds: of the cost and the control, or without a control of the state. */
export function worstOf(
  { objective, control, state }: Errors,
  { controls }: DiscreteProblem,
): number {
  return Math.max(Math.abs(objective), controls.nodes.length > 0 ? control : state);
}

/** Where the error changes its sign from one mesh to the next, the costs agree by chance. Their terms do not. */
function costGap(coarse: Cost, fine: Cost): number {
  const gap = fine.objective - coarse.objective;
  const ofTerms = Object.keys(fine.terms).reduce(
    (sum, key) => sum + Math.abs(fine.terms[key] - coarse.terms[key]),
    0,
  );
  return (Math.sign(gap) || 1) * Math.max(Math.abs(gap), SHARE_OF_TERMS * ofTerms);
}

/** The cost's error keeps its sign. */
function relativeErrors(
  { report }: SolvedStage,
  finer: SolvedStage,
  { on, state, control }: Differences,
  safety: number,
): Errors {
  const { system } = finer.prepared;
  const { scales } = system.discrete;
  const ones = (like: Float64Array): Float64Array => new Float64Array(like.length).fill(1);
  const stateSize = stateNorm(system, system.state);
  const usualControl =
    (scales.control * stateSize * controlNorm(on, ones(control))) / stateNorm(on, ones(state));
  const sizes = {
    objective: Math.max(
      Math.abs(finer.report.objective),
      scales.misfitWeight * (VANISHING * stateSize) ** 2,
    ),
    control: Math.max(finer.report.controlNorm, VANISHING * usualControl),
    state: stateSize,
  };
  const gaps = {
    objective: costGap(report, finer.report),
    // A region that changes with the mesh shows in the norm alone.
    control: Math.max(
      controlNorm(on, control),
      Math.abs(finer.report.controlNorm - report.controlNorm),
    ),
    state: stateNorm(on, state),
  };
  return eachError(
    (key) => gaps[key] && (safety * gaps[key]) / (sizes[key] || Math.abs(gaps[key])),
  );
}

async function compare<T>(
  solved: SolvedStage,
  { problem, geometry }: Stage,
  use: (finer: SolvedStage) => T,
): Promise<T> {
  const { accuracy = 1 } = problem.mesh ?? {};
  const solver = {
    workers: problem.solver?.workers,
    tolerance: accuracy >= QUICK_FROM_ACCURACY ? QUICK_TOLERANCE : undefined,
  };
  const finer = await solveStage({ problem: { ...problem, solver }, geometry }, undefined, solved);
  try {
    return use(requireSolved(finer));
  } finally {
    finer.prepared.release();
  }
}

export async function estimateErrors(solved: SolvedStage, withField = false): Promise<Estimate> {
  const { system } = solved.prepared;
  const { discrete } = system;
  const { formulation, space, steps } = discrete;
  const { accuracy = Infinity } = formulation.problem.mesh ?? {};
  const field = withField ? new Float64Array(space.nodeCount) : undefined;
  const unseen = unseenData(discrete);
  if (space.isExact && unseen.length === 0) {
    const errors = eachError(() => Math.max(ROUNDING, solved.report.residual));
    return { errors, inSpace: errors, field, indicators: [] };
  }

  const inTime =
    formulation.time &&
    (await compare(solved, withSteps(solved, 2 * steps.count), (finer) => {
      const differences = differencesInTime(system, finer.prepared.system);
      const safety = isCrankNicolson(formulation) ? SAFETY : SAFETY_FOR_EULER;
      if (field) addToField(field, system, differences, safety);
      return relativeErrors(solved, finer, differences, safety);
    }));
  return compare(solved, halvedStage(solved), (finer) => {
    const differences = differencesInSpace(system, finer.prepared.system);
    if (field) addToField(field, system, differences, SAFETY);
    const signed = relativeErrors(solved, finer, differences, SAFETY);
    const least = Math.max(ROUNDING, ...unseen.map(({ error }) => error));
    const inSpace = eachError((key) => Math.max(least, Math.abs(signed[key])));
    const errors = eachError((key) => {
      const [own, other] = [signed[key], inTime?.[key] ?? 0];
      return Math.max(
        least,
        Math.abs(own + other),
        UNCANCELLED * (Math.abs(own) + Math.abs(other)),
      );
    });
    if (space.controls.nodes.length === 0) errors.control = 0;
    const isMet = worstOf(errors, discrete) <= accuracy;
    const ofAnswer = isMet || space.isExact ? [] : indicatorsOf(system, differences);
    const ofData = unseen.filter(({ error }) => space.isExact || error > accuracy / 2);
    return { errors, inSpace, inTime, field, indicators: [...ofAnswer, ...ofData] };
  });
}
