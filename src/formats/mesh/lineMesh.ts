// A mesh of lines is a graph: each line is an edge. A named point gives its name to the vertex.
import { gather } from '../../domain/columns.ts';
import { addToGroup } from '../../domain/groups.ts';
import { block } from '../../domain/mesh/mesh.ts';
import { indicesWhere } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import { unusedName, type Attributes, type Settled } from '../attributes.ts';
import { GraphDraft } from '../graph/draft.ts';
import { COORDINATES } from '../graph/lengths.ts';
import type { ImportChoices } from '../importChoices.ts';
import type { MeshDraft } from './draft.ts';
import { groupsByData, regionsOf } from './groups.ts';
import { findTwins, noteTwins, roundingGap } from './joinPoints.ts';
import { pointAt } from './measure.ts';
import { settleData } from './repair.ts';

export function graphOfLines(mesh: MeshDraft, { join }: ImportChoices): GraphDraft {
  const draft = new GraphDraft();
  const { points, cells } = mesh;
  const { warnings } = draft;
  const place = (): string => 'the mesh';
  warnings.push(...mesh.warnings, 'The mesh has only lines, so it is read as a graph.');
  draft.directed = false;
  draft.lengthSource = COORDINATES;

  const lines = mesh.cellsOf(1);
  const ends = new Int32Array(2 * lines.length).map(
    (_, k) => cells.members[cells.start[lines[k >> 1]] + (k & 1)],
  );
  const twin =
    join === false
      ? identity(mesh.pointCount)
      : findTwins(points, ends, roundingGap(points, block('line', ends)));
  noteTwins(twin, warnings);
  const used = maskOf(
    twin.length,
    ends.map((v) => twin[v]),
  );
  const kept = indicesWhere(used.length, (v) => used[v] === 1);

  const pointGroups = new Map<string, number[]>();
  for (const cell of mesh.cellsOf(0))
    for (const name of mesh.groupsOf(cell))
      addToGroup(pointGroups, name, twin[cells.members[cells.start[cell]]]);
  const nameOf = new Map(
    [...pointGroups].flatMap(([name, members]) =>
      members.length === 1 && !/^\d+$/.test(name) ? [[members[0], name]] : [],
    ),
  );
  const vertexOf = new Int32Array(twin.length).fill(-1);
  for (const v of kept) {
    const number = String(mesh.pointNumbers?.[v] ?? v + 1);
    vertexOf[v] = draft.declare(nameOf.get(v) ?? number, place);
    if (nameOf.has(v)) draft.aliases.set(number, vertexOf[v]);
    draft.position(vertexOf[v], pointAt(points, v), place);
  }
  lines.forEach((_, e) =>
    draft.edge(vertexOf[twin[ends[2 * e]]], vertexOf[twin[ends[2 * e + 1]]], [], place),
  );

  const data = settleData(mesh, warnings);
  const copy = ({ numbers, tags }: Settled, items: Int32Array, into: Attributes): void => {
    for (const [name, values] of numbers)
      into.addArray(name, gather(values, items), 1, (k) => k, place);
    for (const [name, { words, codes }] of tags)
      items.forEach((item, k) => into.named(name, place).add(k, words[codes[item]], place));
  };
  copy(data.points, kept, draft.ofVertices);
  copy(
    data.cells,
    lines.map((cell) => mesh.origins.values[cell]),
    draft.ofEdges,
  );
  const addGroup = (given: string, members: number[], count: number, into: Attributes): void => {
    const name = unusedName(
      given,
      (other) => draft.ofVertices.byName.has(other) || draft.ofEdges.byName.has(other),
    );
    into.addArray(
      name,
      new Float64Array(maskOf(count, Int32Array.from(members))),
      1,
      (k) => k,
      place,
    );
    draft.groups.push(name);
  };
  for (const [name, members] of regionsOf(
    mesh,
    lines,
    groupsByData(mesh, data.cells, []),
    warnings,
  ))
    addGroup(name, members, lines.length, draft.ofEdges);
  for (const [name, members] of pointGroups)
    addGroup(
      name,
      members.map((v) => vertexOf[v]),
      kept.length,
      draft.ofVertices,
    );
  return draft;
}
