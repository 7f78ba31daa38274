import type { JSX } from 'react';
import type { Formulation } from '../../../formulation/formulation.ts';
import type { Meaning } from '../../../solvers/language/symbols.ts';
import { MATRICES, NUMBERS } from '../../../solvers/language/symbols.ts';

const PHRASES = [
  ['diag(A, B, S)', 'block diagonal: state, control, adjoint'],
  ['lower(A, B, S), upper(…)', 'block triangular, with the constraint and −S'],
  ['eliminated(A, B, S)', 'block diagonal once the control is eliminated'],
  ['constraint(A, B)', 'keeps the constraint; A may be 0'],
  ['presb(B, L)', 'PRESB, with L for K + M/√β'],
  ["+ - * / ' inv(A)", 'sums, products, transposes and inverses'],
  ['amg(A, cycles = 2), gmg(A)', 'solves by multigrid; steps = 3 sets the smoother'],
  ['chebyshev(A, steps = 5), ichol(A)', 'solves by semi-iteration, or by incomplete Cholesky'],
  ['diagonal(A), lumped(A)', 'the diagonal, or the row sums; these take sqrt, abs and ^'],
  ['theta = 2', 'on a line of its own, names a matrix or a number; Sweep can vary the number'],
];

/** What the language has for this problem. */
export function Words({ formulation }: { formulation: Formulation }): JSX.Element {
  const names = Object.entries<Meaning>({ ...MATRICES, ...NUMBERS }).filter(
    ([, { refusal }]) => !refusal?.(formulation),
  );
  return (
    <details>
      <summary>Names and functions</summary>
      <dl>
        {[...PHRASES, ...names.map(([name, { meaning }]) => [name, meaning])].map(
          ([phrase, meaning]) => (
            <div key={phrase}>
              <dt>{phrase}</dt>
              <dd>{meaning}</dd>
            </div>
          ),
        )}
      </dl>
    </details>
  );
}
