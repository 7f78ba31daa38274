// diag(W, A_uu, L inv(W) L') as matrices, formed from the system's own blocks so that it suits any problem.
// W is A_yy, made definite. L = K + sqrt(G) W sqrt(G) with a diagonal G, chosen so that G W G has the
// row sums of the control's term B_u inv(A_uu) B_u' when all is lumped. With distributed control that
// is K + M / sqrt(beta).
import {
  absoluteRowSums,
  collectRows,
  diagonalOf,
  diagonalRows,
  forEachEntry,
  transpose,
  type SparseRows,
} from '../../linalg/sparse/sparseRows.ts';
import { systemBlock } from '../../solvers/systemBlocks.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { stiffeningOf } from '../../solvers/preconditioners/stiffening.ts';
import type { Unknowns } from './unknowns.ts';

export interface PreconditionerBlocks {
  /** diag(W, A_uu) */
  cost: SparseRows;
  W: SparseRows;
  L: SparseRows;
}

/** For further observations or nonlinear terms, whose A_yy may be singular or indefinite: the lab's own W. */
function stiffenedMass(system: OptimalitySystem, state: number[]): SparseRows {
  const rowOf = new Int32Array(system.nodeCount).fill(-1);
  state.forEach((node, row) => (rowOf[node] = row));
  const stiffening = stiffeningOf(system)!;
  return collectRows(state.length, state.length, (visit) => {
    system.matrices.mass.entries(
      (i, j, value) => rowOf[i] >= 0 && rowOf[j] >= 0 && visit(rowOf[i], rowOf[j], value),
    );
    state.forEach((node, row) => visit(row, row, stiffening[node]));
  });
}

/** A_uu. The script inverts it as a mass matrix, which with smoothness it is not; then its row sums stand in. */
function controlWeight(system: OptimalitySystem, controls: number[]): SparseRows {
  const block = systemBlock(system, controls);
  return system.controlCost.smoothing ? diagonalRows(absoluteRowSums(block)) : block;
}

/** A_yy, with a multiple of the mass matrix's diagonal where the state is not observed. */
function stateWeight(system: OptimalitySystem, state: number[]): SparseRows {
  if (system.matrices.plain) return stiffenedMass(system, state);
  const observed = systemBlock(system, state);
  const mass = system.scratch;
  system.matrices.mass.diagonal(mass);
  const { steps, space, scales } = system.discrete;
  // At a step that is not observed at all, the mass matrix is scaled down already.
  const share = (place: number): number =>
    steps.stateWeights[Math.floor(place / space.nodeCount)]
      ? Math.min(1, system.beta / scales.curvature)
      : 1;
  return collectRows(state.length, state.length, (visit) => {
    forEachEntry(observed, visit);
    diagonalOf(observed).forEach((value, i) => {
      if (value === 0) visit(i, i, share(state[i]) * mass[state[i]]);
    });
  });
}

/** The diagonal of sqrt(G). */
function matchingScale(W: SparseRows, controlCost: SparseRows, coupling: SparseRows): Float64Array {
  // Of absolute values, since quadratic elements have rows that sum to zero.
  const [weights, costs, reach] = [W, controlCost, transpose(coupling)].map(absoluteRowSums);
  const term = new Float64Array(W.rows);
  forEachEntry(coupling, (i, k, value) => (term[i] += (Math.abs(value) * reach[k]) / costs[k]));
  return term.map((value, i) => (value / weights[i]) ** 0.25);
}

export function preconditionerBlocks(
  system: OptimalitySystem,
  { state, controls, adjoint }: Unknowns,
): PreconditionerBlocks {
  const [W, controlCost] = [stateWeight(system, state), controlWeight(system, controls)];
  const [first, size] = [state.length, state.length + controls.length];
  const cost = collectRows(size, size, (visit) => {
    forEachEntry(W, visit);
    forEachEntry(controlCost, (k, l, value) => visit(first + k, first + l, value));
  });
  const K = systemBlock(system, adjoint, state);
  // A Dirichlet control's term grows as the mesh is refined, and a shift of its size does harm.
  if (system.discrete.formulation.control.kind === 'dirichlet') return { cost, W, L: K };

  const scale = matchingScale(W, controlCost, systemBlock(system, adjoint, controls));
  const L = collectRows(first, first, (visit) => {
    forEachEntry(K, visit);
    forEachEntry(W, (i, j, value) => visit(i, j, scale[i] * value * scale[j]));
  });
  return { cost, W, L };
}
