// What the gallery shows, and the one experiment that is running. Both outlive its dialog.
import { create } from 'zustand';
import { DATASET_FIELD } from '../../formats/dataset.ts';
import type { Experiment } from '../../study/experiments/experiment.ts';
import { failureOf } from '../engine/outcome.ts';
import type { SketchedResult } from '../engine/studiesApi.ts';
import { Stopped, studiesWorker } from '../engine/workerClient.ts';

export type PageResults = (SketchedResult | string | undefined)[];

interface GalleryState {
  /** A paper's id, or none for the examples. */
  paper?: string;
  experiment?: Experiment;
  results: Record<string, PageResults>;
  running?: { id: string; run: number };
}

export const useGallery = create<GalleryState>(() => ({ results: {} }));

const worker = studiesWorker();

export function stopExperiment(): void {
  worker.stop();
  useGallery.setState({ running: undefined });
}

/** Carries out the runs that have no result yet, the large ones only if asked to. */
export async function runExperiment({ id, runs }: Experiment, large = false): Promise<void> {
  stopExperiment();
  const resultsNow = (): PageResults =>
    useGallery.getState().results[id] ?? runs.map(() => undefined);
  for (const [k, run] of runs.entries()) {
    if ((run.large && !large) || typeof resultsNow()[k] === 'object') continue;
    useGallery.setState({ running: { id, run: k } });
    let result: PageResults[number];
    try {
      result = await worker.call((api) => api.measure(run, document.baseURI));
    } catch (error) {
      if (error instanceof Stopped) return;
      const { field, reason } = failureOf(error);
      const advice = '. Open a failed cell in the lab, and drop the download on the page.';
      result = field === DATASET_FIELD ? reason + advice : reason;
    }
    useGallery.setState(({ results }) => ({
      results: { ...results, [id]: resultsNow().with(k, result) },
    }));
  }
  stopExperiment();
}

export function showExperiment(experiment: Experiment): void {
  useGallery.setState({ experiment });
  if (useGallery.getState().running?.id !== experiment.id) void runExperiment(experiment);
}
