// Reading and changing a domain's columns and regions. Items are numbered as the problem lists them.
import type { Carrier } from '../../formats/columnJoin.ts';
import { scopeOf, type NameKind } from '../../formulation/scope.ts';
import {
  valueNamed,
  type BoxMesh,
  type Domain,
  type ListedMesh,
  type Named,
  type Problem,
} from '../../problem/problem.ts';
import { boxCounts } from './boxData.ts';
import { withKeyRenamed, withNamed } from './named.ts';
import { renameEverywhere, type OwnName } from './names.ts';

export interface Column {
  on: Carrier;
  name: string;
}

/** Null stands for a missing value. A region is 1 on its cells and 0 elsewhere. */
export type Values = (number | null)[];

const KINDS: Record<Carrier, NameKind> = {
  vertex: 'vertex column',
  edge: 'edge column',
  point: 'point column',
  cell: 'cell column',
  region: 'region',
};
const MESH_KEYS = { point: 'pointData', cell: 'cellData', region: 'regions' } as const;

export function nameOf({ on, name }: Column): OwnName {
  return { name, kind: KINDS[on] };
}

export function isSameColumn(a: Column, b: Column | undefined): boolean {
  return a.on === b?.on && a.name === b.name;
}

export function columnsOf(domain: Domain): Column[] {
  const carriers = Object.keys(KINDS) as Carrier[];
  return scopeOf({ domain }).names.flatMap(({ name, kind }) =>
    carriers.filter((on) => KINDS[on] === kind).map((on) => ({ on, name })),
  );
}

/** What can carry a column. A drawn domain is meshed anew with every change, so nothing in it can. */
export function carriersOf(domain: Domain): Carrier[] {
  if (domain.kind === 'drawn') return [];
  return domain.kind === 'box' || domain.kind === 'mesh'
    ? ['point', 'cell', 'region']
    : ['vertex', 'edge'];
}

export function itemCount(domain: BoxMesh | ListedMesh, on: Carrier): number {
  const key = on === 'point' ? 'points' : 'cells';
  return domain.kind === 'box' ? boxCounts(domain)[key] : domain[key].length;
}

/** A column that is not there yet has no value anywhere. A domain that lists no items gives none. */
export function valuesOf(domain: Domain, { on, name }: Column): Values {
  if (domain.kind === 'graph')
    return (on === 'vertex' ? domain.vertices : domain.edges).map(
      ({ data }) => valueNamed(data, name) ?? null,
    );
  if (domain.kind !== 'box' && domain.kind !== 'mesh') return [];
  const count = itemCount(domain, on);
  if (on !== 'region')
    return (
      valueNamed(on === 'point' ? domain.pointData : domain.cellData, name) ??
      Array(count).fill(null)
    );
  const members = new Set(valueNamed(domain.regions, name));
  return Array.from({ length: count }, (_, cell) => Number(members.has(cell)));
}

type Change = <Value>(named: Named<Value> | undefined, item: number) => Named<Value> | undefined;

/** Changes the data of each vertex or edge, or the mesh's one object of such columns. */
function changeData(problem: Problem, on: Carrier, change: Change): Problem {
  const { domain } = problem;
  if (domain.kind === 'graph') {
    const key = on === 'vertex' ? 'vertices' : 'edges';
    const items = domain[key].map((item, k) => ({ ...item, data: change(item.data, k) }));
    return { ...problem, domain: { ...domain, [key]: items } };
  }
  const mesh = domain as BoxMesh | ListedMesh;
  const key = MESH_KEYS[on as keyof typeof MESH_KEYS];
  return { ...problem, domain: { ...mesh, [key]: change<Values>(mesh[key], 0) } };
}

function renameRegionFigures(problem: Problem, old: string, name?: string): Problem {
  const { domain } = problem;
  if (domain.kind !== 'drawn') return problem;
  const figures = domain.figures.map((figure) =>
    figure.region === old ? { ...figure, region: name } : figure,
  );
  return { ...problem, domain: { ...domain, figures } };
}

/** Sets some items' values, and adds the column if it is new. A graph must be a listed one. */
export function setValues(
  problem: Problem,
  column: Column,
  given: Map<number, number | null>,
): Problem {
  const { on, name } = column;
  const values = valuesOf(problem.domain, column).map((value, k) =>
    given.has(k) ? given.get(k)! : value,
  );
  const stored = (item: number): unknown => {
    if (on === 'vertex' || on === 'edge') return values[item] ?? undefined;
    return on === 'region' ? [...values.keys()].filter((cell) => values[cell]) : values;
  };
  return changeData(problem, on, <Value>(named: Named<Value> | undefined, item: number) =>
    withNamed(named, name, stored(item) as Value | undefined),
  );
}

/** In a drawing, a region's figures go back to being holes or plain domain. */
export function removeColumn(problem: Problem, { on, name }: Column): Problem {
  if (problem.domain.kind === 'drawn') return renameRegionFigures(problem, name);
  return changeData(problem, on, (named) => withNamed(named, name, undefined));
}

export function renameColumn(problem: Problem, column: Column, name: string): Problem {
  return renameEverywhere(problem, nameOf(column), name, (followed) =>
    followed.domain.kind === 'drawn'
      ? renameRegionFigures(followed, column.name, name)
      : changeData(followed, column.on, (named) => withKeyRenamed(named, column.name, name)),
  );
}
