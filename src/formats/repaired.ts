import { isCategory, regionName, type Tag } from '../domain/columns.ts';
import type { Graph } from '../domain/graph.ts';
import { listGraph } from '../problem/listGraph.ts';
import { listMesh, type MeshArrays } from '../problem/meshArrays.ts';
import type { Problem } from '../problem/problem.ts';
import type { Subject } from './graph/draft.ts';
import type { MeshMeasures } from './mesh/repair.ts';

/** A graph or mesh that can be solved on, and the changes that made it so. */
export type Repaired = {
  changes: string[];
  /** The median edge length, or the mesh's width, before scaling. */
  size: number;
} & (
  | {
      kind: 'graph';
      graph: Graph;
      subject?: Subject;
      /** What the lengths have been divided by. */
      scale: number;
      /** The columns that are 1 on a named group and 0 elsewhere. */
      groups: string[];
      /** A tolerance that would join more. */
      nearMiss?: number;
    }
  | { kind: 'mesh'; mesh: MeshArrays; measures: MeshMeasures }
);

export type RepairedGraph = Extract<Repaired, { kind: 'graph' }>;

export type RepairedMesh = Extract<Repaired, { kind: 'mesh' }>;

export function arraysOf(repaired: Repaired): Graph | MeshArrays {
  return repaired.kind === 'graph' ? repaired.graph : repaired.mesh;
}

export function withDomain(
  { version, title, ...rest }: Omit<Problem, 'domain'>,
  arrays: Graph | MeshArrays,
): Problem {
  return {
    version,
    title,
    domain: 'ids' in arrays ? listGraph(arrays) : listMesh(arrays),
    ...rest,
  };
}

/** The names that formulas can use. A region is 1 on its members and 0 elsewhere. */
export function namesIn(repaired: Repaired): { columns: string[]; regions: string[] } {
  if (repaired.kind === 'mesh') {
    const { pointData, cellData, regions = {} } = repaired.mesh;
    return { columns: Object.keys({ ...pointData, ...cellData }), regions: Object.keys(regions) };
  }
  const {
    graph: { columns },
    groups,
  } = repaired;
  const numeric = [...(columns?.points.keys() ?? []), ...(columns?.cells.keys() ?? [])];
  const tags = [...(columns?.tags?.points ?? []), ...(columns?.tags?.cells ?? [])];
  const categories = tags.flatMap(([name, tag]) => {
    const words = wordsInUse(tag);
    return isCategory(name, words.length) ? words.map((word) => regionName(name, word)) : [];
  });
  return {
    columns: numeric.filter((name) => !groups.includes(name)),
    regions: [...groups, ...categories],
  };
}

export function wordsInUse({ words, codes }: Tag): string[] {
  const isUsed = new Uint8Array(words.length);
  for (let k = 0; k < codes.length; k++) if (codes[k] >= 0) isUsed[codes[k]] = 1;
  return words.filter((_, code) => isUsed[code]);
}
