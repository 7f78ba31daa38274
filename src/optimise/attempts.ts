// Solves by the method that the problem names, and by no other. Under "auto" it watches the method, and
// changes to a sturdier one that fits the memory as soon as it stalls, breaks down or misses the tolerance.
import type { AnyModel } from '../discretise/discreteProblem.ts';
import type { SolverChoice } from '../problem/problem.ts';
import { Breakdown } from '../solvers/breakdown.ts';
import { Ladder } from './ladder.ts';
import { chooseSettings } from '../solvers/methods/settings.ts';
import { meshToStartFrom, prolongSets } from './nesting.ts';
import type { Sets } from './newton.ts';
import { PreparedSolve } from './preparedSolve.ts';
import type { Moment, Observer } from '../solvers/progress.ts';
import type { Abandoned, Level } from './report.ts';
import type { Search } from './search.ts';
import { StallWatch } from './stallWatch.ts';
import { abandonedIterations } from './summary.ts';

export interface Searched {
  prepared: PreparedSolve;
  search: Search;
}

class Stalled extends Error {}

/**
 * `kept` is a set-up that has served before, and is adjusted to this beta. Its answer is not judged here,
 * which keeps a slider quick.
 */
export async function searchModel(
  model: AnyModel,
  beta: number,
  choice: SolverChoice | undefined,
  observer: Observer = {},
  kept?: PreparedSolve,
): Promise<Searched> {
  let settings = kept?.settings ?? chooseSettings(choice, model);
  const ladder = new Ladder(model, choice, settings);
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
      onIteration(event) {
        const onward = counted(event);
        observer.onIteration?.(onward);
        watch.note(event.step, event.residual);
        if (ladder.isWorthClimbing(watch)) throw new Stalled();
      },
    };

    let reason: string;
    try {
      prepared ??= await PreparedSolve.prepare(model, beta, settings, observer);
      const start = await startFromCoarser(model, prepared, choice);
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

/** The nested approach: with state bounds, the sets of the answer on a coarser mesh. */
async function startFromCoarser(
  fine: AnyModel,
  { system, settings: { nested } }: PreparedSolve,
  choice?: SolverChoice,
): Promise<{ sets: Sets; levels: Level[] } | undefined> {
  const model = meshToStartFrom(fine, nested);
  if (!model) return undefined;
  const fewer = typeof nested === 'number' ? nested - 1 : nested;
  const { prepared, search } = await searchModel(model, system.beta, { ...choice, nested: fewer });
  const sets = prolongSets(prepared.system, search.active, system);
  prepared.release();
  const level = {
    nodes: model.nodeCount / model.components,
    outerIterations: search.steps,
    iterations: search.iterations + abandonedIterations(search),
    corrections: search.corrections,
  };
  return { sets, levels: [...(search.levels ?? []), level] };
}
