// What the worker for suggested controls and the gallery offers.
import { buildMesh } from '../../problem/buildMesh.ts';
import type { Geometry } from '../../problem/geometry.ts';
import { isMeshDomain, type Problem } from '../../problem/problem.ts';
import type { Run } from '../../study/experiments/experiment.ts';
import { measureRun, type Measured } from '../../study/experiments/measure.ts';
import { suggestControls } from '../../study/suggest/suggest.ts';
import type { Suggestion, SuggestOptions } from '../../study/suggest/suggestion.ts';
import type { Sketch } from '../gallery/flatten.ts';
import { sketchOf } from '../gallery/sketch.ts';
import { domainApi } from './domainApi.ts';
import { attempt, attemptWithNews, type Outcome } from './outcome.ts';

const PROGRESS_MILLISECONDS = 200;

export type SuggestNews = { suggestion: Suggestion } | { share: number };

export interface SketchedResult extends Measured {
  sketches: Sketch[];
}

async function measureAndSketch(run: Run, geometry: Geometry): Promise<SketchedResult> {
  const views = (run.measure?.kind === 'solve' && run.measure.views) || [];
  let sketches: Sketch[] = [];
  const measured = await measureRun(run, geometry, (solved) => {
    sketches = views.map((view) => sketchOf(solved, view));
  });
  return { ...measured, sketches };
}

export const studiesApi = {
  async measure(run: Run, pageUrl: string): Promise<Outcome<SketchedResult>> {
    const { domain } = run.problem;
    const built: Outcome<Geometry> = isMeshDomain(domain)
      ? await attempt(() => buildMesh(domain))
      : await domainApi.build(domain, pageUrl);
    return 'value' in built ? attempt(() => measureAndSketch(run, built.value)) : built;
  },

  suggest: (
    problem: Problem,
    geometry: Geometry,
    options: SuggestOptions,
    listener: (news: SuggestNews) => unknown,
  ) =>
    attemptWithNews(listener, (send) => {
      let due = 0;
      return suggestControls(problem, geometry, options, {
        onSuggestion: (suggestion) => send({ suggestion }),
        onProgress(done, candidates) {
          if (performance.now() < due) return;
          send({ share: done / candidates });
          due = performance.now() + PROGRESS_MILLISECONDS;
        },
      });
    }),
};

export type StudiesApi = typeof studiesApi;
