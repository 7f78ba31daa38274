// Pieces of TeX for the statement of a problem. None holds a user's text.
import { formatNumber } from '../formats/table.ts';
import { constantOf, type Coefficient } from './term.ts';

export const tex = String.raw;

export function numberTex(value: number): string {
  const short =
    Math.abs(value) < 1e4 ? formatNumber(value, 3) : Number(value.toPrecision(3)).toExponential();
  return short.replace(/e\+?(.*)/, '{\\cdot}10^{$1}').replace(/^(-?)1\{\\cdot\}/, '$1');
}

/** A number stands for itself, and anything else by its symbol. So does a parameter, which may move. */
export function symbolFor(coefficients: Coefficient[], symbol: string): string {
  const values = coefficients.map((each) =>
    each.formula.parameters.size > 0 ? undefined : constantOf(each),
  );
  const isNumber = values[0] !== undefined && values.every((value) => value === values[0]);
  return isNumber && (values.length === 1 || values[0] === 0) ? numberTex(values[0]!) : symbol;
}

/** A factor before something. A factor of 1 is left out. */
export function factorFor(coefficient: Coefficient, symbol: string): string {
  const factor = symbolFor([coefficient], symbol);
  return factor === '1' ? '' : tex`${factor}\,`;
}
