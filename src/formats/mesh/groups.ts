// A draft's named groups: regions among its cells, and boundaries among its cells of lower dimension.
import { MOST_CATEGORIES, regionName } from '../../domain/columns.ts';
import { addToGroup } from '../../domain/groups.ts';
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { findFaces, WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import {
  block,
  cellCount,
  cornersOf,
  SHAPES,
  type Block,
  type Shape,
} from '../../domain/mesh/mesh.ts';
import { membersOf } from '../../linalg/groups.ts';
import { identity } from '../../linalg/unionFind.ts';
import { quote, quoteSome } from '../../problem/errors.ts';
import { unusedName, type Settled } from '../attributes.ts';
import { noteInto } from '../table.ts';
import { splitBoundary } from './boundaryPieces.ts';
import type { MeshDraft } from './draft.ts';

/** An array of whole numbers with such a name tells each cell's group. */
const GROUPING =
  /physical|^mat|material|region|label|domain|zone|block|tag|marker|ref$|entity|group|attribute|^part/i;
const MOST_POINT_GROUPS = 100;
/** Each region is a column of ones and zeros while a problem is solved. */
const MOST_REGION_VALUES = 1e8;
const WORDS = ['points', 'curves'];

/** Gives the names of a cell's groups: those of the file's own kind, or those that its data imply. */
export type GroupsOf = (cell: number) => string[];

/** Words, and whole numbers under a fitting name, put cells into groups such as "material_2". */
export function groupsByData(
  { origins }: MeshDraft,
  { numbers, tags }: Settled,
  notes: string[],
): GroupsOf {
  const groupings: { values: Float64Array; names: Map<number, string> }[] = [];
  const nameOf = (attribute: string, word: string): string =>
    regionName(attribute.replace(/[^\p{L}\d]+/gu, '_'), word);
  for (const [name, values] of numbers) {
    if (!GROUPING.test(name)) continue;
    const distinct = new Set<number>();
    values.every((value) => Number.isNaN(value) || distinct.add(value).size <= MOST_CATEGORIES);
    if (
      distinct.size > 1 &&
      distinct.size <= MOST_CATEGORIES &&
      [...distinct].every(Number.isInteger)
    )
      groupings.push({
        values,
        names: new Map([...distinct].map((value) => [value, nameOf(name, String(value))])),
      });
  }
  for (const [name, { words, codes }] of tags) {
    if (words.length > MOST_CATEGORIES)
      notes.push(
        `The cells’ ${quote(name)} has too many different words for regions, and is left out.`,
      );
    else
      groupings.push({
        values: codes,
        names: new Map(words.map((word, code) => [code, nameOf(name, word)])),
      });
  }
  const none: string[] = [];
  return (cell) =>
    groupings.length === 0
      ? none
      : groupings.flatMap(({ values, names }) => names.get(values[origins.values[cell]]) ?? []);
}

/** `sources` are the draft's cells that the mesh's come from. */
export function regionsOf(
  draft: MeshDraft,
  sources: Int32Array,
  byData: GroupsOf,
  notes: string[],
): Map<string, number[]> {
  const regions = new Map<string, number[]>();
  sources.forEach((source, cell) => {
    for (const name of draft.groupsOf(source)) addToGroup(regions, name, cell);
    for (const name of byData(source)) addToGroup(regions, name, cell);
  });
  const beyond = [...regions.keys()].slice(Math.floor(MOST_REGION_VALUES / sources.length));
  for (const name of beyond) regions.delete(name);
  if (beyond.length > 0)
    notes.push(
      `There are too many regions for a mesh of this size, so these are left out: ${quoteSome(beyond)}.`,
    );
  return regions;
}

function listsOfBlock(cells: Block): number[][] {
  return Array.from({ length: cellCount([cells]) }, (_, k) => [...cornersOf(cells, k)]);
}

/** A group of points stands for the facets between them, if each of them is on one. */
function groupsOfPoints(
  labels: Float64Array,
  twin: Int32Array,
  used: Uint8Array,
  outer: number[][],
): Map<string, number[][]> {
  const groups = new Map<string, number[][]>();
  labels.forEach((label, v) => {
    if (label && used[v] && twin[v] === v && groups.size <= MOST_POINT_GROUPS)
      addToGroup(groups, String(label), [v]);
  });
  if (groups.size > MOST_POINT_GROUPS || labels.every((label) => label === labels[0]))
    return new Map();
  for (const [name, members] of groups) {
    const facets = outer.filter((facet) => facet.every((v) => labels[v] === Number(name)));
    if (new Set(facets.flat()).size === members.length) groups.set(name, facets);
  }
  return groups;
}

export interface Surroundings {
  blocks: Block[];
  outer: Block;
  /** The point that stands for each of the draft's, and whether it is a corner of a cell. */
  twin: Int32Array;
  used: Uint8Array;
  byData: GroupsOf;
  pointLabels?: Float64Array;
}

export function boundariesOf(
  draft: MeshDraft,
  { blocks, outer, twin, used, byData, pointLabels }: Surroundings,
  notes: string[],
): Map<string, number[][]> {
  const note = noteInto(notes);
  const { cells, dimension } = draft;
  const marked = new FaceTable();
  const corners = [...identity(outer.size)];
  const groupsAmong = (
    shape: Shape,
    groupsOf: GroupsOf,
    marks = false,
  ): Map<string, number[][]> => {
    const named = draft
      .cellsOf(SHAPES[shape].dimension)
      .filter((cell) => groupsOf(cell).length > 0);
    const fitting = named.filter((cell) => draft.kindOf(cell) === shape);
    const nodes = [...fitting].flatMap((cell) => [...membersOf(cells, cell)].map((v) => twin[v]));
    const found = findFaces(blocks, block(shape, nodes));
    const groups = new Map<string, number[][]>();
    listsOfBlock(found.faces).forEach((face, k) => {
      if (found.cells[k] < 0) return;
      for (const name of groupsOf(fitting[k])) addToGroup(groups, name, face);
      if (marks) marked.add(face, 0, corners);
    });
    const stray = named.length - found.cells.filter((cell) => cell >= 0).length;
    note(
      `Marked ${shape === outer.shape ? 'facets' : WORDS[SHAPES[shape].dimension]} that are no part of a cell are left out`,
      stray,
    );
    return groups;
  };

  const boundaries = new Map<string, number[][]>();
  const addAll = (groups: Map<string, number[][]>, ending: string): void => {
    for (const [name, faces] of groups) {
      const isTaken = (other: string): boolean => other === WHOLE_BOUNDARY || boundaries.has(other);
      boundaries.set(isTaken(name) ? unusedName(`${name} (${ending})`, isTaken) : name, faces);
    }
  };
  addAll(
    groupsAmong(outer.shape, (cell) => draft.groupsOf(cell), true),
    'file',
  );
  const hasMarkedFacets = boundaries.size > 0;

  // Only groups of the file's own kind take facets away from the sides, so that a side's number never depends on data.
  const facets = listsOfBlock(outer);
  const sides = splitBoundary(
    draft.points,
    facets.filter((facet) => marked.find(facet, 0, corners) < 0),
  );
  note('The unmarked boundary is split at its corners into pieces', sides.length);
  let number = 1;
  for (const side of sides) {
    while (boundaries.has(`side ${number}`)) number++;
    boundaries.set(`side ${number}`, side);
  }

  addAll(groupsAmong(outer.shape, byData), 'data');
  for (const shape of (['line', 'point'] as const).slice(3 - dimension))
    addAll(
      groupsAmong(shape, (cell) => [...draft.groupsOf(cell), ...byData(cell)]),
      WORDS[SHAPES[shape].dimension],
    );
  if (pointLabels && !hasMarkedFacets)
    addAll(groupsOfPoints(pointLabels, twin, used, facets), 'points');
  return boundaries;
}
