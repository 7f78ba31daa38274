// Schur complement approximations L inv(W) L', with L = K + a shift that matches the control's term.
import type { InnerSolver, Model, Shift } from '../../fem/model.ts';
import { maskOf, type Inverse, type Operator } from '../../linalg/operator.ts';
import { diagonalOf, forEachEntry } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { controlDiagonal } from './costBlocks.ts';
import type { Applied, Block } from './preconditioner.ts';

function sandwich(L: Inverse, weight: Operator, inner: Float64Array): Applied {
  return {
    stateInverse: L,
    apply(r, out) {
      L.solve(r, inner);
      weight(inner, out);
      L.solveTransposed(out, out);
    },
  };
}

const massOf =
  ({ matrices }: OptimalitySystem): Operator =>
  (x, out) =>
    matrices.mass.multiply(x, out);

/** K inv(M) K' */
export function simpleSchur(model: Model, inner: InnerSolver): Block {
  return {
    bytes: model.bytes('inverse', inner) + 8 * model.nodeCount,
    build(system) {
      const applied = sandwich(
        system.stiffnessInverse(inner),
        massOf(system),
        system.workspace.vector(model.nodeCount),
      );
      return () => applied;
    },
  };
}

function shifted(
  model: Model,
  inner: InnerSolver,
  gainFor: (beta: number) => number,
  weightOf = massOf,
): Block {
  const shiftOf = model.controls.cells ? cellwiseShift : controlMassShift;
  return {
    bytes: model.bytes('shiftedInverse', inner) + 16 * model.nodeCount,
    build(system) {
      const [weight, scratch] = [weightOf(system), system.workspace.vector(model.nodeCount)];
      return () => {
        const gain = gainFor(system.beta);
        const L = system.matrices.stiffness.inverse(inner, shiftOf(system, gain));
        return { ...sandwich(L, weight, scratch), gain };
      };
    },
  };
}

/** scale N, between the nodes of the free controls. */
function controlMassShift(
  { controls: { nodes }, free, matrices }: OptimalitySystem,
  scale: number,
): Shift {
  const isFree = maskOf(nodes.length, free);
  return (visit) =>
    forEachEntry(
      matrices.controlMass.data,
      (k, l, value) => isFree[k] && isFree[l] && visit(nodes[k], nodes[l], scale * value),
    );
}

/** scale M, weighted at each node by the share of its cells whose control is free. */
function cellwiseShift(
  { free, matrices, nodeCount, places }: OptimalitySystem,
  scale: number,
): Shift {
  const isFree = maskOf(places.length, free);
  const [share, whole] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  forEachEntry(matrices.coupling!.data, (k, node) => {
    share[node] += isFree[k];
    whole[node]++;
  });
  const root = share.map((count, node) => count && Math.sqrt(count / whole[node]));
  return (visit) =>
    matrices.mass.entries((i, j, value) => visit(i, j, scale * root[i] * root[j] * value));
}

/** (K + M / sqrt(beta)) inv(M) (K + M / sqrt(beta))' */
export function matchingSchur(model: Model, inner: InnerSolver): Block {
  return shifted(model, inner, (beta) => beta ** -0.5);
}

/** S1 of Pearson, Stoll and Wathen; S2 has h (N + h^(d-1) I inside) in place of M. */
export function boundarySchur(model: Model, inner: InnerSolver, second = false): Block {
  const { meshSize: h, dimension, nodeCount, controls } = model;
  const boundaryWeight = ({ workspace, matrices }: OptimalitySystem): Operator => {
    const weights = workspace.vector(nodeCount).fill(h ** dimension);
    diagonalOf(matrices.controlMass.data).forEach(
      (value, k) => (weights[controls.nodes[k]] = h * value),
    );
    return (x, out) => workspace.multiply(out, weights, x);
  };
  return shifted(model, inner, (beta) => Math.sqrt(h / beta), second ? boundaryWeight : massOf);
}

/** (K + N) inv(D_M) (K + N)' for Dirichlet control, where N inv(D_M) N is the lumped K_FD inv(D) K_FD'. */
export function dirichletMatchingSchur(model: Model): Block {
  const { nodeCount } = model;
  return {
    bytes: model.bytes('inverse') + model.bytes('shiftedInverse') + 24 * nodeCount,
    build(system) {
      const {
        workspace,
        places,
        matrices: { mass, stiffness },
      } = system;
      const [massDiagonal, N, inner] = [0, 1, 2].map(() => workspace.vector(nodeCount));
      const [D, stateInverse] = [controlDiagonal(system), system.stiffnessInverse()];
      mass.diagonal(massDiagonal);
      return () => {
        inner.fill(1);
        for (const node of system.dirichlet) inner[node] = 0;
        stiffness.transposedAdd(inner, N.fill(0));
        inner.fill(0);
        for (const k of system.free) inner[places[k]] = N[places[k]] / D[k];
        stiffness.multiply(inner, N);
        const L = stiffness.inverse('exact', (visit) =>
          N.forEach((value, i) => visit(i, i, Math.sqrt(Math.abs(value) * massDiagonal[i]))),
        );
        return {
          ...sandwich(L, (x, out) => workspace.multiply(out, massDiagonal, x), inner),
          stateInverse,
        };
      };
    },
  };
}
