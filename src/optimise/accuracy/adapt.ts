// Solve, estimate, mark, refine: until the cost and the control have the accuracy that the problem asks for.
import { discretise, type DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { isCrankNicolson } from '../../formulation/formulation.ts';
import { ProblemError } from '../../problem/errors.ts';
import { isMesh } from '../../problem/geometry.ts';
import type { Observer } from '../../solvers/progress.ts';
import type { MeshRecord } from '../report.ts';
import { estimateErrors, worstOf, type Estimate } from './estimate.ts';
import { markCells, markSingularities } from './marking.ts';
import { isSolved, requireSolved, solveStage, type SolvedStage } from './solvedStage.ts';
import {
  bisectedStage,
  describeElements,
  halvedStage,
  refinesLocally,
  withSteps,
  type Stage,
} from './stage.ts';
import { unseenData } from './unseenData.ts';

/** The nodes of the finer solve behind an estimate: of one step by dimension, and over all steps. Past these, memory or patience runs out. */
const MOST_NODES = { ofOneStep: [0, 1.2e7, 1.5e6, 7e5], inTime: 1e7 };
const MOST_STEPS = 50_000;
const MOST_MESHES = 50;
/** Refining for the data alone leaves room to grow by about this factor. */
const ROOM_FOR_DATA = 6;
/** A mesh or a number of steps that could grow by less than this factor is not worth a solve. */
const LEAST_GROWTH = 1.3;
/** From one mesh to the next the cells, by dimension, and the steps grow by these factors at most. */
const MOST_GROWTH = [0, 8, 4, 4];
const MOST_STEP_GROWTH = 4;
/** A new mesh aims this much below the accuracy. */
const MARGIN = 1.4;
/** Space or time is left as it is while the other's error is this many times its own. */
const IMBALANCE = 6;
/** When the error's rate shows that the accuracy is out of reach. */
const RATE = {
  /** The rate is judged from so many unknowns on, */
  unknowns: 100_000,
  /** against a mesh with this many times fewer. */
  growth: 8,
  /** An error above this has no rate yet, */
  unresolved: 0.5,
  /** unless so many meshes have been tried. */
  meshes: 6,
  /** The rate is too slow if the accuracy would take this many times the room that is left. */
  excess: 1000,
};

export interface Adapting extends Observer {
  /** A mesh has been solved on, and its error estimated. */
  onMesh?(solved: SolvedStage, record: MeshRecord): void;
  /** Whether the estimates come with their fields. */
  withField?: boolean;
}

export interface Adapted extends SolvedStage {
  estimate?: Estimate;
}

const TOO_LARGE = 'a finer mesh would be too large';
const clamp = (value: number, most: number): number =>
  Math.min(Math.max(value, LEAST_GROWTH), most);
const brief = (value: number): string => Number(value.toPrecision(2)).toExponential();

/** How many times over the nodes of the finer solve could grow. Below 1 it is too large already. */
export function roomToEstimate({ space, nodeCount, formulation }: DiscreteProblem): number {
  const { dimension } = space;
  const ofOneStep = MOST_NODES.ofOneStep[dimension] / space.nodeCount;
  return (
    Math.min(ofOneStep, formulation.time ? MOST_NODES.inTime / nodeCount : Infinity) /
    2 ** dimension
  );
}

/** Refines where the data jump or are missed. That takes many rounds, but no solve. Nothing is returned if there is no need. */
function resolveData(solved: SolvedStage, accuracy: number): Stage | undefined {
  let stage: Stage | undefined;
  let { discrete } = solved.prepared.system;
  for (
    let round = 0;
    round < MOST_MESHES &&
    refinesLocally(solved.geometry) &&
    roomToEstimate(discrete) > ROOM_FOR_DATA;
    round++
  ) {
    const wanting = unseenData(discrete).filter(
      ({ error, doubt }) => error > accuracy / 2 || doubt > accuracy,
    );
    const { dimension } = discrete.space;
    const depths =
      wanting[0] &&
      Int8Array.from(wanting[0].isRough, (_, cell) =>
        wanting.some(({ isRough }) => isRough[cell]) ? dimension : 0,
      );
    if (!depths?.some(Boolean)) break;
    stage = bisectedStage(stage ?? solved, depths);
    discrete = discretise(stage.problem, stage.geometry);
  }
  return stage;
}

/** The next stage, or why there is none. */
function nextStage(
  solved: SolvedStage,
  { inSpace, inTime, indicators }: Estimate,
  accuracy: number,
): Stage | string {
  const { discrete } = solved.prepared.system;
  const { formulation, space, steps } = discrete;
  const { dimension } = space;
  const [ofSpace, ofTime] = [inSpace, inTime].map((errors) =>
    errors ? worstOf(errors, discrete) : 0,
  );
  /** Each may take half of the accuracy, and what the other leaves. */
  const excess = (own: number, other: number): number =>
    IMBALANCE * own < other ? 0 : own / (accuracy - Math.min(other, accuracy / 2));
  const [spaceExcess, timeExcess] = [excess(ofSpace, ofTime), excess(ofTime, ofSpace)];
  let room = roomToEstimate(discrete);
  let stage: Stage = solved;

  if (timeExcess > 1 || timeExcess > spaceExcess) {
    const order = isCrankNicolson(formulation) ? 2 : 1;
    const most = Math.min(
      MOST_STEP_GROWTH,
      MOST_STEPS / steps.count,
      spaceExcess > 1 ? Math.sqrt(room) : room,
    );
    if (most >= LEAST_GROWTH) {
      const growth = clamp((MARGIN * timeExcess) ** (1 / order), most);
      stage = withSteps(stage, Math.ceil(growth * steps.count));
      room /= growth;
    }
  }
  const unchanged = (reason: string): Stage | string => (stage === solved ? reason : stage);
  if (spaceExcess <= 1 && timeExcess > spaceExcess) return unchanged(TOO_LARGE);
  if (!refinesLocally(stage.geometry))
    return room >= 2 ** dimension ? halvedStage(stage) : unchanged(TOO_LARGE);
  if (room < LEAST_GROWTH) return unchanged(TOO_LARGE);
  const order = formulation.control.cellwise ? 1 : (formulation.problem.mesh?.degree ?? 1) + 1;
  const fineness = (MARGIN * Math.max(1, spaceExcess)) ** (1 / order);
  const aim = { dimension, fineness, growth: Math.min(MOST_GROWTH[dimension], room) };
  const depths = markCells(indicators, aim);
  if (!depths) return unchanged('what is left of the error is rounding');
  return bisectedStage(
    stage,
    depths,
    isMesh(stage.geometry) ? markSingularities(indicators, stage.geometry, aim) : undefined,
  );
}

function isHopeless(meshes: MeshRecord[], discrete: DiscreteProblem, accuracy: number): boolean {
  if (meshes.length >= MOST_MESHES) return true;
  const last = meshes.at(-1)!;
  const early = meshes.findLast(({ unknowns }) => RATE.growth * unknowns <= last.unknowns);
  if (!early || last.unknowns < RATE.unknowns) return false;
  const [before, now] = [early, last].map(({ error }) => worstOf(error, discrete));
  if (now > RATE.unresolved && meshes.length < RATE.meshes) return false;
  const rate = Math.log(before / now) / Math.log(last.unknowns / early.unknowns);
  return now / accuracy > (RATE.excess * roomToEstimate(discrete)) ** rate;
}

function recordOf(
  { report: { nodes, unknowns, objective }, problem }: SolvedStage,
  { errors }: Estimate,
): MeshRecord {
  return {
    nodes,
    unknowns,
    ...(problem.time && { timeSteps: problem.time.steps }),
    objective,
    error: errors,
  };
}

/** Goes on from a solved stage, which is released unless it is the answer. If the accuracy is out of reach, the report says why. */
export async function adapt(first: SolvedStage, observer: Adapting = {}): Promise<Adapted> {
  const accuracy = first.problem.mesh!.accuracy!;
  const meshes: MeshRecord[] = [];
  const elements = describeElements(first);
  if (!isSolved(first)) return { ...first, report: { ...first.report, elements } };
  let best: Adapted = first;
  let obstacle: string | undefined;
  for (let solved = first; !obstacle;) {
    try {
      const forData = meshes.length === 0 && resolveData(first, accuracy);
      if (forData) solved = await solveStage(forData, observer);
      const estimate = await estimateErrors(requireSolved(solved), observer.withField);
      if (solved !== first) best.prepared.release();
      best = { ...solved, estimate };
      meshes.push(recordOf(solved, estimate));
      observer.onMesh?.(solved, meshes.at(-1)!);
      const { discrete } = solved.prepared.system;
      if (worstOf(estimate.errors, discrete) <= accuracy) break;
      const next = isHopeless(meshes, discrete, accuracy)
        ? 'the error falls too slowly to get there within the memory, as it does where the answer is singular'
        : nextStage(solved, estimate, accuracy);
      if (typeof next === 'string') obstacle = next;
      else solved = await solveStage(next, observer, solved);
    } catch (error) {
      if (solved.prepared !== best.prepared) solved.prepared.release();
      if (!(error instanceof ProblemError)) {
        best.prepared.release();
        throw error;
      }
      obstacle = `on a finer mesh, ${error.message.replace(/\.$/, '')}`;
    }
  }
  const error = best.estimate?.errors;
  const report = { ...best.report, ...(error && { error }), elements, meshes };
  if (!obstacle) return { ...best, report };
  const reached = error
    ? `The estimated error is ${brief(error.objective)} in the cost, ${brief(error.control)} in the control and ${brief(error.state)} in the state.`
    : 'The error is not known.';
  const warning = `Not converged: the accuracy ${brief(accuracy)} is out of reach, since ${obstacle}. ${reached}`;
  return {
    ...best,
    report: { ...report, converged: false, warnings: [...report.warnings, warning] },
  };
}
