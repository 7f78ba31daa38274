// One solve at a time, always of the newest problem, so an older answer never replaces a newer one.
import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Cost } from '../../optimise/cost.ts';
import type { Errors, MeshRecord, Report } from '../../optimise/report.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Domain, Problem } from '../../problem/problem.ts';
import type { Frame } from '../../results/frames.ts';
import type { Interfaces } from '../../results/interfaces.ts';
import type { Phase } from '../../solvers/progress.ts';
import { keepDomain } from '../engine/keptDomain.ts';
import { failureOf, type Failure } from '../engine/outcome.ts';
import type {
  JumpRecord,
  MeshNews,
  NewtonRecord,
  ResidualPoint,
  SolveNews,
  StepRecord,
} from '../engine/solveNews.ts';
import { engineWorker, Stopped } from '../engine/workerClient.ts';
import { useDocument, useProblem } from './document.ts';
import { withErrorField } from './errorFrames.ts';
import { paced } from './paced.ts';
import { currentGeometry, useScene } from './scene.ts';
import { frameAt, useTime } from './time.ts';

/** A solve that has run for longer than this is ended for a newer one; a shorter one may finish. */
const PATIENCE_MILLISECONDS = 600;
/** While a slider moves, the adjoint and the true residual wait for it to rest this long. */
const REST_MILLISECONDS = 120;

export interface Shown {
  problem: Problem;
  geometry: Geometry;
  frame: Frame;
  /** These three come as the solve ends, in this order. */
  cost?: Cost;
  report?: Report;
  uncontrolled?: number | null;
  errors?: Errors;
  /** Why there are no errors: it would take long, or it failed. */
  unestimated?: 'large' | Failure;
}

interface SolverState {
  live: boolean;
  /** Set while a solve runs. */
  phase?: Phase | 'refining';
  cancelled: boolean;
  failure?: Failure;
  points: ResidualPoint[];
  steps: StepRecord[];
  newton: NewtonRecord[];
  /** On the way to an accuracy. */
  meshes: MeshRecord[];
  shown?: Shown;
  /** A flow without its control. It stays until the next one has been solved for. */
  idle?: Frame;
  /** An active-set step to look at instead of the answer. */
  step?: number;
  /** FETI-DP's subdomains and the jumps between them, and an iteration to look at instead of the last. */
  split?: { domain: Domain; interfaces: Interfaces; jumps: JumpRecord[] };
  iteration?: number;
  /** The worker still holds the shown answer, and can be asked about it. */
  held: boolean;
}

export const useSolver = create<SolverState>(() => ({
  live: true,
  cancelled: false,
  points: [],
  steps: [],
  newton: [],
  meshes: [],
  held: false,
}));

export const engine = engineWorker();

let wanted: { afresh: boolean } | undefined;
let runningSince: number | undefined;
let impatience: number | undefined;
/** Ends the rest before a finish early. */
let wake: (() => void) | undefined;

export function sameMathematics(a: Problem, b: Problem): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof Problem)[];
  return keys.every((key) => key === 'title' || a[key] === b[key]);
}

export function useStale(): boolean {
  const problem = useProblem();
  return useSolver(({ shown }) => shown !== undefined && !sameMathematics(shown.problem, problem));
}

/** The answer or the active-set step that is being looked at, at the time that is. */
export function useShownFrame(): Frame | undefined {
  const frame = useSolver(
    ({ steps, step, shown }) => steps.find((record) => record.step === step)?.frame ?? shown?.frame,
  );
  return useTime(({ share }) => frame && frameAt(frame, share));
}

/** Whether profiles and exports can be had for the open problem. */
export function useAnswerHeld(): boolean {
  const stale = useStale();
  return useSolver(({ held }) => held) && !stale;
}

export function solve(afresh = false): void {
  wanted = { afresh };
  if (runningSince !== undefined)
    useSolver.setState(({ phase }) => ({ phase: phase ?? 'ordering', held: false }));
  wake?.();
  if (runningSince === undefined) return void drain();
  clearTimeout(impatience);
  impatience = window.setTimeout(
    () => engine.stop(),
    runningSince + PATIENCE_MILLISECONDS - performance.now(),
  );
}

export function cancel(): void {
  wanted = undefined;
  engine.stop();
  useSolver.setState({ phase: undefined, cancelled: true, held: false });
}

export function setLive(live: boolean): void {
  useSolver.setState({ live });
  if (live) solve();
}

async function drain(): Promise<void> {
  for (let geometry = currentGeometry(); wanted && geometry; geometry = currentGeometry()) {
    const { afresh } = wanted;
    wanted = undefined;
    runningSince = performance.now();
    try {
      await solveOnce(useDocument.getState().problem, geometry, afresh);
    } catch (error) {
      if (!(error instanceof Stopped) && !wanted) useSolver.setState({ failure: failureOf(error) });
    }
    clearTimeout(impatience);
  }
  runningSince = undefined;
  useSolver.setState({ phase: undefined });
}

/** Gathers a solve's news, and shows it no faster than the page can draw it. */
function follow(
  problem: Problem,
  geometry: Geometry,
): { hear(news: SolveNews): void; end(): void } {
  let [points, steps]: [ResidualPoint[], StepRecord[]] = [[], []];
  let newton: NewtonRecord[] = [];
  let split: SolverState['split'];
  const { id } = useDocument.getState();
  let unshown: Partial<SolverState> = {};
  let listening = true;
  const show = (): void => {
    useSolver.setState(unshown);
    unshown = {};
  };
  const showing = paced(show);
  return {
    hear(news) {
      if (!listening) return;
      [points, steps] = [points.concat(news.points), steps.concat(news.steps)];
      newton = newton.concat(news.newton);
      if (news.interfaces)
        split = { domain: problem.domain, interfaces: news.interfaces, jumps: [] };
      if (split && news.jumps.length > 0)
        split = { ...split, jumps: split.jumps.concat(news.jumps) };
      // The last solve's chart stays until there is something to put in its place.
      if (points.length + steps.length > 0)
        unshown = { ...unshown, points, steps, newton, split, failure: undefined };
      if (news.frame) unshown.shown = { problem, geometry, frame: news.frame };
      unshown.phase = news.phase;
      showing.request();
    },
    end() {
      listening = false;
      showing.cancel();
      delete unshown.phase;
      if (useDocument.getState().id === id) show();
    },
  };
}

async function solveOnce(problem: Problem, geometry: Geometry, afresh: boolean): Promise<void> {
  useSolver.setState({
    phase: 'ordering',
    cancelled: false,
    held: false,
    step: undefined,
    iteration: undefined,
  });
  const { hear, end } = follow(problem, geometry);
  const { frame, cost, adjusted } = await engine
    .call((api) =>
      api.update(keepDomain(api, problem, geometry), afresh, proxy(hear), useTime.getState().share),
    )
    .finally(end);
  useSolver.setState({ shown: { problem, geometry, frame, cost }, phase: 'checking' });

  const refines = problem.mesh?.accuracy !== undefined;
  const rests = adjusted || refines;
  if (rests && !wanted) {
    await new Promise<void>((resolve) => setTimeout((wake = resolve), REST_MILLISECONDS));
  }
  if ((rests && wanted) || useSolver.getState().cancelled) return;
  useSolver.setState({ meshes: [], ...(refines && { phase: 'refining' }) });
  let listening = true;
  const hearMesh = ({ record, frame: own }: MeshNews): void => {
    if (listening)
      useSolver.setState(({ meshes }) => ({
        meshes: [...meshes, record],
        shown: { problem, geometry, frame: own },
      }));
  };
  const { estimated, ...finished } = await engine
    .call((api) => api.finish(proxy(hearMesh), useTime.getState().share))
    .finally(() => (listening = false));
  const { report } = finished;
  useSolver.setState({
    shown: {
      problem,
      geometry,
      ...finished,
      ...(estimated && {
        errors: estimated.errors,
        frame: withErrorField(finished.frame, estimated.field),
      }),
    },
    meshes: report.meshes ?? [],
    held: !wanted,
    phase: wanted && 'checking',
  });
  if (wanted) return;
  // A second solve, which must neither hold the answer back nor spoil it by failing.
  const idle = await engine
    .call((api) => api.uncontrolled())
    .catch((error: unknown) => {
      if (error instanceof ProblemError) return null;
      throw error;
    });
  useSolver.setState(({ shown }) =>
    shown?.report === report
      ? { shown: { ...shown, uncontrolled: idle && idle.objective }, idle: idle?.frame }
      : {},
  );
}

export function startSolver(): void {
  useDocument.subscribe(({ id, problem }, before) => {
    if (sameMathematics(problem, before.problem)) return;
    if (id !== before.id) {
      if (runningSince !== undefined) engine.stop();
      useTime.setState({ share: 1, playing: false });
      useSolver.setState({
        shown: undefined,
        idle: undefined,
        points: [],
        steps: [],
        newton: [],
        meshes: [],
        split: undefined,
        failure: undefined,
        held: false,
      });
    }
    if (useSolver.getState().live || id !== before.id) solve();
    else useSolver.setState({ failure: undefined });
  });
  void import('./estimate.ts').then(({ startEstimates }) => startEstimates());
  // A wanted solve waits for its graph or mesh.
  useScene.subscribe(() => wanted && runningSince === undefined && void drain());
  solve();
}
