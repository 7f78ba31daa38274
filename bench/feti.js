// FETI-DP's counts against Tables 1 and 3 of Herzog and Rheinbach, its memory, and two workers against one.
import { solve } from '../dist/lib/node.js';
import { digits, firstSolve, median } from './measure.js';

function stretchedSquare(N, cells, solver, beta = 0.01) {
  return {
    version: 1,
    domain: { kind: 'box', cells: [N * cells, N * cells], element: 'P1' },
    equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
    boundary: [{ on: ['left'], dirichlet: [0, 0] }],
    control: { kind: 'distributed', space: 'cellwise' },
    target: ['0.4*x', '0.4*y'],
    beta,
    solver: { method: 'feti-dp', subdomains: N * N, ...solver },
  };
}

const SUBDOMAINS = [2, 4, 8, 16, 32, 64];
const BETAS = [1, 1e-1, 1e-2, 1e-3, 1e-4];
/** Table 1 by H/h, for these numbers of subdomains along a side. */
const BY_SUBDOMAINS = {
  2: { gmres: [8, 14, 15, 16, 16, 16], qmr: [9, 14, 16, 17, 18, 19] },
  4: { gmres: [11, 19, 24, 25, 26, 26], qmr: [11, 20, 25, 26, 27, 27] },
  8: { gmres: [13, 25, 32, 35, 37, 37], qmr: [14, 27, 34, 38, 40, 41] },
};
/** Table 3, on 8 x 8 subdomains with H/h = 4. */
const BY_BETA = { gmres: [19, 22, 24, 23, 19], qmr: [20, 22, 25, 24, 21] };
const ALLOWED_GAP = { gmres: 2, qmr: 4 };
const [MOST_MEGABYTES, LEAST_SPEED_UP] = [3e9 / 2 ** 20, 1.5];

async function counts(name, table, values, problemFor) {
  const rows = [];
  for (const [krylov, printed] of Object.entries(table)) {
    const found = [];
    for (const value of values) {
      const { converged, iterations } = await solve(problemFor(value, { krylov }));
      found.push(converged ? iterations : NaN);
    }
    rows.push({
      case: `${name}, ${krylov}`,
      found: found.join(', '),
      goal: printed.join(', '),
      met: found.every((count, k) => Math.abs(count - printed[k]) <= ALLOWED_GAP[krylov]),
    });
  }
  return rows;
}

/** One worker against two, in turn, each in a fresh process. */
function timed(N, cells, { leastSpeedUp = 0, mostMegabytes = Infinity }) {
  const rounds = [0, 1, 2].map(() =>
    [1, 2].map((workers) => firstSolve(stretchedSquare(N, cells, { workers }))),
  );
  const [one, two] = [0, 1].map((k) => median(rounds.map((runs) => runs[k].seconds)));
  const megabytes = Math.max(...rounds.flat().map((run) => run.megabytes));
  return {
    case: `${N} x ${N}, H/h = ${cells}`,
    'one worker s': digits(one),
    'two s': digits(two),
    'speed-up': digits(one / two),
    'peak MB': megabytes,
    met:
      one / two >= leastSpeedUp &&
      megabytes < mostMegabytes &&
      rounds.flat().every(({ converged }) => converged),
  };
}

/** The largest problems of Tables 1 and 2. The second is the paper's own for strong scaling. */
export const workers = () => [
  timed(64, 8, { mostMegabytes: MOST_MEGABYTES }),
  timed(4, 128, { leastSpeedUp: LEAST_SPEED_UP }),
];

export async function feti() {
  const rows = [];
  for (const [cells, table] of Object.entries(BY_SUBDOMAINS)) {
    const problemFor = (N, solver) => stretchedSquare(N, +cells, solver);
    rows.push(...(await counts(`N = 2 to 64, H/h = ${cells}`, table, SUBDOMAINS, problemFor)));
  }
  const problemFor = (beta, solver) => stretchedSquare(8, 4, solver, beta);
  return [...rows, ...(await counts('beta = 1 to 1e-4', BY_BETA, BETAS, problemFor))];
}
