// The preconditioners of Stoll and Winkler, section 4.3, and a block-triangular one for GMRES.
import type { Model } from '../../fem/model.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { blockDiagonal, blockTriangular } from './arrangements.ts';
import { controlDiagonal, EXACT_COST_VECTORS, exactCost, splitCost } from './costBlocks.ts';
import type { Preconditioner } from './preconditioner.ts';
import {
  EXACT_SCHUR_VECTORS,
  exactSchur,
  MATCHING_VECTORS,
  matchingSchur,
  simpleSchur,
  splitWeight,
} from './schurBlocks.ts';

const tex = String.raw;
const diagonalWith = (schur: string): string =>
  tex`\operatorname{diag}\big(M,\ D_{S_M},\ ${schur}\big)`;

function bytes(model: Model, inverses: number, vectors: number, denseMatrices = 0): number {
  const dense = denseMatrices * DenseMatrix.bytes(model.controls.nodes.length);
  return inverses * model.bytes('inverse') + 8 * vectors * model.nodeCount + dense;
}

export const none: Preconditioner = {
  id: 'none',
  label: 'None',
  formula: tex`I \text{ (the identity)}`,
  summary: 'The iterations grow with every refinement of the mesh.',
  symmetric: true,
  bytes: () => 0,
  build: () => () => (r, out) => out.set(r),
};

export const ideal: Preconditioner = {
  id: 'ideal',
  label: 'Ideal',
  formula: tex`\operatorname{diag}\big(A,\ B A^{-1} B^\top\big)`,
  summary:
    'Three eigenvalues, so three iterations. For small problems: its set-up solves for each control.',
  symmetric: true,
  bytes: (model) => bytes(model, 2, EXACT_COST_VECTORS + EXACT_SCHUR_VECTORS, 2),
  build: (system) => blockDiagonal(system, exactCost(system), exactSchur(system, system.applyCost)),
};

const P1: Preconditioner = {
  id: 'P1',
  label: 'P1, exact sum',
  formula: diagonalWith(tex`K M^{-1} K + K_{FD} D_{S_M}^{-1} K_{DF}`),
  summary:
    'Few iterations for any number of controls, after a set-up that solves for each control.',
  symmetric: true,
  bytes: (model) => bytes(model, 2, EXACT_SCHUR_VECTORS + 1, 1),
  build(system) {
    const D = controlDiagonal(system);
    return blockDiagonal(system, splitCost(system, D), exactSchur(system, splitWeight(system, D)));
  },
};

const P2: Preconditioner = {
  id: 'P2',
  label: 'P2, simple',
  formula: diagonalWith('K M^{-1} K'),
  summary: 'Cheap, and robust in β and the mesh. The iterations grow with the number of controls.',
  symmetric: true,
  bytes: (model) => bytes(model, 2, 1),
  build: (system) =>
    blockDiagonal(system, splitCost(system, controlDiagonal(system)), simpleSchur(system)),
};

const P3: Preconditioner = {
  id: 'P3',
  label: 'P3, matching',
  formula: diagonalWith('(K + N) D_M^{-1} (K + N)'),
  summary: 'Matches the controls’ term by a diagonal N. At its best on coarse meshes.',
  symmetric: true,
  bytes: (model) => bytes(model, 2, MATCHING_VECTORS) + model.bytes('shiftedInverse'),
  build(system) {
    const D = controlDiagonal(system);
    return blockDiagonal(system, splitCost(system, D), matchingSchur(system, D));
  },
};

const triangular: Preconditioner = {
  id: 'triangular',
  label: 'Block triangular',
  formula: tex`\begin{bmatrix} \operatorname{diag}(M, D_{S_M}) & 0 \\ B & -K M^{-1} K \end{bmatrix}`,
  summary: 'P2’s blocks with the constraint kept below them. For GMRES only.',
  symmetric: false,
  bytes: (model) => bytes(model, 2, 2),
  build: (system) =>
    blockTriangular(system, splitCost(system, controlDiagonal(system)), simpleSchur(system)),
};

export const PRECONDITIONERS: Preconditioner[] = [none, ideal, P1, P2, P3, triangular];
export const DEFAULT_PRECONDITIONER = P2.id;
