// Figures 1 and 2: eigenvalues under S1 and S2, for active sets that are prescribed.
import { curveRun, power, whole, type Experiment, type Run } from '../experiment.ts';
import { BETAS, box, UNBOUNDED } from './problems.ts';

/** The `active` inner nodes that follow the centre lie between equal bounds; no other can reach one. */
function prescribedSpectrum(
  name: string,
  preconditioner: string,
  { cells = 32, active = 480, beta = 1e-2, epsilon = 1e-6 },
): Run {
  const [side, middle] = [cells - 1, cells / 2];
  const fromCentre = `(round(${cells}*y) - ${middle})*${side} + round(${cells}*x) - ${middle}`;
  const place = `mod(${fromCentre} + ${side ** 2 - 1}, ${side ** 2})`;
  const inside = `x > 0 && x < 1 && y > 0 && y < 1 && ${place} < ${active}`;
  const stateBounds = { lower: `if(${inside}, 0, -100)`, upper: `if(${inside}, 0, 100)`, epsilon };
  const solver = { method: 'bpcg', preconditioner, inner: 'exact' };
  const problem = { ...UNBOUNDED, domain: box(cells, 2), stateBounds, beta, solver };
  return curveRun(name, problem, { kind: 'spectrum', preconditioner, of: 'schur' });
}

const allButOne = (cells: number): { cells: number; active: number } => ({
  cells,
  active: (cells - 1) ** 2 - 1,
});

function spectra(part: string, title: string, setUp: string, runs: Run[]): Experiment {
  return {
    id: `state-figure-${part}`,
    label: `Figure ${part}`,
    title,
    setUp,
    differences: [
      'The paper does not say which nodes are active. Ours follow the centre row by row, and are held by equal bounds. The largest eigenvalue depends strongly on this choice.',
      'Boundary nodes are not unknowns here. Above 700 unknowns we plot Lanczos’s Ritz values instead of all eigenvalues.',
    ],
    rowTitle: 'Case',
    plot: { y: 'Eigenvalue of Ŝ⁻¹S' },
    thumbnail: 'control',
    runs,
  };
}

const halfActive = (preconditioner: string): Run[] =>
  BETAS.map((beta) => prescribedSpectrum(`β = ${power(beta)}`, preconditioner, { beta }));

export const SPECTRA: Experiment[] = [
  spectra(
    '1a',
    'S1 for active sets of several sizes',
    'The square with 17² nodes, β = 1e-2 and ε = 1e-6.',
    [1, 20, 40, 224].map((active) =>
      prescribedSpectrum(`${active} active`, 'S1', { cells: 16, active }),
    ),
  ),
  spectra(
    '1b',
    'S1 with one free node, as the mesh grows',
    'All inner nodes but one are active; β = 1e-2 and ε = 1e-6.',
    [16, 32, 64].map((cells) =>
      prescribedSpectrum(`${whole((cells + 1) ** 2)} nodes`, 'S1', allButOne(cells)),
    ),
  ),
  spectra(
    '1c',
    'S1 with one free node, over β and ε',
    'The square with 33² nodes, all inner ones but one active.',
    BETAS.flatMap((beta) =>
      [1e-2, 1e-4, 1e-6].map((epsilon) =>
        prescribedSpectrum(`β = ${power(beta)}, ε = ${power(epsilon)}`, 'S1', {
          ...allButOne(32),
          beta,
          epsilon,
        }),
      ),
    ),
  ),
  spectra(
    '1d',
    'S1 with half the nodes active',
    'The square with 33² nodes. ε is not stated; ours is 1e-6.',
    halfActive('S1'),
  ),
  spectra(
    '2',
    'S2 with half the nodes active',
    'The problems of Figure 1d, under the second approximation.',
    halfActive('S2'),
  ),
];
