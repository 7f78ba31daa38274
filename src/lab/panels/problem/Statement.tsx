import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import type { Datum } from '../../../problem/formula.ts';
import {
  isMeshDomain,
  type Bounds,
  type Data,
  type EdgeDatum,
  type Problem,
} from '../../../problem/problem.ts';
import { traitsOf } from '../../../problem/traits.ts';
import { useProblem } from '../../state/document.ts';
import { Tex } from '../../widgets/Tex.tsx';

const tex = String.raw;

/** A number stands for itself, and anything else by its symbol. */
function term(datum: Data | Datum[][], symbol: string): string {
  if (Array.isArray(datum) && datum.every((entry) => entry === 0)) return '0';
  if (typeof datum !== 'number') return symbol;
  return (
    Math.abs(datum) < 1e4 ? formatNumber(datum, 3) : Number(datum.toPrecision(3)).toExponential()
  )
    .replace(/e\+?(.*)/, '{\\cdot}10^{$1}')
    .replace(/^(-?)1\{\\cdot\}/, '$1');
}

const times = (factor: string): string => (factor === '1' ? '' : tex`${factor}\,`);

const joined = (parts: (string | false | undefined)[], separator: string): string =>
  parts.filter(Boolean).join(separator);
const COMMA = tex`,\ \ `;

/** A datum that some edge overrides is no longer one number. */
function edgeTerm(
  { domain }: Problem,
  key: EdgeDatum,
  datum: Data | Datum[][],
  symbol: string,
): string {
  const varies = domain.kind === 'graph' && domain.edges.some((edge) => edge[key] !== undefined);
  return varies ? symbol : term(datum, symbol);
}

function cost(problem: Problem): string[] {
  const { target, observation, beta, time, stateBounds } = problem;
  const region = observation === undefined ? '' : tex`_\omega`;
  const state = time?.observe === 'final' ? 'y(T)' : 'y';
  const wish = edgeTerm(problem, 'target', target, tex`\bar y`);
  const overTime = time ? tex`{\textstyle\int_0^T}` : '';
  const misfit = tex`\tfrac12 ${state === 'y' ? overTime : ''} \lVert ${state} - ${wish} \rVert^2${region}`;
  const effort = tex`\tfrac12 {\cdot} ${term(beta, '')}\, ${overTime} \lVert u \rVert^2`;
  if (!traitsOf(problem).stateBounded) return [`${misfit} + ${effort}`];
  const weight = term(1 / stateBounds!.epsilon, '');
  return [
    `${misfit} + ${effort}`,
    tex`+ \tfrac12 {\cdot} ${weight}\, ${overTime} \lVert \text{violation of } ${between('y', stateBounds!)} \rVert^2`,
  ];
}

/** `own` are bounds of single controls. Without any bound it is empty. */
function between(symbol: string, bounds: Bounds, own: Bounds[] = []): string {
  const [lower, upper] = (['lower', 'upper'] as const).map((side, k) => {
    const name = `${symbol}_${'ab'[k]}`;
    if (own.some((entry) => entry[side] !== undefined)) return name;
    return bounds[side] !== undefined && `{${term(bounds[side], name)}}`;
  });
  return lower || upper ? joined([lower, symbol, upper], tex` \le `) : '';
}

/** The operator's terms, and what a Neumann control sets. */
function operator(problem: Problem): { terms: (string | false)[]; flux: string } {
  const { diffusion = 1, reaction = 0 } = problem.equation ?? {};
  const { elastic, advection, onGraph } = traitsOf(problem);
  if (elastic) return { terms: [tex`-\nabla{\cdot}\sigma(y)`], flux: tex`\sigma(y)\, n` };
  const a = edgeTerm(problem, 'diffusion', diffusion, 'a');
  const c = edgeTerm(problem, 'reaction', reaction, 'c');
  const varying = onGraph ? "-(a y')'" : tex`-\nabla{\cdot}(a \nabla y)`;
  const spreading = a === 'a' ? varying : `-${times(a)}${onGraph ? "y''" : tex`\Delta y`}`;
  return {
    terms: [spreading, advection && tex`b{\cdot}\nabla y`, c !== '0' && `${times(c)}y`],
    flux: tex`${times(a)}\partial_n y`,
  };
}

function constraints(problem: Problem): string[] {
  const { control, time, equation = {} } = problem;
  const onMesh = isMeshDomain(problem.domain);
  const { terms, flux } = operator(problem);
  const left = time
    ? joined([tex`\partial_t y`, ...terms], ' + ')
    : joined(terms, ' + ').replace(/^-/, '{-}');
  const f = edgeTerm(problem, 'source', equation.source ?? 0, 'f');
  const forcing =
    control.kind === 'distributed' && (control.region === undefined ? 'u' : tex`\chi\, u`);
  const right = joined([(f !== '0' || !forcing) && f, forcing], ' + ');
  const acting = { dirichlet: 'y = u', neumann: `${flux} = u`, distributed: '' }[control.kind];
  const place = onMesh ? 'on its boundary' : 'at controls';
  return [
    tex`${left} = ${right}${onMesh ? '' : tex` \ \text{ on the edges}`}`,
    equation.kind === 'elasticity'
      ? tex`\sigma(y) = \mu\, (\nabla y + \nabla y^\top) + \lambda\, (\nabla{\cdot}y)\, I`
      : '',
    time ? tex`y(0) = ${term(time.initial ?? 0, 'y_0')}${COMMA} T = ${term(time.end, '')}` : '',
    joined(
      [acting && tex`${acting} \ \text{ ${place}}`, between('u', control, control.bounds)],
      COMMA,
    ),
  ].filter(Boolean);
}

function statement(problem: Problem): string {
  const block = (word: string, lines: string[]): string =>
    tex`${word}\ \ & ${lines.join(tex`\\ & `)}`;
  const lines = [block(tex`\min`, cost(problem)), block(tex`\text{s.t.}`, constraints(problem))];
  return tex`\begin{aligned}${lines.join(tex`\\`)}\end{aligned}`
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
