// A problem, split into subdomains: what the workers get of it, and what an observer sees.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { MeshDiscretiser } from '../../discretise/mesh/meshDiscretiser.ts';
import { ownersOf } from '../../domain/mesh/facets.ts';
import { cellCount, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { CORNER, findSkeleton, SHARED } from '../../domain/mesh/partitionCorners.ts';
import { concatenate } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Decomposition } from '../progress.ts';
import type { SplitProblem } from './localAssembly.ts';
import { numberNodes } from './numbering.ts';
import { choosePartition } from './subdomainCount.ts';

export interface Splitting {
  decomposition: Decomposition;
  problem: Omit<SplitProblem, 'beta'>;
}

export function split(discrete: DiscreteProblem, subdomains?: number | number[]): Splitting {
  const space = discrete.space as MeshDiscretiser;
  const { mesh, components, terms } = space;
  const partition = choosePartition(space, subdomains);
  const skeleton = findSkeleton(mesh, partition);
  const pointsOf = (kind: number): Int32Array =>
    identity(skeleton.kinds.length).filter((point) => skeleton.kinds[point] === kind);
  return {
    decomposition: {
      count: partition.count,
      partOfCell: partition.partOf,
      corners: pointsOf(CORNER),
      interfacePoints: pointsOf(SHARED),
    },
    problem: {
      ...{ points: mesh.points, blocks: mesh.blocks, components, terms },
      boundaryOwners: terms.map(({ cells }) =>
        mesh.blocks.includes(cells) ? undefined : ownersOf(mesh, cells),
      ),
      lumped: discrete.formulation.lumped,
      cellwise: discrete.controls.cells !== undefined,
      observed: markCells(mesh, space.observedCells),
      controlled: markCells(mesh, space.controlled),
      cells: skeleton.cells,
      numbering: numberNodes(
        skeleton,
        components,
        maskOf(discrete.nodeCount, discrete.fixed.nodes),
      ),
    },
  };
}

function markCells(mesh: Mesh, region: Block[]): Uint8Array {
  return maskOf(
    cellCount(mesh.blocks),
    concatenate(
      Int32Array,
      region.map((cells) => ownersOf(mesh, cells)),
    ),
  );
}
