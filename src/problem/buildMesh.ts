import { boxMesh } from '../domain/mesh/box.ts';
import { WHOLE_BOUNDARY } from '../domain/mesh/facets.ts';
import { cellCount, type Mesh } from '../domain/mesh/mesh.ts';
import { boundsOf, findCrossing, outlineOf, sideCount } from '../domain/mesh/outline.ts';
import { describePlace, ProblemError } from './errors.ts';
import { meshColumns } from './listedColumns.ts';
import { listedMesh } from './listedMesh.ts';
import { meshArrays } from './meshArrays.ts';
import type { DrawnMesh, MeshDomain } from './problem.ts';

/** Past this, the matrices alone would fill the memory. */
const MOST_CELL_NODES = 6e7;
const MOST_DRAWN_POINTS = 3e6;
/** Corners closer than this share of the drawing's size count as touching. */
const TOUCHING = 1e-7;

/** `cellNodes` is the number of cells times the nodes of each. */
export function checkMeshSize(cellNodes: number, field: string): void {
  if (cellNodes <= MOST_CELL_NODES) return;
  const excess = `about ${Number((cellNodes / MOST_CELL_NODES).toPrecision(2))} times the cells that 4 GB can hold`;
  throw new ProblemError(
    field,
    `the problem is too large for memory: it has ${excess}. Use a coarser mesh.`,
  );
}

/** The mesh that a domain stands for, before refinement. */
export async function buildMesh(domain: MeshDomain): Promise<Mesh> {
  if (domain.kind === 'mesh') return listedMesh(meshArrays(domain));
  if (domain.kind === 'drawn') return drawnMesh(domain);
  const { cells, element = 'Q1' } = domain;
  const nodesEach = element === 'Q1' ? 2 ** cells.length : cells.length === 2 ? 6 : 24;
  checkMeshSize(
    cells.reduce((a, b) => a * b, nodesEach),
    'domain.cells',
  );
  const mesh = boxMesh(cells, element === 'P1');
  return { ...mesh, columns: meshColumns(domain, mesh.points.length / 3, cellCount(mesh.blocks)) };
}

async function drawnMesh({ figures, size }: DrawnMesh): Promise<Mesh> {
  if (figures.length === 0) throw new ProblemError('domain.figures', 'nothing is drawn yet.');
  figures.forEach((figure, k) => {
    if ((figure.names?.length ?? 0) > sideCount(figure)) {
      throw new ProblemError(
        `domain.figures[${k}].names`,
        `there are more names than the ${sideCount(figure)} sides.`,
      );
    }
    if (figure.names?.includes(WHOLE_BOUNDARY)) {
      throw new ProblemError(
        `domain.figures[${k}].names`,
        `"${WHOLE_BOUNDARY}" always means the whole boundary.`,
      );
    }
  });
  const [left, bottom, right, top] = boundsOf(outlineOf(figures, Infinity));
  const points = (1.2 * (right - left + size) * (top - bottom + size)) / size ** 2;
  if (!(points <= MOST_DRAWN_POINTS)) {
    throw new ProblemError(
      'domain.size',
      `the problem is too large for memory: this size gives about ${points.toPrecision(2)} points.`,
    );
  }

  const outline = outlineOf(figures, size);
  const crossing = findCrossing(outline, TOUCHING * Math.max(right - left, top - bottom));
  if (crossing) {
    const [first, second] = [crossing.first.figure, crossing.second.figure].sort((a, b) => a - b);
    const whom = first === second ? 'itself' : `figure ${first + 1}`;
    throw new ProblemError(
      `domain.figures[${second}]`,
      `the outline of figure ${second + 1} crosses or touches ${whom} near ${describePlace(crossing.near)}.`,
    );
  }
  const { meshOutline } = await import('../domain/mesh/mesher.ts');
  const mesh = meshOutline(figures, outline, size);
  if (!mesh)
    throw new ProblemError(
      'domain.figures',
      'the drawing has a gap too narrow to fill with good triangles.',
    );
  return mesh;
}
