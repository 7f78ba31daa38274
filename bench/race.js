// Against SciPy. Both sides start from the loaded graph or mesh, and end with the full fields.
import { solve } from '../dist/lib/node.js';
import { graphCases, meshCases } from './cases.js';
import { openChromium } from './chromium.js';
import { digits, firstSolve, gapBetween, median, withWorkers } from './measure.js';
import { runPeer } from './peer.js';

const ROUNDS = 3;
/** Another number of threads takes new memory and starts helpers. What is solved meanwhile is not counted. */
const [WARM_UP_SECONDS, TIMED_SECONDS] = [2, 1.5];
const MOST_CHROMIUM_RATIO = 1.3;

/** Node and the tab take turns, so that both meet the machine in the same mood: once, or until the time is up. */
async function solveInTurn(seconds, places, problem) {
  const turns = [];
  for (let spent = 0; spent < seconds;) {
    const turn = [];
    for (const solveThere of places) {
      const {
        converged,
        objective,
        controlMin,
        controlMax,
        seconds: own,
      } = await solveThere(problem);
      turn.push({ converged, objective, controlMin, controlMax, seconds: own });
      spent += own;
    }
    turns.push(turn);
  }
  return turns;
}

async function race({ name, problem, goal, peer, taskFor }, chromium) {
  const places = [solve, chromium.solve];
  const byThreads = [[], []];
  const answer = await solve(problem);
  const peers = [];
  let gap = 0;
  for (let round = 0; round < ROUNDS; round++) {
    peers.push(runPeer(peer, taskFor(problem, answer)));
    for (const [k, counted] of byThreads.entries()) {
      await solveInTurn(WARM_UP_SECONDS, places, withWorkers(problem, k + 1));
      const turns = await solveInTurn(TIMED_SECONDS, places, withWorkers(problem, k + 1));
      counted.push(...turns);
      for (const ours of turns.flat())
        gap = Math.max(gap, ours.converged ? gapBetween(ours, peers[round]) : Infinity);
    }
  }
  const theirs = median(peers.map(({ seconds }) => seconds));
  const [one, two, tabOne, tabTwo] = places.flatMap((_, place) =>
    byThreads.map((turns) => median(turns.map((turn) => turn[place].seconds))),
  );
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
