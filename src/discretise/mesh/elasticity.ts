// What an elastic body asks of its mesh.
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { dimensionOf, SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import { groupByLabel } from '../../linalg/groups.ts';
import { findRoot, identity } from '../../linalg/unionFind.ts';
import { ProblemError } from '../../problem/errors.ts';
import { sampleAt, type SampledTerm } from './coefficients.ts';
import { placeOf } from './data.ts';

export function checkPlane(mesh: Mesh): void {
  if (mesh.space !== 2 || dimensionOf(mesh) !== 2)
    throw new ProblemError(
      'equation.kind',
      'elasticity is plane strain, and needs a mesh in the plane.',
    );
}

/** From this ratio on, linear elements are noticeably too stiff. */
const LOCKING_RATIO = 0.45;

/** A warning for linear elements, if the material is nearly incompressible anywhere. */
export function lockingWarning({ coefficients: [lambda, mu] }: SampledTerm): string | undefined {
  let largest = 0;
  for (let k = 0; k < (typeof mu === 'number' ? 1 : mu.length); k++) {
    const poisson = sampleAt(lambda, k) / (2 * (sampleAt(lambda, k) + sampleAt(mu, k)));
    largest = Math.max(largest, Number(poisson.toPrecision(10)));
  }
  return largest > LOCKING_RATIO
    ? `Poisson’s ratio reaches ${largest}, where linear elements lock: the body comes out too stiff. Use quadratic elements ("mesh": {"degree": 2}, on triangles).`
    : undefined;
}

/** The common case, which is quick to see: a cell with two points that are held holds its others, and so on to every cell. */
function holdsCellByCell({ blocks, points }: Mesh, isDirichlet: Uint8Array): boolean {
  if (blocks.length > 1) return false;
  const [{ nodes, size }] = blocks;
  const cellsAt = groupByLabel(nodes, points.length / 3);
  const heldPoints = new Uint8Array(nodes.length / size);
  const isHeld = isDirichlet.slice();
  const queue = new Int32Array(points.length / 3);
  let queued = 0;
  for (let v = 0; v < queue.length; v++) if (isHeld[2 * v]) queue[queued++] = v;
  for (let next = 0; next < queued; next++) {
    for (let k = cellsAt.start[queue[next]]; k < cellsAt.start[queue[next] + 1]; k++) {
      const cell = Math.floor(cellsAt.members[k] / size);
      if (++heldPoints[cell] !== 2) continue;
      for (let i = size * cell; i < size * (cell + 1); i++) {
        if (!isHeld[2 * nodes[i]]) queue[queued++] = nodes[i];
        isHeld[2 * nodes[i]] = 1;
      }
    }
  }
  return queued === queue.length;
}

/** Cells that share a side move as one. Such a piece is held by two points that are held. */
export function checkHeld(mesh: Mesh, isDirichlet: Uint8Array): void {
  if (holdsCellByCell(mesh, isDirichlet)) return;
  const cells = mesh.blocks.flatMap(({ shape, size, nodes }) =>
    Array.from({ length: nodes.length / size }, (_, k) =>
      nodes.subarray(k * size, k * size + SHAPES[shape].corners.length),
    ),
  );
  const piece = identity(cells.length);
  const sides = new FaceTable();
  const owners = [] as number[];
  cells.forEach((corners, cell) =>
    corners.forEach((_, k) => {
      const owner = (owners[sides.add(corners, 0, [k, (k + 1) % corners.length])] ??= cell);
      piece[findRoot(piece, cell)] = findRoot(piece, owner);
    }),
  );

  const isHeld = Uint8Array.from({ length: isDirichlet.length / 2 }, (_, v) => isDirichlet[2 * v]);
  let loose = [...cells.keys()];
  while (loose.length > 0) {
    const hinge = new Map<number, number>();
    const held = new Set<number>();
    for (const cell of loose) {
      const root = findRoot(piece, cell);
      for (const v of cells[cell]) {
        if (!isHeld[v]) continue;
        if ((hinge.get(root) ?? v) !== v) held.add(root);
        hinge.set(root, v);
      }
    }
    if (held.size === 0) {
      throw new ProblemError(
        'boundary',
        `nothing holds the body around ${placeOf(mesh, cells[loose[0]][0])}, so it is free to shift or turn. Clamp one of its boundaries with "dirichlet".`,
      );
    }
    for (const cell of loose)
      if (held.has(findRoot(piece, cell))) for (const v of cells[cell]) isHeld[v] = 1;
    loose = loose.filter((cell) => !held.has(findRoot(piece, cell)));
  }
}
