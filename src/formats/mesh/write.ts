// Gmsh 2.2 in ASCII, which most programs read. Boundaries and regions are physical groups, and columns are data.
import { WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import {
  cellCount,
  cornersOf,
  dimensionOf,
  SHAPES,
  type Block,
  type Mesh,
} from '../../domain/mesh/mesh.ts';
import { orientedBlocks } from '../../domain/mesh/orientation.ts';
import { indicesWhere } from '../../linalg/groups.ts';
import { identity } from '../../linalg/unionFind.ts';
import { unusedName } from '../attributes.ts';

const TYPES = { point: 15, line: 1, triangle: 2, quad: 3, tetrahedron: 4, hexahedron: 5 };

const quoted = (name: string): string => `"${name.replace(/[\r\n]/g, ' ')}"`;

/** `numberOf` gives the file's number for each point or cell. Those without a value are not listed. */
function* dataSection(
  section: string,
  name: string,
  values: Float64Array,
  numberOf: (k: number) => number,
): Generator<string> {
  const known = indicesWhere(values.length, (k) => !Number.isNaN(values[k]));
  yield `$${section}\n1\n${quoted(name)}\n1\n0\n3\n0\n1\n${known.length}\n`;
  for (const k of known) yield `${numberOf(k)} ${values[k]}\n`;
  yield `$End${section}\n`;
}

export function* writeGmsh(mesh: Mesh): Generator<string> {
  const { points, columns } = mesh;
  const boundaries = [...mesh.boundaries].filter(([name]) => name !== WHOLE_BOUNDARY);
  const regions = columns?.regions ?? [];
  const indicators = regions.map((name) => columns!.cells.get(name)!);
  // The groups are the boundaries, then the regions, and last the cells of no region.
  const restTag = boundaries.length + regions.length + 1;
  const tagsOf = (cell: number): number[] => {
    const tags = indicators.flatMap((inside, k) => (inside[cell] ? boundaries.length + k + 1 : []));
    return tags.length > 0 ? tags : [restTag];
  };
  const cells = identity(cellCount(mesh.blocks));
  const hasRest = cells.some((cell) => tagsOf(cell)[0] === restTag);
  const groups = [
    ...boundaries.map(([name, { shape }]) => [SHAPES[shape].dimension, name] as const),
    ...[
      ...regions,
      ...(hasRest ? [unusedName('domain', (name) => regions.includes(name))] : []),
    ].map((name) => [dimensionOf(mesh), name] as const),
  ];
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${groups.length}\n`;
  for (const [k, [dimension, name]] of groups.entries())
    yield `${dimension} ${k + 1} ${quoted(name)}\n`;
  yield `$EndPhysicalNames\n$Nodes\n${points.length / 3}\n`;
  for (let v = 0; v < points.length / 3; v++)
    yield `${v + 1} ${points.subarray(3 * v, 3 * v + 3).join(' ')}\n`;

  const faceCount = cellCount(boundaries.map(([, faces]) => faces));
  yield `$EndNodes\n$Elements\n${cells.reduce((sum, cell) => sum + tagsOf(cell).length, faceCount)}\n`;
  let number = 0;
  const element = (group: Block, k: number, tag: number, entity: number): string =>
    `${++number} ${TYPES[group.shape]} 2 ${tag} ${entity} ${cornersOf(group, k)
      .map((v) => v + 1)
      .join(' ')}\n`;
  for (const [b, [, faces]] of boundaries.entries())
    for (let k = 0; k < cellCount([faces]); k++) yield element(faces, k, b + 1, b + 1);

  // A cell of several regions is written once for each, and each set of regions is an entity.
  const entities = new Map<string, number>();
  const numbers: number[] = [];
  for (const group of orientedBlocks(mesh)) {
    for (let k = 0; k < cellCount([group]); k++) {
      const tags = tagsOf(numbers.length);
      numbers.push(number + 1);
      if (!entities.has(tags.join()))
        entities.set(tags.join(), boundaries.length + entities.size + 1);
      for (const tag of tags) yield element(group, k, tag, entities.get(tags.join())!);
    }
  }
  yield '$EndElements\n';
  for (const [name, values] of columns?.points ?? [])
    yield* dataSection('NodeData', name, values, (v) => v + 1);
  for (const [name, values] of columns?.cells ?? [])
    if (!regions.includes(name))
      yield* dataSection('ElementData', name, values, (cell) => numbers[cell]);
}
