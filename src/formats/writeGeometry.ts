import { ProblemError } from '../problem/errors.ts';
import { isMesh, type Geometry } from '../problem/geometry.ts';
import { writeEdgeTable, writeGraphml, writeNodeTable } from './graph/write.ts';
import { writeGmsh } from './mesh/write.ts';
import { encodePieces } from './text.ts';

/** The files for a graph or mesh, by the ending of their names. */
export function writeGeometry(
  geometry: Geometry,
  extension: string,
): Record<string, Uint8Array<ArrayBuffer>[]> {
  if (isMesh(geometry)) {
    if (extension === 'msh') return { '.msh': encodePieces(writeGmsh(geometry)) };
    throw new ProblemError('', 'a mesh is written as .msh.');
  }
  if (extension === 'graphml') return { '.graphml': encodePieces(writeGraphml(geometry)) };
  if (extension !== 'csv') throw new ProblemError('', 'a graph is written as .graphml or .csv.');
  return {
    '.csv': encodePieces(writeEdgeTable(geometry)),
    '-nodes.csv': encodePieces(writeNodeTable(geometry)),
  };
}
