// A listed mesh in a few typed arrays, which cross to a worker many times faster than its million lists.
import type { Block } from '../domain/mesh/mesh.ts';
import { groupCount, groupsFrom, type Groups } from '../linalg/groups.ts';
import { ProblemError } from './errors.ts';
import type { ListedMesh, MeshData } from './problem.ts';

export interface MeshArrays extends MeshData {
  /** x, y and z of each point. */
  points: Float64Array;
  /** How many coordinates are listed. */
  space: 2 | 3;
  cells: Groups;
  boundaries: Map<string, Groups>;
  /** The outer facets, if they have been found already. */
  outer?: Block;
}

/** The arrays that a domain was listed from. */
const arraysOfList = new WeakMap<ListedMesh, MeshArrays>();

export function meshArrays(domain: ListedMesh): MeshArrays {
  if (arraysOfList.has(domain)) return arraysOfList.get(domain)!;
  const { points: listed, cells, boundaries = {}, pointData, cellData, regions } = domain;
  const space = listed[0].length as 2 | 3;
  const points = new Float64Array(3 * listed.length);
  for (let v = 0; v < listed.length; v++) {
    if (listed[v].length !== space)
      throw new ProblemError(
        `domain.points[${v}]`,
        `has ${listed[v].length} coordinates, but the first point has ${space}.`,
      );
    for (let axis = 0; axis < space; axis++) points[3 * v + axis] = listed[v][axis];
  }
  return {
    points,
    space,
    cells: groupsFrom(cells),
    boundaries: new Map(
      Object.entries(boundaries).map(([name, faces]) => [name, groupsFrom(faces)]),
    ),
    pointData,
    cellData,
    regions,
  };
}

/** Lists that are made at their full length take the least memory. */
function listsOf(groups: Groups): number[][] {
  const { start, members } = groups;
  const lists = new Array<number[]>(groupCount(groups));
  for (let g = 0; g < lists.length; g++) {
    const list = new Array<number>(start[g + 1] - start[g]);
    for (let k = 0; k < list.length; k++) list[k] = members[start[g] + k];
    lists[g] = list;
  }
  return lists;
}

export function listMesh(arrays: MeshArrays): ListedMesh {
  const { points, space, cells, boundaries, pointData, cellData, regions } = arrays;
  const listed = new Array<number[]>(points.length / 3);
  for (let v = 0, k = 0; v < listed.length; v++, k += 3)
    listed[v] =
      space === 2 ? [points[k], points[k + 1]] : [points[k], points[k + 1], points[k + 2]];
  const domain: ListedMesh = {
    kind: 'mesh',
    points: listed,
    cells: listsOf(cells),
    boundaries: Object.fromEntries([...boundaries].map(([name, faces]) => [name, listsOf(faces)])),
    ...(pointData && { pointData }),
    ...(cellData && { cellData }),
    ...(regions && { regions }),
  };
  arraysOfList.set(domain, arrays);
  return domain;
}
