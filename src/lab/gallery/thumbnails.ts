// Thumbnails are solved for when first shown, one after another, and kept while the page lives.
import { create } from 'zustand';
import type { Problem } from '../../problem/problem.ts';
import type { View } from '../../study/experiments/experiment.ts';
import { studiesWorker } from '../engine/workerClient.ts';
import type { Sketch } from './flatten.ts';

/** By dimension. */
const BOX_CELLS = [0, 0, 32, 10];

/** Null where there is none, as without a dataset. */
export const useThumbnails = create<Record<string, Sketch | null>>(() => ({}));

const worker = studiesWorker();
const wanted = new Set<string>();
let working = false;

/** A key that holds the request: the same problem at a size that is solved at once. */
export function thumbnailKey(problem: Problem, field: View['field']): string {
  const { domain } = problem;
  const small: Problem = { ...problem, title: undefined, solver: { tolerance: 1e-4 } };
  if (domain.kind === 'box')
    small.domain = { ...domain, cells: domain.cells.map(() => BOX_CELLS[domain.cells.length]) };
  else if (problem.mesh?.intervals) small.mesh = { intervals: domain.kind === 'dataset' ? 1 : 8 };
  return JSON.stringify([small, field]);
}

/** Returns a function that withdraws the request. */
export function requestThumbnail(key: string): () => void {
  if (!(key in useThumbnails.getState())) wanted.add(key);
  if (!working) void drain();
  return () => void wanted.delete(key);
}

async function drain(): Promise<void> {
  working = true;
  while (wanted.size > 0) {
    // Laying out Facebook takes longest, and must not hold up the rest.
    const key = [...wanted].find((one) => !one.includes('facebook')) ?? [...wanted][0];
    const [problem, field] = JSON.parse(key) as [Problem, View['field']];
    const measure = { kind: 'solve' as const, views: [{ label: '', field }] };
    const sketch = await worker
      .call((api) => api.measure({ name: '', problem, measure, entries: [] }, document.baseURI))
      .then(({ sketches }) => sketches[0])
      .catch(() => null);
    wanted.delete(key);
    useThumbnails.setState({ [key]: sketch });
  }
  worker.stop();
  working = false;
}
