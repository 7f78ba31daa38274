// The (1,1) block. With Dirichlet control it couples state and control, and is approached by way of
// its own Schur complement S_M = M_DD + beta N - M_DF inv(M_FF) M_FD.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { gather, scatter, type Operator } from '../../linalg/operator.ts';
import { diagonalOf } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { CHEBYSHEV_ERROR, planControlMass, planStateMass } from './massBlocks.ts';
import type { MassBlock } from './parts.ts';
import type { ForActiveSet, PlannedBlock } from './preconditioner.ts';
import { stiffeningOf } from './stiffening.ts';

const SAFETY = 0.9;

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

/** blkdiag(M_FF, beta N), with D for beta N if the control is a Dirichlet one. */
export function splitCost(discrete: DiscreteProblem, block: MassBlock): PlannedBlock {
  const { nodeCount } = discrete;
  const stateMass = planStateMass(discrete, block);
  const controlMass =
    discrete.formulation.control.kind === 'dirichlet'
      ? undefined
      : planControlMass(discrete, block);
  return {
    bytes: stateMass.bytes + (controlMass?.bytes ?? 0),
    build(system) {
      const { workspace, places } = system;
      const massFor = stateMass.build(system);
      return () => {
        const solveMass = massFor();
        const D = controlMass ? [] : controlDiagonal(system);
        const solveControls = controlMass?.build(system, system.free);
        const apply: Operator = (r, out) => {
          solveMass(r.subarray(0, nodeCount), out.subarray(0, nodeCount));
          if (!solveControls)
            return system.free.forEach((k) => (out[places[k]] = r[places[k]] / D[k]));
          const u = out.subarray(nodeCount);
          solveControls(r.subarray(nodeCount), u);
          workspace.combine(u, 1 / system.beta, u);
        };
        return { apply };
      };
    },
  };
}

/** A lower bound on the eigenvalues of A over the split cost, which for Dirichlet control drops M_FD. */
function leastRatio(
  {
    formulation,
    space: {
      massSpectrum: [low, high],
    },
  }: DiscreteProblem,
  block: MassBlock,
): number {
  if (formulation.lumped) return 1;
  if (block === 'diagonal') return low;
  const inexact = block === 'chebyshev' ? 1 - CHEBYSHEV_ERROR : 1;
  return inexact * (formulation.control.kind === 'dirichlet' ? low / high : 1);
}

/** `splitCost`, scaled so that it lies below A, as Bramble and Pasciak's CG needs. */
export function costBelow(discrete: DiscreteProblem, block: MassBlock): PlannedBlock {
  const smallest = leastRatio(discrete, block);
  const split = splitCost(discrete, block);
  return {
    bytes: split.bytes,
    build(system) {
      const costFor = split.build(system);
      return () => {
        const { apply } = costFor();
        return {
          apply(r, out) {
            apply(r, out);
            system.workspace.combine(out, 1 / (SAFETY * smallest), out);
          },
        };
      };
    },
  };
}

/** The exact inverse, with `mass` for the observed mass matrix. */
export function exactCost(discrete: DiscreteProblem): PlannedBlock {
  if (discrete.formulation.control.kind !== 'dirichlet') return splitCost(discrete, 'exact');
  const stateMass = planStateMass(discrete, 'exact');
  return {
    bytes:
      stateMass.bytes + DenseMatrix.bytes(discrete.controls.nodes.length) + 16 * discrete.nodeCount,
    build: (system) => byBlockElimination(system, stateMass.build(system)()),
  };
}

function byBlockElimination(system: OptimalitySystem, solveMass: Operator): ForActiveSet {
  const { workspace, nodeCount } = system;
  const { mass, observed } = system.matrices;
  const { nodes } = system.controls;
  const lifted = workspace.vector(nodeCount);
  const product = workspace.vector(nodeCount);
  const u = new Float64Array(nodes.length);

  /** lifted = (-inv(M_FF) M_FD u, u) */
  const lift = (controls: Float64Array): void => {
    scatter(controls, nodes, lifted.fill(0));
    mass.multiply(lifted, product, -1);
    solveMass(product, lifted);
    scatter(controls, nodes, lifted);
  };
  const schur = new DenseMatrix(workspace, nodes.length, (controls, out) => {
    lift(controls);
    system.applyCost(lifted, product);
    mass.multiplyAdd(lifted, product);
    observed.multiplyAdd(lifted, product, -1);
    gather(product, nodes, out);
  });

  return () => {
    const solveSchur = schur.inverse(system.free);
    const apply: Operator = (r, out) => {
      solveMass(r, out);
      mass.multiply(out, product);
      nodes.forEach((node, k) => (u[k] = r[node] - product[node]));
      solveSchur(u, u);
      lift(u);
      workspace.axpy(1, lifted, out);
    };
    return { apply };
  };
}
