// From a mesh as read to one that can be solved on. Every change is put in words.
import { gather, mapValues, type ItemKind } from '../../domain/columns.ts';
import { outerFacets } from '../../domain/mesh/facets.ts';
import { block, cellCount, SHAPES, type Block, type Shape } from '../../domain/mesh/mesh.ts';
import { groupsFrom, indicesWhere, type Groups } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import { describePlace, quote, quoteSome } from '../../problem/errors.ts';
import type { Named } from '../../problem/problem.ts';
import { keptApart, type Settled } from '../attributes.ts';
import type { ImportChoices } from '../importChoices.ts';
import type { Repaired } from '../repaired.ts';
import { noteInto } from '../table.ts';
import type { MeshDraft } from './draft.ts';
import { boundariesOf, groupsByData, regionsOf } from './groups.ts';
import { findTwins, hangingPoints, noteTwins, roundingGap } from './joinPoints.ts';
import { boundingBox, measuresOf, pointAt } from './measure.ts';
import { forEachRepeat } from './repeatedCells.ts';
import { usableCells, type Usable } from './usableCells.ts';

/** A width of less than this share of the largest one is no width. */
const FLAT = 1e-12;
/** With more outer facets, looking for hanging points would take longer than reading the file. */
const MOST_FACETS_SEARCHED = 60_000;

/** What a start needs to know of a mesh. */
export interface MeshMeasures {
  dimension: number;
  /** Of the domain, and of its boundary. */
  measure: number;
  rim: number;
  /** The side of the cell that a random place lies in, on average. */
  cellSize: number;
}

/** A regular cell's side to the power of its dimension, over its measure. */
const SIDE_FACTORS: Partial<Record<Shape, number>> = {
  triangle: 4 / Math.sqrt(3),
  tetrahedron: 6 * Math.SQRT2,
};

function measuresOfMesh(
  points: Float64Array,
  blocks: Block[],
  outer: Block,
  scale: number,
): MeshMeasures {
  const { dimension } = SHAPES[blocks[0].shape];
  const root = dimension === 2 ? Math.sqrt : Math.cbrt;
  let measure = 0;
  let weightedSizes = 0;
  for (const cells of blocks) {
    const factor = SIDE_FACTORS[cells.shape] ?? 1;
    measuresOf(points, cells).forEach((own) => {
      measure += own;
      weightedSizes += own * root(factor * own);
    });
  }
  const rim = measuresOf(points, outer).reduce((a, b) => a + b, 0);
  return {
    dimension,
    measure: measure / scale ** dimension,
    rim: rim / scale ** (dimension - 1),
    cellSize: weightedSizes / measure / scale,
  };
}

/** The cells that can be solved on, once the points at one place are joined. */
function joinedCells(
  draft: MeshDraft,
  { join, snap }: ImportChoices,
  isPlanar: boolean,
  changes: string[],
): Usable & { outer: Block; twin: Int32Array } {
  const { points } = draft;
  let top = draft.cellsOf(draft.dimension);
  let usable = usableCells(draft, draft.cells, top, isPlanar);
  let outer = outerFacets(usable.blocks);
  const twin =
    join === false
      ? identity(draft.pointCount)
      : findTwins(points, outer.nodes, snap ?? roundingGap(points, outer));
  if (noteTwins(twin, changes) > 0) {
    const cells = { ...draft.cells, members: draft.cells.members.map((v) => twin[v]) };
    const repeated = new Set<number>();
    forEachRepeat(cells, top, (cell) => repeated.add(cell));
    noteInto(changes)('Cells that then lie on others are left out', repeated.size);
    top = top.filter((cell) => !repeated.has(cell));
    usable = usableCells(draft, cells, top, isPlanar);
    outer = outerFacets(usable.blocks);
  }
  changes.push(...usable.notes);
  const hanging =
    join !== false && cellCount([outer]) <= MOST_FACETS_SEARCHED
      ? hangingPoints(points, outer)
      : [];
  if (hanging.length > 0)
    changes.push(
      `Parts touch without sharing their points, as at ${describePlace(pointAt(points, hanging[0]).slice(0, isPlanar ? 2 : 3))}, so there is a crack between them. Mesh them together; in Gmsh, with BooleanFragments.`,
    );
  return { ...usable, outer, twin };
}

/** The columns on the items that are kept. One that has no value there was on other cells. */
function listedColumns(
  columns: Map<string, Float64Array>,
  items: Int32Array,
  notes: string[],
): Map<string, (number | null)[]> {
  const listed = new Map<string, (number | null)[]>();
  for (const [name, all] of columns) {
    const values = gather(all, items);
    if (values.every(Number.isNaN))
      notes.push(`${quote(name)} has no value on the mesh itself, and is left out.`);
    else if (!values.some(Number.isNaN)) listed.set(name, Array.from(values));
    else {
      notes.push(`The column ${quote(name)} lacks a value somewhere.`);
      listed.set(
        name,
        Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
      );
    }
  }
  return listed;
}

/** The data on a draft's points and cells. Labels that are all zero say nothing. */
export function settleData(draft: MeshDraft, notes: string[]): Record<ItemKind, Settled> {
  const points = draft.ofPoints.settle(draft.pointCount, notes);
  const { pointLabels = '', origins } = draft;
  if (points.numbers.get(pointLabels)?.every((label) => label === 0))
    points.numbers.delete(pointLabels);
  const fileCells = origins.view().reduce((most, origin) => Math.max(most, origin + 1), 0);
  return { points, cells: draft.ofCells.settle(fileCells, notes) };
}

/** `reserved` are names that no column may take. */
export function repairMesh(
  draft: MeshDraft,
  choices: ImportChoices,
  reserved: Set<string>,
): Repaired {
  const { scale = 1 } = choices;
  const changes: string[] = [];
  const { low, widths } = boundingBox(draft.points);
  const size = Math.max(...widths);
  const isPlanar = draft.dimension === 2 && widths[2] <= FLAT * size;
  if (isPlanar && Math.abs(low[2]) > FLAT * size)
    changes.push(`The mesh is moved from z = ${low[2]} into the plane.`);
  const { cells, sources, blocks, outer, twin } = joinedCells(draft, choices, isPlanar, changes);
  const data = settleData(draft, changes);
  const byData = groupsByData(draft, data.cells, changes);
  const used = maskOf(draft.pointCount, cells.members);
  const pointLabels = data.points.numbers.get(draft.pointLabels ?? '');
  const boundaries = boundariesOf(
    draft,
    { blocks, outer, twin, used, byData, pointLabels },
    changes,
  );

  const kept = indicesWhere(used.length, (v) => used[v] === 1);
  noteInto(changes)(
    'Points that are no corner of a cell are left out',
    indicesWhere(used.length, (v) => !used[v] && twin[v] === v).length,
  );
  const number = new Int32Array(used.length);
  const points = new Float64Array(3 * kept.length);
  const given = draft.points;
  kept.forEach((v, k) => {
    number[v] = k;
    for (let axis = 0; axis < (isPlanar ? 2 : 3); axis++)
      points[3 * k + axis] = given[3 * v + axis] / scale;
  });
  const renumbered = ({ start, members }: Groups): Groups => ({
    start,
    members: members.map((v) => number[v]),
  });

  const inUse = new Set(reserved);
  const named = <Value>(values: Map<string, Value>, prefix: string): Named<Value> | undefined => {
    const free = keptApart(values, (name) => inUse.has(name), prefix, changes);
    for (const name of free.keys()) inUse.add(name);
    return free.size > 0 ? Object.fromEntries(free) : undefined;
  };
  const regions = named(regionsOf(draft, sources, byData, changes), 'region');
  const cellData = named(
    listedColumns(
      data.cells.numbers,
      sources.map((cell) => draft.origins.values[cell]),
      changes,
    ),
    'cell',
  );
  const pointData = named(listedColumns(data.points.numbers, kept, changes), 'point');
  if (data.points.tags.size > 0)
    changes.push(`Words on points are left out: ${quoteSome([...data.points.tags.keys()])}.`);
  return {
    kind: 'mesh',
    mesh: {
      points,
      space: isPlanar ? 2 : 3,
      cells: renumbered(cells),
      boundaries: mapValues(boundaries, (faces) => renumbered(groupsFrom(faces))),
      // A mixed mesh has its triangles first, and so its facets in another order.
      outer:
        blocks.length === 1
          ? block(
              outer.shape,
              outer.nodes.map((v) => number[v]),
            )
          : undefined,
      pointData,
      cellData,
      regions,
    },
    measures: measuresOfMesh(given, blocks, outer, scale),
    changes,
    size,
  };
}
