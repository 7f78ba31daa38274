// Solves by the method that the problem names, and by no other. Under "auto" it watches the method, and
// changes to a sturdier one that fits the memory as soon as it stalls, breaks down or misses the tolerance.
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import { ProblemError } from '../problem/errors.ts';
import { Breakdown } from '../solvers/breakdown.ts';
import { chooseSettings } from '../solvers/methods/settings.ts';
import type { Moment, Observer } from '../solvers/progress.ts';
import { Ladder } from './ladder.ts';
import { problemToStartFrom, prolongAnswer, prolongSets } from './nesting.ts';
import { PreparedSolve } from './preparedSolve.ts';
import type { Abandoned, Level } from './report.ts';
import type { Search } from './search.ts';
import { StallWatch } from './stallWatch.ts';
import type { Sets } from './stateBounds.ts';
import { abandonedIterations } from './summary.ts';

export interface Searched {
  prepared: PreparedSolve;
  search: Search;
}

class Stalled extends Error {}

export interface Head {
  /** A set-up that has served before, and is adjusted to this problem. Its answer is not judged here, which keeps a slider quick. */
  kept?: PreparedSolve;
  /** The sets for that one to start from. */
  sets?: Partial<Sets>;
  /** The answer to the same problem, on the mesh that this one was refined from or with fewer time steps. */
  coarser?: Searched;
}

export async function searchProblem(
  discrete: DiscreteProblem,
  observer: Observer = {},
  { kept, sets, coarser }: Head = {},
): Promise<Searched> {
  const choice = discrete.formulation.problem.solver;
  let settings = kept?.settings ?? chooseSettings(choice, discrete);
  const ladder = new Ladder(discrete, choice, settings);
  const abandoned: Abandoned[] = [];
  const done = { iteration: 0, step: 0 };

  for (let prepared = kept; ; prepared = undefined) {
    const before = { ...done };
    const watch = new StallWatch(settings.ownTolerance ?? settings.tolerance);
    /** Counts on from the methods before, so that an onlooker sees one solve. */
    const counted = <Event extends Moment>(event: Event): Event => {
      done.iteration = before.iteration + event.iteration;
      done.step = before.step + event.step;
      return { ...event, ...done };
    };
    const watcher: Observer = {
      ...observer,
      onStep(event) {
        const onward = counted(event);
        observer.onStep?.(onward);
      },
      onNewtonStep: (event) => observer.onNewtonStep?.(counted(event)),
      onIteration(event) {
        const onward = counted(event);
        observer.onIteration?.(onward);
        watch.note(event.step, event.residual);
        if (ladder.isWorthClimbing(watch)) throw new Stalled();
      },
    };

    let reason: string;
    try {
      prepared ??= await PreparedSolve.prepare(discrete, settings, observer);
      let start: Start | undefined = sets && prepared === kept ? { sets } : undefined;
      start ??= coarser ? startFromAnswer(prepared, coarser) : await startFromCoarser(prepared);
      const search = await prepared.search(watcher, start?.sets);
      search.levels = start?.levels;
      search.abandoned = abandoned;
      const isJudged = ladder.hasRungs && prepared !== kept;
      const fails = search.failure || (isJudged && !prepared.judge(search).met);
      if (!fails || !ladder.next()) return { prepared, search };
      reason = 'missed the tolerance';
    } catch (error) {
      if (!(error instanceof Stalled || error instanceof Breakdown) || !ladder.next()) {
        prepared?.release();
        throw error;
      }
      reason = error instanceof Stalled ? 'converged too slowly' : 'broke down';
    }
    prepared?.release();
    abandoned.push({
      method: settings.method.id,
      iterations: done.iteration - before.iteration,
      reason,
    });
    settings = ladder.climb();
  }
}

interface Start {
  sets: Partial<Sets>;
  levels?: Level[];
}

function startFromAnswer(
  { system, isReusable }: PreparedSolve,
  { prepared, search }: Searched,
): Start {
  // A method on other threads has unknowns of its own.
  if (isReusable) system.startFrom(prolongAnswer(prepared.system, system));
  return { sets: prolongSets(prepared.system, search.branches, system) };
}

/** The nested approach: the sets of the answer on a coarser mesh. */
async function startFromCoarser({ system }: PreparedSolve): Promise<Start | undefined> {
  const searched = await searchCoarser(system.discrete);
  if (!searched) return undefined;
  const { prepared, search } = searched;
  const { space } = prepared.system.discrete;
  const sets = prolongSets(prepared.system, search.branches, system);
  prepared.release();
  const level = {
    nodes: space.fieldNodes / space.components,
    outerIterations: search.steps,
    iterations: search.iterations + abandonedIterations(search),
    corrections: search.corrections,
  };
  return { sets, levels: [...(search.levels ?? []), level] };
}

async function searchCoarser(fine: DiscreteProblem): Promise<Searched | undefined> {
  try {
    const coarse = problemToStartFrom(fine);
    return coarse && (await searchProblem(coarse));
  } catch (error) {
    // The problem may not fit the coarser mesh: a small region may hold no cell of it, and a box loses its columns.
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}
