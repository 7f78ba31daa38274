// A model, split into subdomains: what the workers get of it, and what an observer sees.
import { cellCount, type Block } from '../../domain/mesh/mesh.ts';
import { CORNER, findSkeleton, SHARED } from '../../domain/mesh/partitionCorners.ts';
import type { MeshModel } from '../../discretise/mesh/meshDiscretiser.ts';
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

export function split(model: MeshModel, subdomains?: number | number[]): Splitting {
  const { mesh, components, coefficients } = model;
  const partition = choosePartition(model, subdomains);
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
      ...{ points: mesh.points, blocks: mesh.blocks, components, coefficients },
      lumped: model.traits.lumped,
      cellwise: model.controls.cells !== undefined,
      observed: markCells(mesh.blocks, model.observedCells),
      controlled: markCells(mesh.blocks, model.controlled),
      cells: skeleton.cells,
      numbering: numberNodes(skeleton, components, maskOf(model.nodeCount, model.fixed.nodes)),
    },
  };
}

/** Marks the cells of a region, which lists them block by block in the mesh's order. */
function markCells(blocks: Block[], region: Block[]): Uint8Array {
  const marks = new Uint8Array(cellCount(blocks));
  if (region === blocks) return marks.fill(1);
  let cell = 0;
  blocks.forEach(({ size, nodes }, block) => {
    const listed = region[block].nodes;
    for (let first = 0, next = 0; first < nodes.length; first += size, cell++) {
      let equal = 0;
      while (equal < size && nodes[first + equal] === listed[next + equal]) equal++;
      if (equal < size) continue;
      marks[cell] = 1;
      next += size;
    }
  });
  return marks;
}
