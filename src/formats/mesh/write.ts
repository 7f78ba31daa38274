import { WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import { cellCount, cornersOf, dimensionOf, type Mesh } from '../../domain/mesh/mesh.ts';
import { orientedBlocks } from '../../domain/mesh/orientation.ts';

const TYPES = { line: 1, triangle: 2, quad: 3, tetrahedron: 4, hexahedron: 5 };

/** Gmsh 2.2 in ASCII, which most programs read, with a physical group for each boundary. */
export function* writeGmsh(mesh: Mesh): Generator<string> {
  const { points } = mesh;
  const boundaries = [...mesh.boundaries].filter(([name]) => name !== WHOLE_BOUNDARY);
  const [dimension, domainTag] = [dimensionOf(mesh), boundaries.length + 1];
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${domainTag}\n`;
  for (const [k, [name]] of boundaries.entries())
    yield `${dimension - 1} ${k + 1} "${name.replace(/[\r\n]/g, ' ')}"\n`;
  yield `${dimension} ${domainTag} "domain"\n$EndPhysicalNames\n$Nodes\n${points.length / 3}\n`;
  for (let v = 0; v < points.length / 3; v++)
    yield `${v + 1} ${points.subarray(3 * v, 3 * v + 3).join(' ')}\n`;
  const groups = [...boundaries.map(([, facets]) => facets), ...orientedBlocks(mesh)];
  yield `$EndNodes\n$Elements\n${cellCount(groups)}\n`;
  let number = 0;
  for (const [k, group] of groups.entries()) {
    const tag = Math.min(k + 1, domainTag);
    for (let cell = 0; cell < cellCount([group]); cell++) {
      const nodes = cornersOf(group, cell).map((v) => v + 1);
      yield `${++number} ${TYPES[group.shape]} 2 ${tag} ${tag} ${nodes.join(' ')}\n`;
    }
  }
  yield '$EndElements\n';
}
