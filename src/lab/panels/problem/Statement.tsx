import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import type { Datum } from '../../../problem/formula.ts';
import { isMeshDomain, type EdgeDatum, type Problem } from '../../../problem/problem.ts';
import { traitsOf } from '../../../problem/traits.ts';
import { useProblem } from '../../state/document.ts';
import { Tex } from '../../widgets/Tex.tsx';

const tex = String.raw;

/** A number stands for itself, and anything else by its symbol. */
function term(datum: Datum | unknown[], symbol: string): string {
  if (typeof datum !== 'number') return symbol;
  return formatNumber(datum, 3)
    .replace(/e\+?(.*)/, '{\\cdot}10^{$1}')
    .replace(/^1\{\\cdot\}/, '');
}

const times = (factor: string): string => (factor === '1' ? '' : tex`${factor}\,`);

function statement(problem: Problem): string {
  const {
    domain,
    equation: { diffusion = 1, reaction = 0, source = 0 } = {},
    control,
    target,
    beta,
  } = problem;
  const onMesh = isMeshDomain(domain);
  const shown = (key: EdgeDatum, datum: Datum | unknown[], symbol: string): string =>
    domain.kind === 'graph' && domain.edges.some((edge) => edge[key] !== undefined)
      ? symbol
      : term(datum, symbol);
  const [a, c, f] = [
    shown('diffusion', diffusion, 'a'),
    shown('reaction', reaction, 'c'),
    shown('source', source, 'f'),
  ];
  const bound = (side: 'lower' | 'upper', symbol: string): string | undefined => {
    if (control.bounds?.some((entry) => entry[side] !== undefined)) return symbol;
    return control[side] === undefined ? undefined : `{${term(control[side], symbol)}}`;
  };

  const spreading =
    a === 'a'
      ? onMesh
        ? tex`-\nabla{\cdot}(a \nabla y)`
        : "-(a y')'"
      : `-${times(a)}${onMesh ? tex`\Delta y` : "y''"}`;
  const left = [
    `{${spreading}}`,
    traitsOf(problem).advection && tex`b{\cdot}\nabla y`,
    c !== '0' && `${times(c)}y`,
  ];
  const forcing =
    control.kind === 'distributed' && (control.region === undefined ? 'u' : tex`\chi\, u`);
  const right = [(f !== '0' || !forcing) && f, forcing];
  const acting = { dirichlet: 'y = u', neumann: tex`${times(a)}\partial_n y = u`, distributed: '' }[
    control.kind
  ];
  const box = [bound('lower', 'u_a'), 'u', bound('upper', 'u_b')].filter(Boolean).join(tex` \le `);
  const last = [
    acting && tex`${acting} \ \text{ ${onMesh ? 'on its boundary' : 'at controls'}}`,
    box !== 'u' && box,
  ]
    .filter(Boolean)
    .join(tex`,\ \ `);
  const sum = (terms: (string | false)[]): string => terms.filter(Boolean).join(' + ');
  const lines = [
    tex`\min\ \ & \tfrac12 \lVert y - ${shown('target', target, tex`\bar y`)} \rVert^2${problem.observation === undefined ? '' : tex`_\omega`} + \tfrac12 {\cdot} ${term(beta, '')}\, \lVert u \rVert^2`,
    tex`\text{s.t.}\ \ & ${sum(left)} = ${sum(right)}${onMesh ? '' : tex` \ \text{ on the edges}`}`,
    last && `& ${last}`,
  ];
  return tex`\begin{aligned}${lines.filter(Boolean).join(tex`\\`)}\end{aligned}`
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
