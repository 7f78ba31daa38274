// What a solving worker offers.
import { writeZip } from '../../formats/archive.ts';
import { encodePieces } from '../../formats/text.ts';
import { compile } from '../../formulation/compile.ts';
import { solveForReport } from '../../optimise/solve.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Domain, Problem } from '../../problem/problem.ts';
import { systemFiles } from '../../results/exportSystem.ts';
import { fieldsFile, type FieldFormat } from '../../results/fieldFiles.ts';
import { draftFrame, fullFrame, sampledSizes } from '../../results/frames.ts';
import { profilesAlong, type Track } from '../../results/profiles.ts';
import { race, type RacePoint } from '../../study/compare.ts';
import { convergence, type ConvergenceLevel } from '../../study/convergence.ts';
import { LiveSolver } from '../../study/liveSolver.ts';
import { sparsityOf } from '../../study/sparsity.ts';
import { spectrum, type SpectrumOf } from '../../study/spectrum.ts';
import { tradeOff, type TradeOffPoint } from '../../study/tradeOff.ts';
import { petscArchive, takeAnswer } from './cluster.ts';
import { estimateFor } from './estimating.ts';
import type { Positions } from './layout.ts';
import { attempt, attemptWithNews } from './outcome.ts';
import { NEWS_MILLISECONDS, NewsDesk, type MeshNews, type SolveNews } from './solveNews.ts';

type Listener<News> = (news: News) => unknown;

const live = new LiveSolver();
let kept: { domain: Domain; geometry: Geometry };

export const engineApi = {
  /** The domain of the updates that follow. A large one takes too long to send with each. */
  keep({ domain }: Problem, geometry: Geometry): void {
    kept = { domain, geometry };
  },

  /** `share` is the place in the time horizon that is being looked at. */
  update: (
    rest: Omit<Problem, 'domain'>,
    afresh: boolean,
    listener: Listener<SolveNews>,
    share = 1,
  ) =>
    attemptWithNews(listener, async (send) => {
      const { domain, geometry } = kept;
      const problem = { ...rest, domain };
      const desk = new NewsDesk(send, share, compile(problem));
      if (afresh) live.forget();
      const answer = await live.update(problem, geometry, desk.observer());
      desk.close();
      return { frame: draftFrame(answer, share), cost: live.cost(), adjusted: answer.adjusted };
    }),

  /** With an accuracy, the listener hears of each mesh. */
  finish: (listener: Listener<MeshNews>, share?: number) =>
    attemptWithNews(listener, async (send) => {
      const report = await live.finish({
        withField: true,
        onMesh: (solved, record) => send({ record, frame: draftFrame(solved, share) }),
      });
      const { answer, errorField } = live;
      const estimated = errorField && {
        errors: report.error!,
        field: sampledSizes(answer.prepared.system, errorField),
      };
      return { report, cost: live.cost(), frame: fullFrame(answer, share), estimated };
    }),

  estimate: (problem: Problem, geometry: Geometry, insists: boolean) =>
    attempt(() => estimateFor(problem, geometry, insists)),

  uncontrolled: () => attempt(() => live.uncontrolled()),

  profiles: (track: Track) => attempt(() => profilesAlong(live.answer, track)),

  fieldsFile: (format: FieldFormat, positions?: Positions, share?: number) =>
    attempt(() => fieldsFile(live.answer, format, positions, share)),

  systemFile: () =>
    attempt(() => {
      const files = Object.entries(systemFiles(live.answer.prepared.system));
      return new Blob(
        writeZip(Object.fromEntries(files.map(([name, text]) => [name, encodePieces(text)]))),
      );
    }),

  petscFile: () => attempt(() => petscArchive(live)),

  loadAnswer: (file: File) => attempt(() => takeAnswer(live, file)),

  report: (problem: Problem, geometry: Geometry) =>
    attempt(() => solveForReport(problem, geometry)),

  race: (problem: Problem, geometry: Geometry, listener: Listener<RacePoint[]>) =>
    attemptWithNews(listener, async (send) => {
      const points: RacePoint[] = [];
      let due = 0;
      const result = await race(problem, geometry, (point) => {
        points.push(point);
        if (performance.now() < due) return;
        send(points.splice(0));
        due = performance.now() + NEWS_MILLISECONDS;
      });
      send(points);
      return result;
    }),

  sparsity: (problem: Problem, geometry: Geometry) => attempt(() => sparsityOf(problem, geometry)),

  spectrum: (problem: Problem, geometry: Geometry, preconditioner: string, of: SpectrumOf) =>
    attempt(() => spectrum(problem, geometry, preconditioner, of)),

  convergence: (
    problem: Problem,
    geometry: Geometry,
    levels: number,
    listener: Listener<ConvergenceLevel>,
  ) => attemptWithNews(listener, (send) => convergence(problem, geometry, levels, send)),

  tradeOff: (
    problem: Problem,
    geometry: Geometry,
    over: number[] | 'sparsity',
    listener: Listener<TradeOffPoint>,
  ) => attemptWithNews(listener, (send) => tradeOff(problem, geometry, over, send)),
};

export type EngineApi = typeof engineApi;
