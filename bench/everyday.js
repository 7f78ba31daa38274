// The everyday problems against the strongest peer that we know: first one solve in a fresh process, then later ones.

import { solve } from '../dist/lib/node.js';
import { graphTask } from './cases.js';
import { EVERYDAY } from './everydayCases.js';
import { digits, firstSolve, warmSolve } from './measure.js';
import { runPeer } from './peer.js';

/** Each side counts with its quickest round, since other work on the machine can only slow one down. */
const ROUNDS = Number(process.env.ROUNDS ?? 3);

const quickest = (runs) => Math.min(...runs.map(({ seconds }) => seconds));

async function race({ name, make, peer = 'everyday', rival, goal, warmGoal }) {
  const problem = await make();
  const task = peer === 'condensed' ? graphTask(problem, await solve(problem)) : problem;
  // BLAS is tried with one thread and with two.
  const runTheirs = (round, warmUps) =>
    rival
      ? firstSolve({ ...problem, solver: { method: rival } })
      : runPeer(peer, { ...task, warmUps }, 1 + (round % 2));
  const runs = { first: [], warm: [], theirs: [], theirsWarm: [] };
  for (let round = 0; round < ROUNDS; round++) {
    runs.theirs.push(runTheirs(round, 0));
    runs.first.push(firstSolve(problem));
    runs.theirsWarm.push(peer === 'condensed' ? runTheirs(round, 3) : runs.theirs.at(-1));
    runs.warm.push(warmSolve(problem));
  }
  const [ours] = runs.first;
  const gap = Math.abs(ours.objective / runs.theirs[0].objective - 1);
  const first = quickest(runs.theirs) / quickest(runs.first);
  const warm = quickest(runs.theirsWarm) / quickest(runs.warm);
  return {
    case: name,
    method: ours.method,
    iterations: ours.iterations,
    peer: rival ?? peer,
    'peer s': digits(quickest(runs.theirs)),
    'first s': digits(quickest(runs.first)),
    'first ×': digits(first, 2),
    'warm ×': digits(warm, 2),
    goal: [goal, warmGoal].filter(Boolean).join(' / '),
    'peak MB': `${ours.megabytes} / ${Math.round(runs.theirs[0].megabytes)}`,
    gap: gap.toExponential(0),
    met: ours.converged && gap < 1e-6 && first >= (goal ?? 0) && warm >= (warmGoal ?? 0),
  };
}

export async function everyday() {
  const rows = [];
  for (const entry of EVERYDAY)
    if (RegExp(process.env.CASE ?? '').test(entry.name)) rows.push(await race(entry));
  return rows;
}
