// What a solving worker offers.
import { solveForReport } from '../../control/solve.ts';
import type { Graph } from '../../domain/graph.ts';
import type { PathStep } from '../../domain/paths.ts';
import { writeZip } from '../../formats/archive.ts';
import { writeFieldsCsv, writeVtu } from '../../formats/fields.ts';
import { encodePieces } from '../../formats/text.ts';
import type { Problem } from '../../problem/problem.ts';
import { race, type RacePoint } from '../../study/compare.ts';
import { convergence, type ConvergenceLevel } from '../../study/convergence.ts';
import { pointFields } from '../../study/exportFields.ts';
import { systemFiles } from '../../study/exportSystem.ts';
import { draftFrame, fullFrame, profileAlong } from '../../study/frames.ts';
import { LiveSolver } from '../../study/liveSolver.ts';
import { spectrum, type SpectrumOf } from '../../study/spectrum.ts';
import { tradeOff, type TradeOffPoint } from '../../study/tradeOff.ts';
import { attempt, attemptWithNews } from './outcome.ts';
import type { Positions } from './layout.ts';
import { NEWS_MILLISECONDS, NewsDesk, type SolveNews } from './solveNews.ts';

type Listener<News> = (news: News) => unknown;

const live = new LiveSolver();

export const engineApi = {
  update: (problem: Problem, graph: Graph, afresh: boolean, listener: Listener<SolveNews>) =>
    attemptWithNews(listener, async (send) => {
      const desk = new NewsDesk(send);
      if (afresh) live.forget();
      const answer = await live.update(problem, graph, (model) => desk.observer(model));
      desk.flush();
      return { frame: draftFrame(answer), cost: live.cost(), adjusted: answer.adjusted };
    }),

  finish: () =>
    attempt(async () => ({
      report: live.finish(),
      frame: fullFrame(live.answer),
      uncontrolled: await live.uncontrolledCost(),
    })),

  profile: (path: PathStep[]) => attempt(() => profileAlong(live.answer, path)),

  fieldsFile: (format: 'csv' | 'vtu', positions: Positions) =>
    attempt(() => {
      const write = format === 'csv' ? writeFieldsCsv : writeVtu;
      return new Blob(encodePieces(write(pointFields(live.answer, positions))));
    }),

  systemFile: () =>
    attempt(() => {
      const files = Object.entries(systemFiles(live.answer.prepared.system));
      return new Blob(
        writeZip(Object.fromEntries(files.map(([name, text]) => [name, encodePieces(text)]))),
      );
    }),

  report: (problem: Problem, graph: Graph) => attempt(() => solveForReport(problem, graph)),

  race: (problem: Problem, graph: Graph, listener: Listener<RacePoint[]>) =>
    attemptWithNews(listener, async (send) => {
      const points: RacePoint[] = [];
      let due = 0;
      const result = await race(problem, graph, (point) => {
        points.push(point);
        if (performance.now() < due) return;
        send(points.splice(0));
        due = performance.now() + NEWS_MILLISECONDS;
      });
      send(points);
      return result;
    }),

  spectrum: (problem: Problem, graph: Graph, preconditioner: string, of: SpectrumOf) =>
    attempt(() => spectrum(problem, graph, preconditioner, of)),

  convergence: (
    problem: Problem,
    graph: Graph,
    levels: number,
    listener: Listener<ConvergenceLevel>,
  ) => attemptWithNews(listener, (send) => convergence(problem, graph, levels, send)),

  tradeOff: (problem: Problem, graph: Graph, betas: number[], listener: Listener<TradeOffPoint>) =>
    attemptWithNews(listener, (send) => tradeOff(problem, graph, betas, send)),
};

export type EngineApi = typeof engineApi;
