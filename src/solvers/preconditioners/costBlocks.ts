// The (1,1) block, where the language has no words for it: exact, or scaled for Bramble and Pasciak.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { gather, scatter, type Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { CHEBYSHEV_ERROR, planStateMass } from './massBlocks.ts';
import type { MassBlock } from './parts.ts';
import { splitCost } from './phrases.ts';
import type { ForActiveSet, PlannedBlock } from './preconditioner.ts';

const SAFETY = 0.9;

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
