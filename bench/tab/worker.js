import { expose } from 'comlink';
import { solveForReport } from '../../src/optimise/solve.ts';
import { DATASETS } from '../../src/domain/datasets.ts';
import { loadDataset } from '../../src/formats/dataset.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { providePageThreads } from '../../workers/pageThreads.ts';

async function loadGraph(name) {
  const fetchFile = async (file) => ({
    name: file,
    bytes: new Uint8Array(await (await fetch(`/datasets/${file}`)).arrayBuffer()),
  });
  const server = { place: 'the server', read: ({ files }) => Promise.all(files.map(fetchFile)) };
  return (await loadDataset(DATASETS[name], [server])).graph;
}

providePageThreads();
expose(async (text) => {
  const problem = parseProblem(JSON.parse(text));
  return JSON.stringify(
    await solveForReport(problem, await buildGeometry(problem.domain, loadGraph)),
  );
});
