// The names that a problem's formulas may use.
import { isCategory, MOST_CATEGORIES, regionName, type ItemKind } from '../domain/columns.ts';
import { nearest, quote } from '../problem/errors.ts';
import { NameError, type Meaning, type Resolve } from '../problem/formula.ts';
import { STATE } from '../problem/law.ts';
import {
  hasHeights,
  isMeshDomain,
  valueNamed,
  valueOfParameter,
  type Domain,
  type Edge,
  type MeshData,
  type Problem,
  type Series,
  type Vertex,
} from '../problem/problem.ts';

export type NameKind =
  | 'built-in name'
  | 'parameter'
  | 'table in time'
  | 'vertex column'
  | 'edge column'
  | 'point column'
  | 'cell column'
  | 'region'
  | 'category';

export interface Name {
  name: string;
  kind: NameKind;
  meaning: Meaning;
}

export interface Scope {
  names: Name[];
  resolve: Resolve;
}

const builtIn = (name: string, meaning: Meaning): Name => ({
  name,
  kind: 'built-in name',
  meaning,
});

const BUILT_IN = [
  ...(['x', 'y', 'z', 't', 's'] as const).map((variable) => builtIn(variable, { variable })),
  builtIn('pi', { constant: Math.PI }),
  builtIn('e', { constant: Math.E }),
];
const LENGTH = builtIn('length', {
  column: { name: 'length', on: 'length', firstGap: () => undefined },
});

const HEIGHT = builtIn('z', {
  column: { name: 'z', on: 'points', isHeight: true, firstGap: () => undefined },
});

export function scopeOf({
  domain,
  parameters = {},
  series = {},
}: Pick<Problem, 'domain' | 'parameters' | 'series'>): Scope {
  const ofDomain = columnNames(domain);
  const names: Name[] = [
    ...Object.entries(parameters).map(([name, parameter]): Name => ({
      name,
      kind: 'parameter',
      meaning: { constant: valueOfParameter(parameter), parameter: name },
    })),
    ...Object.entries(series).map(([name, table]): Name => ({
      name,
      kind: 'table in time',
      meaning: { inTime: (t) => interpolate(table, t) },
    })),
    ...ofDomain,
    ...BUILT_IN.filter(({ name }) => name !== 'z' || !ofDomain.includes(HEIGHT)),
    ...(isMeshDomain(domain) ? [] : [LENGTH]),
  ];
  return { names, resolve: (name, quoted) => resolveAmong(names, name, quoted) };
}

/** A name as a formula must write it: bare if that means the same, and otherwise as data("name"). */
export function writtenName({ name, kind }: Name, { names }: Scope): string {
  const isHidden = names.some((other) => other.name === name && other.kind === 'built-in name');
  const isPlain = /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !/^(true|false|null|this)$|π/.test(name);
  return kind === 'built-in name' || (isPlain && !isHidden)
    ? name
    : `data("${name.replace(/["\\]/g, '\\$&')}")`;
}

function resolveAmong(names: Name[], name: string, quoted: boolean): Meaning {
  let found = names.filter((entry) => entry.name === name);
  const isBuiltIn = ({ kind }: Name): boolean => kind === 'built-in name';
  // A bare built-in name hides a column, and data("x") is never the built-in name if there is another.
  if (found.length > 1 && found.some(isBuiltIn))
    found = found.filter((entry) =>
      quoted ? !isBuiltIn(entry) : isBuiltIn(entry) || !('column' in entry.meaning),
    );
  if (found.length === 1) return found[0].meaning;
  if (found.length > 1) {
    const kinds = found.map(({ kind }) => `${kind === 'edge column' ? 'an' : 'a'} ${kind}`);
    throw new NameError(
      `uses ${quote(name)}, which is both ${kinds.join(' and ')}; rename one of them`,
    );
  }
  if (name === STATE && !quoted)
    throw new NameError('uses the state, which only a nonlinear term may do');
  const guess = nearest(
    name,
    names.map((entry) => entry.name),
  );
  throw new NameError(
    `uses the unknown name ${quote(name)}; the nearest known one is ${quote(guess)}`,
  );
}

function interpolate({ t: times, values }: Series, t: number): number {
  if (t <= times[0]) return values[0];
  let before = 0;
  let after = times.length - 1;
  if (t >= times[after]) return values[after];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] <= t) before = middle;
    else after = middle;
  }
  const share = (t - times[before]) / (times[after] - times[before]);
  return values[before] + share * (values[after] - values[before]);
}

/** A listed graph is searched edge by edge, and its problem may change many times a second. */
const knownColumns = new WeakMap<Domain, Name[]>();

function columnNames(domain: Domain): Name[] {
  if (!knownColumns.has(domain)) knownColumns.set(domain, findColumns(domain));
  return knownColumns.get(domain)!;
}

/** A tag with few words gives a name for each, which is 1 where the tag has that word. */
function categories(on: ItemKind, items: (Vertex | Edge)[]): Name[] {
  const wordsOf = new Map<string, Set<string>>();
  for (const { tags } of items) {
    if (!tags) continue;
    for (const tag of Object.keys(tags)) {
      if (!wordsOf.has(tag)) wordsOf.set(tag, new Set());
      const words = wordsOf.get(tag)!;
      if (words.size <= MOST_CATEGORIES) words.add(tags[tag]);
    }
  }
  return [...wordsOf]
    .filter(([tag, words]) => isCategory(tag, words.size))
    .flatMap(([tag, words]) =>
      [...words].map((word): Name => {
        const name = regionName(tag, word);
        const column = { name, on, tagged: { tag, word }, firstGap: () => undefined };
        return { name, kind: 'category', meaning: { column } };
      }),
    );
}

function findColumns(domain: Domain): Name[] {
  const columns = (
    kind: NameKind,
    names: Iterable<string>,
    firstGap: (name: string) => string | undefined = () => undefined,
  ): Name[] => {
    const on = kind === 'vertex column' || kind === 'point column' ? 'points' : 'cells';
    return [...new Set(names)].map((name) => ({
      name,
      kind,
      meaning: { column: { name, on, firstGap: () => firstGap(name) } },
    }));
  };
  if (domain.kind === 'graph') {
    const ofItems = <Item extends Vertex | Edge>(
      kind: NameKind,
      items: Item[],
      describe: (item: Item) => string,
    ): Name[] => {
      const names = new Set<string>();
      for (const { data } of items) if (data) for (const name of Object.keys(data)) names.add(name);
      return columns(kind, names, (name) => {
        const item = items.find(({ data }) => valueNamed(data, name) === undefined);
        return item && describe(item);
      });
    };
    return [
      ...ofItems('vertex column', domain.vertices, ({ id }) => `vertex ${quote(id)}`),
      ...ofItems(
        'edge column',
        domain.edges,
        ({ from, to }) => `the edge from ${quote(from)} to ${quote(to)}`,
      ),
      ...categories('points', domain.vertices),
      ...categories('cells', domain.edges),
      ...(hasHeights(domain) ? [HEIGHT] : []),
    ];
  }
  if (domain.kind === 'drawn')
    return columns(
      'region',
      domain.figures.flatMap(({ region }) => region ?? []),
    );
  if (!isMeshDomain(domain)) return [];
  const ofLists = (word: 'point' | 'cell', lists: MeshData['pointData'] = {}): Name[] =>
    columns(`${word} column`, Object.keys(lists), (name) => {
      const gap = lists[name].indexOf(null);
      return gap < 0 ? undefined : `${word} ${gap}`;
    });
  return [
    ...ofLists('point', domain.pointData),
    ...ofLists('cell', domain.cellData),
    ...columns('region', Object.keys(domain.regions ?? {})),
  ];
}
