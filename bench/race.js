// Against SciPy. Both sides start from the loaded graph or mesh, and end with the full fields.
import { solve } from '../dist/lib/node.js';
import { graphCases, meshCases } from './cases.js';
import { openChromium } from './chromium.js';
import { digits, firstSolve, gapBetween, median, withWorkers } from './measure.js';
import { runPeer } from './peer.js';

const ROUNDS = 3;
/** Another number of threads takes new memory and starts helpers. What is solved meanwhile is not counted. */
const [WARM_UP_SECONDS, TIMED_SECONDS] = [0.5, 0.5];
const MOST_CHROMIUM_RATIO = 1.3;

/** At least one solve, and as many as fill the time. */
async function solveFor(seconds, solveOnce) {
  const answers = [];
  for (let spent = 0; spent < seconds; spent += answers.at(-1).seconds) {
    const { converged, objective, controlMin, controlMax, seconds: own } = await solveOnce();
    answers.push({ converged, objective, controlMin, controlMax, seconds: own });
  }
  return answers;
}

async function race({ name, problem, goal, peer, taskFor }, chromium) {
  const places = { node: solve, chromium: chromium.solve };
  const runs = Object.keys(places).flatMap((place) =>
    [1, 2].map((threads) => ({ place, threads, seconds: [] })),
  );
  const answer = await solve(problem);
  const peers = [];
  let gap = 0;
  for (let round = 0; round < ROUNDS; round++) {
    peers.push(runPeer(peer, taskFor(problem, answer)));
    for (const { place, threads, seconds } of runs) {
      const solveOnce = () => places[place](withWorkers(problem, threads));
      await solveFor(WARM_UP_SECONDS, solveOnce);
      for (const ours of await solveFor(TIMED_SECONDS, solveOnce)) {
        gap = Math.max(gap, ours.converged ? gapBetween(ours, peers[round]) : Infinity);
        seconds.push(ours.seconds);
      }
    }
  }
  const theirs = median(peers.map(({ seconds }) => seconds));
  const [one, two, tabOne, tabTwo] = runs.map(({ seconds }) => median(seconds));
  const first = firstSolve(problem);
  return {
    case: name,
    iterations: answer.iterations,
    'SciPy s': digits(theirs),
    'Node ×, 1 / 2': [one, two].map((ours) => digits(theirs / ours)).join(' / '),
    'Chromium ×, 1 / 2': [tabOne, tabTwo].map((ours) => digits(theirs / ours)).join(' / '),
    'first ×': digits(theirs / first.seconds, 2),
    goal,
    'peak MB': `${first.megabytes} / ${Math.round(peers[0].megabytes)}`,
    gap: gap.toExponential(0),
    met:
      gap < 1e-6 &&
      theirs / Math.min(one, two) >= (goal ?? 0) &&
      Math.max(tabOne / one, tabTwo / two) <= MOST_CHROMIUM_RATIO,
  };
}

async function raceAll(cases) {
  const chromium = await openChromium();
  const rows = [];
  try {
    for (const entry of cases)
      if (RegExp(process.env.CASE ?? '').test(entry.name)) rows.push(await race(entry, chromium));
  } finally {
    await chromium.close();
  }
  return rows;
}

export const graphs = async () => raceAll(await graphCases());
export const meshes = () => raceAll(meshCases());
