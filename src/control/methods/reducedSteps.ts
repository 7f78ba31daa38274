import type { Matrices } from '../../fem/model.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { cg, CG_VECTORS } from '../../linalg/krylov/cg.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Settings } from './method.ts';

/** Ways to solve with H + beta I on the free controls. H depends neither on beta nor on bounds. */
export interface ReducedSteps {
  hessian: Operator;
  /** Moves u to the minimum, given minus the gradient there. Returns why not, if it could not. */
  minimise(
    u: Float64Array,
    descent: Float64Array,
    free: Int32Array,
    report: (residual: number) => void,
  ): string | undefined;
}

export const ITERATIVE_VECTORS = CG_VECTORS + 4;

export function denseSteps(system: OptimalitySystem, hessian: Operator): ReducedSteps {
  const { workspace } = system;
  const matrix = new DenseMatrix(workspace, system.controls.nodes.length, hessian);
  return {
    hessian: (x, out) => matrix.multiply(x, out),
    minimise(u, descent, free) {
      matrix.inverse(free, system.beta)(descent, descent);
      workspace.axpy(1, descent, u);
      return undefined;
    },
  };
}

/** CG. H is the mass matrix of the controls' basis functions, so its row sums precondition it. */
export function iterativeSteps(
  system: OptimalitySystem,
  hessian: Operator,
  small: Matrices,
  { tolerance, maxIterations }: Settings,
): ReducedSteps {
  const { workspace } = system;
  const { nodes } = system.controls;
  const rowSums = workspace.vector(nodes.length);
  hessian(workspace.vector(nodes.length).fill(1), rowSums);
  const ownMass = new Float64Array(small.nodeCount);
  small.mass.diagonal(ownMass);
  nodes.forEach((node, k) => (rowSums[k] = Math.max(rowSums[k], ownMass[node])));
  // Further iterations are cheap here, and buy controls that are as exact as the dense ones.
  const reduction = Math.max(1e-4 * tolerance, Number.EPSILON);
  let firstResidual = 0;

  return {
    hessian,
    minimise(u, descent, free, report) {
      const [mask, scaling] = [workspace.vector(nodes.length), workspace.vector(nodes.length)];
      for (const k of free) [mask[k], scaling[k]] = [1, 1 / (rowSums[k] + system.beta)];
      workspace.multiply(descent, mask, descent);
      let failure: string | undefined;
      cg({
        workspace,
        x: u,
        r: descent,
        apply(x, out) {
          hessian(x, out);
          workspace.axpy(system.beta, x, out);
          workspace.multiply(out, mask, out);
        },
        precondition: (x, out) => workspace.multiply(out, scaling, x),
        monitor(iteration, residual) {
          if (iteration === 0) firstResidual = Math.max(firstResidual, residual);
          else report(residual / firstResidual);
          const balanced = workspace.norm(descent) <= 0.1 * tolerance * system.dataNorm;
          if (balanced && residual <= reduction * firstResidual) return true;
          if (iteration >= maxIterations)
            failure = `CG reached its limit of ${maxIterations} iterations`;
          return failure !== undefined;
        },
      });
      return failure;
    },
  };
}
