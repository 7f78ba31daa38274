// The cost in TeX.
import { factorFor, numberTex, symbolFor, tex } from '../physics/tex.ts';
import { isUncontrolled, type Formulation, type ObservedTerm } from './formulation.ts';

const HALF = tex`\tfrac12`;
const OVER_TIME = tex`{\textstyle\int_0^T}`;
const SUM = tex`{\textstyle\sum_i}`;

const squared = (inner: string, index = ''): string => tex`\lVert ${inner} \rVert^2${index}`;

function difference(left: string, right: string): string {
  return `${left} - ${right}`.replace('- -', '+ ');
}

function ofTarget({ observation, time }: Formulation): string[] {
  if (!observation.tracked) return [];
  const final = time?.observe === 'final';
  const gap = difference(final ? 'y(T)' : 'y', symbolFor(observation.target, tex`\bar y`));
  return [
    `${HALF} ${time && !final ? OVER_TIME : ''} ${squared(gap, observation.region ? tex`_\omega` : '')}`,
  ];
}

function ofObservation(
  { time, domain }: Formulation,
  { place, target, price, weight, flux, final }: ObservedTerm,
): string[] {
  const isPointwise = place.points ?? (place.boundary && domain.kind === 'graph');
  const overTime = time && !final ? OVER_TIME : '';
  const index = place.boundary ? tex`_\Gamma` : place.region ? tex`_\omega` : '';
  const state = flux ? tex`a\partial_n y` : 'y';
  const read = isPointwise ? `${state}(x_i${final ? ', T' : ''})` : final ? `${state}(T)` : state;
  const factor = weight.length > 1 ? tex`w_i\,` : factorFor(weight[0][0], 'w');
  const misfit = isPointwise
    ? `${SUM} ${factor}|${read} - d_i|^2`
    : `${factor && tex`{\cdot} `}${factor}${squared(difference(read, symbolFor(target?.[0] ?? [], 'd')), index)}`;
  return [
    ...(target ? [`${HALF} ${overTime} ${misfit}`] : []),
    ...(price
      ? [`${overTime} ${isPointwise ? tex`${SUM} q_i\, ${read}` : `(q, ${read})${index}`}`]
      : []),
  ];
}

function ofControl(formulation: Formulation): string[] {
  if (isUncontrolled(formulation)) return [];
  const { problem, time, control } = formulation;
  const { reference, price, sparsity, smoothness } = control;
  const overTime = time ? OVER_TIME : '';
  const quadratic = (factor: number, inner: string): string =>
    tex`${HALF} {\cdot} ${numberTex(factor)}\, ${overTime} ${squared(inner)}`;
  return [
    quadratic(problem.beta, reference ? difference('u', symbolFor(reference, tex`\bar u`)) : 'u'),
    price && `${overTime} (c_u, u)`,
    sparsity && tex`${symbolFor(sparsity, tex`\gamma`)}\, ${overTime} \lVert u \rVert_1`,
    smoothness.space > 0 && quadratic(smoothness.space, tex`\nabla u`),
    smoothness.time > 0 && quadratic(smoothness.time, tex`\partial_t u`),
  ].filter((term): term is string => Boolean(term));
}

/** Two terms to a line. `stateBounds` is how those read, if there are any. */
export function costLines(formulation: Formulation, stateBounds: string): string[] {
  const observed = new Set(
    formulation.observations.flatMap((term) => ofObservation(formulation, term)),
  );
  const terms = [...ofTarget(formulation), ...observed, ...ofControl(formulation)];
  const lines = terms.flatMap((_, k) => (k % 2 ? [] : [terms.slice(k, k + 2).join(' + ')]));
  const { epsilon } = formulation.stateBounds ?? {};
  if (epsilon)
    lines.push(
      tex`${HALF} {\cdot} ${numberTex(1 / epsilon)}\, ${formulation.time ? OVER_TIME : ''} ${squared(tex`\text{violation of } ${stateBounds}`)}`,
    );
  return lines.map((line, k) => (k > 0 ? `+ ${line}` : line));
}
