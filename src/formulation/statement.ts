// The whole problem in TeX. The names of boundaries and vertices are the user's text, and are kept apart from it.
import { addToGroup } from '../domain/groups.ts';
import { WHOLE_BOUNDARY } from '../domain/mesh/facets.ts';
import type { VertexRule } from '../domain/vertexRules.ts';
import type { Load } from '../physics/term.ts';
import { numberTex, symbolFor, tex } from '../physics/tex.ts';
import { actsOnBoundary, type Places } from '../problem/problem.ts';
import { costLines } from './costStatement.ts';
import { isUncontrolled, type Bound, type Formulation } from './formulation.ts';

/** A condition on a part of the boundary. */
export interface StatedCondition {
  tex: string;
  /** Where it holds, as plain text. */
  where: string;
}

export interface Statement {
  /** The cost, the equation and the bounds. */
  tex: string;
  conditions: StatedCondition[];
}

/** What only the built graph or mesh can tell. Without it, the statement is true but less exact. */
export interface KnownPlaces {
  /** The names of all vertices, or of boundaries that cover the whole boundary. */
  all?: string[];
  /** The vertices that the control's rule picks. */
  ruled?: string[];
}

const COMMA = tex`,\ \ `;
const NEW_LINE = tex`\\[-0.15em]`;
const MOST_NAMES = 4;

function joined(parts: (string | false | undefined)[], separator: string): string {
  return parts.filter(Boolean).join(separator).replaceAll('+ -', '- ').replaceAll('- -', '+ ');
}

/** Empty without any bound. */
function between(symbol: string, [common, ...own]: Bound[] = []): string {
  const [lower, upper] = (['lower', 'upper'] as const).map((side, k) => {
    const name = `${symbol}_${'ab'[k]}`;
    if (own.some((entry) => entry[side])) return name;
    return common?.[side] && `{${symbolFor(common[side], name)}}`;
  });
  return lower || upper ? joined([lower, symbol, upper], tex` \le `) : '';
}

function constraints({
  terms,
  nonlinear,
  loads: [source],
  control,
  time,
  physics,
}: Formulation): string[] {
  const inCells = [...terms, ...nonlinear]
    .filter(({ boundary }) => !boundary)
    .map((term) => term.tex);
  const left = joined([time && (time.capacity?.tex ?? tex`\partial_t y`), ...inCells], ' + ');
  const forcing = control.actuators?.length
    ? tex`{\textstyle\sum_k} u_k s_k`
    : control.kind === 'distributed' && (control.region ? tex`\chi\, u` : 'u');
  const right = joined([(source.tex !== '0' || !forcing) && source.tex, forcing], ' + ');
  const start =
    time && tex`y(0) = ${symbolFor(time.initial, 'y_0')}${COMMA} T = ${numberTex(time.end)}`;
  return [
    `${left.replace(/^-/, '{-}')} = ${right}`,
    physics.note,
    start,
    between('u', control.bounds),
  ].filter((line): line is string => Boolean(line));
}

function describeRule(rule: VertexRule): string {
  if (rule.rule === 'leaves') return 'the leaves';
  const vertices = rule.count === 1 ? 'vertex' : 'vertices';
  return rule.rule === 'hubs'
    ? `the ${rule.count} ${vertices} of highest degree`
    : `${rule.count} random ${vertices}`;
}

/** Each place gets the condition that holds there, and the places with the same condition share a line. */
function conditions(formulation: Formulation, { all, ruled }: KnownPlaces): StatedCondition[] {
  const { problem, physics, terms, loads, fixed, control, domain } = formulation;
  const onGraph = domain.kind === 'graph';
  const flux = (onGraph ? tex`{\textstyle\sum}\, ` : '') + physics.flux(terms);
  const robin = terms.filter(({ boundary }) => boundary);
  const { on = [] } = actsOnBoundary(control) ? problem.control : {};
  const rule = typeof on === 'object' && 'rule' in on ? on : undefined;
  const controlled = new Set(rule ? [] : [on as Places].flat());

  /** By place, the last of some terms that names it or the whole boundary. */
  const lastOf = (among: Load[]): ((place: string) => string | undefined) => {
    const last = new Map(
      among.flatMap(({ boundary }, k) =>
        [boundary?.on ?? []].flat().map((name) => [name, k] as const),
      ),
    );
    return (place) =>
      among[Math.max(last.get(place) ?? -1, (onGraph ? undefined : last.get(WHOLE_BOUNDARY)) ?? -1)]
        ?.tex;
  };
  const fixedAt = lastOf(fixed);
  const robinAt = lastOf(robin);
  const laws = formulation.nonlinear.filter(({ boundary }) => boundary);
  const lawAt = lastOf(laws);
  const fluxAt = lastOf(loads);
  const conditionAt = (place: string, isControlled: boolean): string => {
    const value = fixedAt(place) ?? (isControlled && control.kind === 'dirichlet' && 'u');
    if (value) return `y = ${value}`;
    const given = fluxAt(place) === '0' ? undefined : fluxAt(place);
    return `${joined([flux, !robinAt(place)?.startsWith('0\\,') && robinAt(place), lawAt(place)], ' + ')} = ${joined([given, isControlled && 'u'], ' + ') || '0'}`;
  };

  const named = new Set([
    ...controlled,
    ...[...fixed, ...robin, ...laws, ...loads].flatMap(({ boundary }) => boundary?.on ?? []),
  ]);
  const isEverywhere = !onGraph && controlled.has(WHOLE_BOUNDARY);
  if (!onGraph) named.delete(WHOLE_BOUNDARY);
  const elsewhere = conditionAt('', isEverywhere);
  const places = new Map<string, string[]>();
  const picked = new Set(ruled);
  for (const place of named)
    addToGroup(
      places,
      conditionAt(place, isEverywhere || controlled.has(place) || picked.has(place)),
      place,
    );
  const hasRest = all?.some((place) => !named.has(place) && !picked.has(place)) ?? true;
  if (hasRest) places.delete(elsewhere);

  const stated = [...places].map(([condition, names]) => {
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
    return {
      tex: condition,
      where: `${onGraph ? 'at' : 'on'} ${names.slice(0, MOST_NAMES).join(', ')}${more}`,
    };
  });
  if (rule && !ruled?.some((place) => named.has(place)))
    stated.unshift({ tex: conditionAt('', true), where: `at ${describeRule(rule)}` });
  else if (ruled?.some((place) => !named.has(place)))
    stated.push({ tex: conditionAt('', true), where: 'at the other controls' });
  if (stated.length === 0)
    return [{ tex: elsewhere, where: onGraph ? 'at the vertices' : 'on the boundary' }];
  const rest = onGraph ? 'at the other vertices' : 'on the rest';
  return hasRest ? [...stated, { tex: elsewhere, where: rest }] : stated;
}

export function statementOf(formulation: Formulation, known: KnownPlaces = {}): Statement {
  const block = (word: string, lines: string[]): string =>
    tex`${word}\ \ & ${lines.join(`${NEW_LINE} & `)}`;
  const cost = costLines(
    formulation,
    between('y', formulation.stateBounds && [formulation.stateBounds]),
  );
  const lines = isUncontrolled(formulation)
    ? [
        block(tex`\text{solve}`, constraints(formulation)),
        ...(cost.length > 0 ? [block(tex`\text{cost}`, cost)] : []),
      ]
    : [block(tex`\min`, cost), block(tex`\text{s.t.}`, constraints(formulation))];
  return {
    tex: tex`\begin{aligned}${lines.join(NEW_LINE)}\end{aligned}`,
    conditions: conditions(formulation, known),
  };
}
