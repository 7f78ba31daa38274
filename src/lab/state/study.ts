// A study runs in a pool of workers, fills in as it goes, and outlives its tab. Once finished, it is kept with its problem.
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { messageOf } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { runPool, type Job } from '../engine/pool.ts';
import { Stopped } from '../engine/workerClient.ts';
import { useDocument } from './document.ts';
import { problemFingerprint, readStudy, saveStudy } from './savedStudies.ts';
import { currentGeometry } from './scene.ts';

export interface StudyState<Options, Result> {
  options: Options;
  status: 'idle' | 'running' | 'stopped' | 'done';
  /** What the result is about; null if that was the problem before some change. */
  problem?: Problem | null;
  result?: Result;
  /** The first thing that went wrong. */
  failure?: string;
}

export interface StudyContext<Options, Result> {
  problem: Problem;
  geometry: Geometry;
  options: Options;
  update(change: (result: Result) => Result): void;
  /** Wraps a job whose failure ends only itself. */
  guarded(job: Job, onFailure?: (reason: string) => void): Job;
}

export interface Study<Options, Result> {
  useStore: UseBoundStore<StoreApi<StudyState<Options, Result>>>;
  setOptions(change: Partial<Options>): void;
  run(): Promise<void>;
  stop(): void;
}

export function defineStudy<Options, Result>(
  name: string,
  defaults: Options,
  plan: (context: StudyContext<Options, Result>) => {
    result: Result;
    jobs: Job[];
    workers: number;
  },
): Study<Options, Result> {
  const useStore = create<StudyState<Options, Result>>(() => ({
    options: defaults,
    status: 'idle',
  }));
  let running: AbortController | undefined;

  /** Shows what was kept for the open problem. */
  async function restore(): Promise<void> {
    const { id } = useDocument.getState();
    const saved = await readStudy<Options, Result>(id, name);
    const { id: now, problem } = useDocument.getState();
    if (!saved || now !== id || useStore.getState().status !== 'idle') return;
    const { fingerprint, ...shown } = saved;
    useStore.setState({
      ...shown,
      status: 'done',
      problem: fingerprint === problemFingerprint(problem) ? problem : null,
    });
  }

  void restore();
  useDocument.subscribe(({ id }, before) => {
    if (id === before.id) return;
    running?.abort();
    useStore.setState({
      status: 'idle',
      problem: undefined,
      result: undefined,
      failure: undefined,
    });
    void restore();
  });

  async function run(): Promise<void> {
    const geometry = currentGeometry();
    if (!geometry) return useStore.setState({ failure: 'The domain is not ready.' });
    running?.abort();
    const { signal } = (running = new AbortController());
    const { id, problem } = useDocument.getState();
    const update: StudyContext<Options, Result>['update'] = (change) => {
      if (!signal.aborted) useStore.setState(({ result }) => ({ result: change(result!) }));
    };
    const fail = (error: unknown): void =>
      useStore.setState(({ failure }) => ({ failure: failure ?? messageOf(error) }));
    const guarded: StudyContext<Options, Result>['guarded'] = (job, onFailure) => (engine) =>
      job(engine).catch((error: unknown) => {
        if (error instanceof Stopped) return;
        fail(error);
        onFailure?.(messageOf(error));
      });

    useStore.setState({ failure: undefined });
    try {
      const { result, jobs, workers } = plan({
        problem,
        geometry,
        options: useStore.getState().options,
        update,
        guarded,
      });
      useStore.setState({ status: 'running', problem, result });
      await runPool(jobs, workers, signal);
      if (signal.aborted) return;
      const { options, result: finished, failure } = useStore.getState();
      await saveStudy(id, name, {
        options,
        result: finished,
        failure,
        fingerprint: problemFingerprint(problem),
      });
      if (!signal.aborted) useStore.setState({ status: 'done' });
    } catch (error) {
      fail(error);
    }
  }

  return {
    useStore,
    run,
    setOptions: (change) =>
      useStore.setState(({ options }) => ({ options: { ...options, ...change } })),
    stop() {
      running?.abort();
      useStore.setState({ status: 'stopped' });
    },
  };
}
