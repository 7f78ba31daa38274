// From the data in a problem file to a domain's columns.
import { mapValues, type Columns, type Tag } from '../domain/columns.ts';
import { identity } from '../linalg/unionFind.ts';
import { ProblemError, quote } from './errors.ts';
import type { ListedGraph, MeshData, Named } from './problem.ts';

function byName(items: { data?: Named<number> }[]): Map<string, Float64Array> {
  const columns = new Map<string, Float64Array>();
  items.forEach(({ data }, k) => {
    if (!data) return;
    for (const name of Object.keys(data)) {
      if (!columns.has(name)) columns.set(name, new Float64Array(items.length).fill(NaN));
      columns.get(name)![k] = data[name];
    }
  });
  return columns;
}

function tagsByName(items: { tags?: Named<string> }[]): Map<string, Tag> {
  const found = new Map<string, { codeOf: Map<string, number>; codes: Float64Array }>();
  items.forEach(({ tags }, k) => {
    if (!tags) return;
    for (const name of Object.keys(tags)) {
      if (!found.has(name))
        found.set(name, { codeOf: new Map(), codes: new Float64Array(items.length).fill(NaN) });
      const { codeOf, codes } = found.get(name)!;
      if (!codeOf.has(tags[name])) codeOf.set(tags[name], codeOf.size);
      codes[k] = codeOf.get(tags[name])!;
    }
  });
  return mapValues(found, ({ codeOf, codes }) => ({ words: [...codeOf.keys()], codes }));
}

export function graphColumns({ vertices, edges }: ListedGraph): Columns | undefined {
  const points = byName(vertices);
  const cells = byName(edges);
  const tags = { points: tagsByName(vertices), cells: tagsByName(edges) };
  if (tags.points.size + tags.cells.size > 0) return { points, cells, tags };
  return points.size + cells.size > 0 ? { points, cells } : undefined;
}

/** In the order in which the points and cells are listed. */
export function meshColumns(
  data: MeshData,
  pointCount: number,
  cellCount: number,
): Columns | undefined {
  const sized = (
    key: 'pointData' | 'cellData',
    count: number,
    of: string,
  ): Map<string, Float64Array> =>
    new Map(
      Object.entries(data[key] ?? {}).map(([name, values]) => {
        if (values.length === count)
          return [name, new Float64Array(count).map((_, k) => values[k] ?? NaN)];
        const reason = `the column ${quote(name)} has ${values.length} values, but there are ${count} ${of}.`;
        throw new ProblemError(`domain.${key}`, reason);
      }),
    );
  const points = sized('pointData', pointCount, 'points');
  const cells = sized('cellData', cellCount, 'cells');
  for (const [name, members] of Object.entries(data.regions ?? {})) {
    const inside = new Float64Array(cellCount);
    for (const cell of members) {
      const reason = (): string =>
        `the region ${quote(name)} lists cell ${cell}, but the ${cellCount} cells count from 0.`;
      if (cell >= cellCount) throw new ProblemError('domain.regions', reason());
      inside[cell] = 1;
    }
    cells.set(name, inside);
  }
  if (points.size + cells.size === 0) return undefined;
  return {
    points,
    cells,
    regions: Object.keys(data.regions ?? {}),
    listedCells: new Float64Array(identity(cellCount)),
  };
}
