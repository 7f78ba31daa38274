import type { Discretiser } from '../../discretise/discretiser.ts';
import { parentCells } from '../../discretise/twoMeshes.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import type { Differences } from './differences.ts';

/** Adds to each node the state's largest difference in the cells around it, at any time. */
export function addToField(
  field: Float64Array,
  { discrete: { space } }: OptimalitySystem,
  { on, state }: Differences,
  safety: number,
): void {
  const other = on.discrete.space;
  const { components } = space;
  const largest = new Float64Array(other.nodeCount);
  state.forEach(
    (gap, i) =>
      (largest[i % largest.length] = Math.max(largest[i % largest.length], Math.abs(gap))),
  );
  if (other === space) return largest.forEach((gap, node) => (field[node] += safety * gap));
  const parents = parentCells(space, other);
  const ofCells = new Float64Array(components * parents.length);
  const ofNodes = new Float64Array(field.length);
  const forEachSlot = (
    on: Discretiser,
    visit: (cell: number, node: number, c: number) => void,
  ): void => {
    for (const patch of on.cells()) {
      const numbers = patch.numbers();
      patch.points.forEach((point, k) => {
        for (let c = 0; c < components; c++)
          visit(numbers[Math.floor(k / patch.size)], components * point + c, c);
      });
    }
  };
  forEachSlot(other, (cell, node, c) => {
    const at = components * parents[cell] + c;
    ofCells[at] = Math.max(ofCells[at], largest[node]);
  });
  forEachSlot(
    space,
    (cell, node, c) => (ofNodes[node] = Math.max(ofNodes[node], ofCells[components * cell + c])),
  );
  ofNodes.forEach((gap, node) => (field[node] += safety * gap));
}
