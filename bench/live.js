// What a slider costs: the page's worker, run here, on Minnesota with 128 intervals.
import { draftFrame, fullFrame, LiveSolver, loadDatasetGraph } from '../dist/bench/inside.js';
import { datasetProblem } from './cases.js';
import { median } from './measure.js';

const ROUNDS = 15;

async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export async function live() {
  const graph = await loadDatasetGraph('minnesota');
  const problem = datasetProblem('minnesota', 128);
  const solver = new LiveSolver();
  const show = async (changed) => [draftFrame(await solver.update(changed, graph)), solver.cost()];
  const finish = async () => [
    await solver.finish(),
    fullFrame(solver.answer),
    (await solver.uncontrolled())?.objective,
  ];
  const changes = {
    beta: (k) => ({ ...problem, beta: 0.02 + k / 100 }),
    bounds: (k) => ({ ...problem, control: { ...problem.control, upper: 1.6 + k / 200 } }),
  };

  const rows = [];
  for (const [name, change] of Object.entries(changes)) {
    const [first, moving, resting] = [[], [], []];
    for (let k = 0; k < ROUNDS; k++) {
      solver.forget();
      first.push(await seconds(() => show(problem).then(finish)));
      moving.push(await seconds(() => show(change(k))));
      resting.push(await seconds(finish));
    }
    const ms = (times) => +(1000 * median(times)).toPrecision(3);
    const share = +(median(moving) / median(first)).toPrecision(2);
    rows.push({
      change: name,
      'first solve ms': ms(first),
      'change ms': ms(moving),
      share,
      goal: 0.1,
      'check at rest ms': ms(resting),
      met: share < 0.1,
    });
  }
  return rows;
}
