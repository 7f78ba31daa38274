// Sparse L D L' of the whole optimality system. A node's state and adjoint form one 2 x 2 pivot,
// [[m, k], [k, 0]]. Every leading part of the matrix is then a nonsingular saddle point matrix, so
// the order can be fixed beforehand; iterative refinement removes what rounding is left.
import type { EntryVisitor } from '../../linalg/operator.ts';
import { factorBytes } from '../../linalg/sparse/analysis.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { HeldSolver, Method } from './method.ts';

const MOST_SOLVES = 12;

export const direct: Method = {
  id: 'direct',
  label: 'Sparse direct',
  summary: 'Factors the whole indefinite system. Sure and exact, but it takes the most memory.',
  leastBytesPerNode: 130,
  plan(model) {
    const analysis = model.analyseNodePairs();
    return {
      bytes: factorBytes(analysis) + 32 * model.nodeCount,
      start: (system) => start(system, new SparseFactor(system.workspace, analysis)),
    };
  },
};

function start(system: OptimalitySystem, factor: SparseFactor): HeldSolver {
  const { workspace, nodeCount, state, adjoint } = system;
  const [r, paired] = [workspace.vector(2 * nodeCount), workspace.vector(2 * nodeCount)];

  /** Returns the size of the correction. */
  const correct = (): number => {
    system.residual(r);
    for (let i = 0; i < nodeCount; i++) {
      paired[2 * i] = r[i];
      paired[2 * i + 1] = r[nodeCount + i];
    }
    factor.solve(paired, paired);
    for (let i = 0; i < nodeCount; i++) {
      state[i] += paired[2 * i];
      adjoint[i] += paired[2 * i + 1];
    }
    return workspace.norm(paired);
  };

  return {
    solve(active) {
      system.activate(active);
      factor.decompose((visit) => pairedEntries(system, visit));
      for (let solves = 0, previous = Infinity; solves < MOST_SOLVES; solves++) {
        const change = correct();
        if (change <= 1e-13 * workspace.norm(system.x) || !(change < previous)) break;
        previous = change;
      }
      return system.controlsAndGradient();
    },
  };
}

/** Unknown 2i is the state at node i, and 2i + 1 the adjoint. Known ones get a unit row. */
function pairedEntries(system: OptimalitySystem, visit: EntryVisitor): void {
  const known = new Uint8Array(2 * system.nodeCount);
  for (const node of system.pinned) known[2 * node] = 1;
  for (const node of system.dirichlet) known[2 * node + 1] = 1;
  const put: EntryVisitor = (row, column, value) => {
    if (!known[row] && !known[column]) visit(row, column, value);
  };
  system.matrices.mass.entries((i, j, value) => put(2 * i, 2 * j, value));
  system.matrices.stiffness.entries((i, j, value) => {
    put(2 * i, 2 * j + 1, value);
    if (i !== j) put(2 * j, 2 * i + 1, value);
  });
  for (const node of system.controls.nodes) put(2 * node, 2 * node, system.beta);
  for (const node of system.pinned) visit(2 * node, 2 * node, 1);
  for (const node of system.dirichlet) visit(2 * node + 1, 2 * node + 1, 1);
}
