// With Dirichlet control the cost couples state and control. Its own Schur complement is
// S_M = M_DD + beta N - M_DF inv(M_FF) M_FD.
import { diagonalOf } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { stiffeningOf } from './stiffening.ts';

/** D, the diagonal of S_M with diag(M_FF) in place of M_FF, a value for each control. */
export function controlDiagonal(system: OptimalitySystem): Float64Array {
  const { discrete, places, controlCost, beta } = system;
  const stiffening = stiffeningOf(system);
  const ofChanges = 2 * (controlCost.smoothing?.inTime ?? 0);
  const { perturbedWeights, controlWeights } = discrete.steps;
  const ofMass = massDiagonalAtControls(system);
  const own = diagonalOf(system.space.controlMass.data);
  return Float64Array.from(places, (node, k) => {
    const step = Math.floor(k / own.length);
    const i = k % own.length;
    return (
      perturbedWeights[step] * ofMass[i] +
      (beta * controlWeights[step] + ofChanges) * own[i] +
      (stiffening?.[node] ?? 0)
    );
  });
}

function massDiagonalAtControls({ discrete, space }: OptimalitySystem): Float64Array {
  const { nodeCount, controls } = discrete.space;
  const fixed = discrete.fixed.nodes.filter((node) => node < nodeCount);
  const { nodes } = controls;
  const FREE = -1;
  const role = new Int32Array(nodeCount).fill(FREE);
  [...nodes, ...fixed].forEach((node, k) => (role[node] = k));
  const diagonal = new Float64Array(nodeCount);
  // Parallel edges and loops give one entry in parts, which must be summed before it is squared.
  const columns = Array.from(nodes, () => new Map<number, number>());
  const collect = (control: number, node: number, value: number): void => {
    if (control === FREE || control >= nodes.length || role[node] !== FREE) return;
    columns[control].set(node, (columns[control].get(node) ?? 0) + value);
  };
  space.mass.entries((i, j, value) => {
    if (i === j) diagonal[i] += value;
    else collect(role[i], j, value);
  });
  return Float64Array.from(columns, (column, k) => {
    let value = diagonal[nodes[k]];
    for (const [node, entry] of column) value -= (entry * entry) / diagonal[node];
    return value;
  });
}
