import { nearest, ProblemError, quote } from '../../problem/errors.ts';
import { COLLECTIONS } from './collections.ts';
import type { Experiment, Paper } from './experiment.ts';
import { FETI_DP_PAPER } from './fetiDp.ts';
import { GRAPHS_PAPER } from './graphs.ts';
import { HEAT_PAPER } from './heat.ts';
import { STATE_BOUNDS_PAPER } from './stateBounds/index.ts';

export const PAPERS: Paper[] = [
  GRAPHS_PAPER,
  HEAT_PAPER,
  STATE_BOUNDS_PAPER,
  FETI_DP_PAPER,
  ...COLLECTIONS,
];

export const EXPERIMENTS: Experiment[] = PAPERS.flatMap(({ experiments }) => experiments);

export function paperOf(experiment: Experiment): Paper {
  return PAPERS.find(({ experiments }) => experiments.includes(experiment))!;
}

/** One experiment by its id, or all of a paper's by the paper's id. */
export function findExperiments(name: string): Experiment[] {
  const wanted = name.toLowerCase();
  const found = EXPERIMENTS.filter((one) => one.id === wanted || paperOf(one).id === wanted);
  if (found.length > 0) return found;
  const known = [...PAPERS, ...EXPERIMENTS].map(({ id }) => id);
  throw new ProblemError(
    '',
    `there is no experiment ${quote(name)}; the nearest is "${nearest(name, known)}".`,
  );
}
