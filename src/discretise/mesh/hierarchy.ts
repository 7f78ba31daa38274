import { pointsOnCircles } from '../../domain/mesh/adapted.ts';
import { cellCount, dimensionOf, type Mesh } from '../../domain/mesh/mesh.ts';
import { addMidpoints, refine } from '../../domain/mesh/refine.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { MeshChoice } from '../../problem/problem.ts';

/** The meshes from the given one to the one that is solved on. Each begins with the nodes of the one before. */
export interface Hierarchy {
  meshes: Mesh[];
  /** From each mesh to the next. */
  prolongations: SparseRows[];
}

export function checkRefinement(base: Mesh, { refine: times = 0, degree = 1 }: MeshChoice): void {
  if (degree === 2 && base.blocks.some(({ shape }) => shape !== 'triangle')) {
    throw new ProblemError('mesh.degree', 'quadratic elements need a mesh of triangles.');
  }
  checkMeshSize(
    cellCount(base.blocks) * base.blocks[0].size * degree * 2 ** (dimensionOf(base) * times),
    'mesh.refine',
  );
}

export function buildHierarchy(base: Mesh, choice: MeshChoice = {}): Hierarchy {
  const { refine: times = 0, degree = 1 } = choice;
  checkRefinement(base, choice);
  const hierarchy: Hierarchy = { meshes: [base], prolongations: [] };
  for (let level = 0; level < times + degree - 1; level++) {
    const { mesh, prolongation } = (level < times ? refine : addMidpoints)(hierarchy.meshes[level]);
    hierarchy.meshes.push(base.isRound ? { ...mesh, points: pointsOnCircles(mesh) } : mesh);
    hierarchy.prolongations.push(prolongation);
  }
  return hierarchy;
}
