// Sparse L D L' of the whole optimality system. A node's state and adjoint form one 2 x 2 pivot,
// [[m, k], [k, 0]]. Every leading part of the matrix is then a nonsingular saddle point matrix, so
// the order can be fixed beforehand; iterative refinement removes what rounding is left.
import type { Model } from '../../fem/model.ts';
import { factorBytes } from '../../linalg/sparse/analysis.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ForActiveSet } from '../preconditioners/preconditioner.ts';
import type { HeldSolver, Method } from './method.ts';

const MOST_SOLVES = 12;

export const direct: Method = {
  id: 'direct',
  label: 'Sparse direct',
  summary: 'Factors the whole indefinite system. Sure and exact, but it takes the most memory.',
  leastBytesPerNode: 130,
  plan(model) {
    const { bytes, build } = planFactor(model);
    return { bytes: bytes + 16 * model.nodeCount, start: (system) => start(system, build(system)) };
  },
};

/** The factored system as an operator, to be made anew for each active set. It works in place. */
export function planFactor(model: Model): {
  bytes: number;
  build(system: OptimalitySystem): ForActiveSet;
} {
  const { nodeCount } = model;
  const analysis = model.analyseNodePairs();
  // Unknown 2i of the factor is the state at node i, and 2i + 1 the adjoint.
  const pair = (place: number): number =>
    place < nodeCount ? 2 * place : 2 * (place - nodeCount) + 1;
  return {
    bytes: factorBytes(analysis) + 16 * nodeCount,
    build(system) {
      const factor = new SparseFactor(system.workspace, analysis);
      const paired = system.workspace.vector(2 * nodeCount);
      return () => {
        factor.decompose((visit) => {
          system.entries((row, column, value) => visit(pair(row), pair(column), value));
          system.known().forEach((known, place) => known && visit(pair(place), pair(place), 1));
        });
        return (b, x) => {
          for (let i = 0; i < paired.length; i++) paired[pair(i)] = b[i];
          factor.solve(paired, paired);
          for (let i = 0; i < paired.length; i++) x[i] = paired[pair(i)];
        };
      };
    },
  };
}

function start(system: OptimalitySystem, factorise: ForActiveSet): HeldSolver {
  const { workspace, x } = system;
  const correction = workspace.vector(x.length);
  return {
    solve(active) {
      system.activate(active);
      const solve = factorise();
      for (let solves = 0, previous = Infinity; solves < MOST_SOLVES; solves++) {
        system.residual(correction);
        solve(correction, correction);
        workspace.axpy(1, correction, x);
        const change = workspace.norm(correction);
        if (change <= 1e-13 * workspace.norm(x) || !(change < previous)) break;
        previous = change;
      }
      return system.controlsAndGradient();
    },
  };
}
