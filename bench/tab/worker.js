import { expose } from 'comlink';
import { solveForReport } from '../../src/control/solve.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { providePageThreads } from '../../workers/pageThreads.ts';

providePageThreads();
expose(async (text) => {
  const problem = parseProblem(JSON.parse(text));
  return JSON.stringify(
    await solveForReport(problem, await buildGeometry(problem.domain, loadDataset)),
  );
});
