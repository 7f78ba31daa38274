// From what the solver is asked for to a partition.
import { cellCount } from '../../domain/mesh/mesh.ts';
import { partitionBox, partitionMesh, type Partition } from '../../domain/mesh/partition.ts';
import type { MeshDiscretiser } from '../../discretise/mesh/meshDiscretiser.ts';
import { ProblemError } from '../../problem/errors.ts';

const FIELD = 'solver.subdomains';
/** By dimension: the nodes along a subdomain's side that make for the quickest solves. */
const DEFAULT_SIDE = [0, 16, 16, 8];
/** A box is not cut into a grid whose subdomains are longer than this times their width. */
const MOST_ELONGATED = 4;

const product = (counts: number[]): number => counts.reduce((a, b) => a * b);

export function choosePartition(space: MeshDiscretiser, asked?: number | number[]): Partition {
  const { mesh, dimension, warnings } = space;
  const cells = cellCount(mesh.blocks);
  const side = (mesh.points.length / 3) ** (1 / dimension) / DEFAULT_SIDE[dimension];
  const wanted = asked ?? Math.min(cells, Math.max(2, Math.round(side)) ** dimension);
  const total = product([wanted].flat());
  if (total > cells) {
    throw new ProblemError(
      FIELD,
      `there are more subdomains (${total}) than cells (${cells}). Ask for fewer, or refine the mesh.`,
    );
  }
  const box = boxCells(space);
  const grid = box && (Array.isArray(wanted) ? checkedGrid(wanted, box) : squarestGrid(total, box));
  if (grid) return partitionBox(mesh, box, grid);

  const partition = partitionMesh(mesh, total);
  if (asked && partition.count > total) {
    warnings.push(
      `The mesh falls into ${partition.count} pieces, so it has as many subdomains, not ${total}.`,
    );
  }
  return partition;
}

/** A box's cells along each axis, after refinement. */
function boxCells({ mesh, dimension, grid: { hierarchy } }: MeshDiscretiser): number[] | undefined {
  const [base] = hierarchy.meshes;
  const growth = (cellCount(mesh.blocks) / cellCount(base.blocks)) ** (1 / dimension);
  return base.box?.map((count) => count * Math.round(growth));
}

function checkedGrid(counts: number[], box: number[]): number[] {
  if (counts.length !== box.length) {
    throw new ProblemError(
      FIELD,
      `must have ${box.length} entries, one for each axis of the box, not ${counts.length}.`,
    );
  }
  const axis = counts.findIndex((count, k) => count > box[k]);
  if (axis < 0) return counts;
  throw new ProblemError(
    `${FIELD}[${axis}]`,
    `there are more subdomains (${counts[axis]}) than cells (${box[axis]}) along ${'xyz'[axis]}.`,
  );
}

function squarestGrid(total: number, box: number[]): number[] | undefined {
  const elongation = (counts: number[]): number => Math.max(...counts) / Math.min(...counts);
  return gridsOf(total, box)
    .filter((counts) => elongation(counts) <= MOST_ELONGATED)
    .sort((a, b) => elongation(a) - elongation(b))[0];
}

/** Every way to make up the total from counts that fit along the axes. */
function gridsOf(total: number, [cells, ...others]: number[]): number[][] {
  if (others.length === 0) return total <= cells ? [[total]] : [];
  const grids: number[][] = [];
  for (let count = Math.min(total, cells); count > 0; count--)
    if (total % count === 0)
      for (const rest of gridsOf(total / count, others)) grids.push([count, ...rest]);
  return grids;
}
