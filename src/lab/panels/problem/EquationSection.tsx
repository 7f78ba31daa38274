import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import type { Datum } from '../../../problem/formula.ts';
import type { EdgeDatum, Problem } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { DatumField } from '../../widgets/fields.tsx';
import { Tex } from '../../widgets/Tex.tsx';
import { changePart } from './change.ts';

const COEFFICIENTS = [
  { key: 'diffusion', label: 'Diffusion', symbol: 'a', otherwise: 1 },
  { key: 'reaction', label: 'Reaction', symbol: 'c', otherwise: 0 },
  { key: 'source', label: 'Source', symbol: 'f', otherwise: 0 },
] as const;

/** A number stands for itself, and a formula by its symbol. */
function term(datum: Datum, symbol: string): string {
  if (typeof datum !== 'number') return symbol;
  return formatNumber(datum, 3)
    .replace(/e\+?(.*)/, '{\\cdot}10^{$1}')
    .replace(/^1\{\\cdot\}/, '');
}

function statement({ domain, equation = {}, control, target, beta }: Problem): string {
  const shown = (key: EdgeDatum, datum: Datum, symbol: string): string =>
    domain.kind === 'graph' && domain.edges.some((edge) => edge[key] !== undefined)
      ? symbol
      : term(datum, symbol);
  const [a, c, f] = COEFFICIENTS.map(({ key, symbol, otherwise }) =>
    shown(key, equation[key] ?? otherwise, symbol),
  );
  const bound = (side: 'lower' | 'upper', symbol: string): string | undefined => {
    if (control.bounds?.some((entry) => entry[side] !== undefined)) return symbol;
    return control[side] === undefined ? undefined : term(control[side], symbol);
  };
  const box = [bound('lower', 'u_a'), 'u', bound('upper', 'u_b')].filter(Boolean).join(' \\le ');
  const times = (factor: string): string => (factor === '1' ? '' : `${factor}\\,`);
  const diffusion = a === 'a' ? "-(a y')'" : `-${times(a)}y''`;
  const reaction = c === '0' ? '' : `+ ${times(c)}y`;
  const lines = [
    `\\min\\ \\ & \\tfrac12 \\lVert y - ${shown('target', target, '\\bar y')} \\rVert^2 + \\tfrac12 {\\cdot} ${term(beta, '')}\\, |u|^2`,
    `\\text{s.t.}\\ \\ & {${diffusion}} ${reaction} = ${f} \\ \\text{ on the edges}`,
    `& y = u \\ \\text{ at controls}${box === 'u' ? '' : `,\\ \\ ${box}`}`,
  ];
  return `\\begin{aligned}${lines.join('\\\\')}\\end{aligned}`
    .replaceAll('+ -', '- ')
    .replaceAll('- -', '+ ');
}

export function Statement(): JSX.Element {
  return (
    <div className="statement">
      <Tex source={statement(useProblem())} />
    </div>
  );
}

export function EquationSection(): JSX.Element {
  const { equation } = useProblem();
  return (
    <section>
      <h2>Equation</h2>
      <div className="side-by-side">
        {' '}
        {COEFFICIENTS.map(({ key, label, symbol, otherwise }) => (
          <DatumField
            key={key}
            label={label}
            symbol={symbol}
            path={`equation.${key}`}
            value={equation?.[key] ?? otherwise}
            onChange={(value) => changePart('equation', { [key]: value })}
          />
        ))}
      </div>
    </section>
  );
}
