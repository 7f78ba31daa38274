// Pieces of the preconditioners' formulas, in TeX.
import { tex } from '../../physics/tex.ts';

export function diagonalWith(control: string, schur: string, state = 'M'): string {
  return tex`\operatorname{diag}\big(${state},\ ${control},\ ${schur}\big)`;
}

/** With the state bounds' penalty in the state's block. */
export function penalised(schur: string): string {
  return diagonalWith('D', schur, 'W') + tex`,\ W = M + G M G / \varepsilon`;
}
