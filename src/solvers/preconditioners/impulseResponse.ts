// A preconditioner for CG on controls at vertices, in time. With constant coefficients, let z_a be the
// state a steps after an impulse of one control. A step is self-adjoint in M, so z_a' M z_b depends on
// a + b alone, and one run of twice the steps gives that control's whole block of the Hessian. All
// controls fire at once, so what one does to another is lumped; that is little unless they are close.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { SteppingMatrix } from '../../discretise/time/steppingMatrix.ts';
import {
  isCrankNicolson,
  isSmoothed,
  isSymmetric,
  operatorUsesTime,
} from '../../formulation/formulation.ts';
import { DenseMatrix, SingularDenseError } from '../../linalg/denseFactor.ts';
import { gather, maskOf, placesWhere, scatter, type Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { hasStiffening } from './stiffening.ts';

/** The blocks may cost about as much as a few solves in time. */
const AFFORDABLE = 50;

export function hasImpulseResponse({ formulation, steps, space }: DiscreteProblem): boolean {
  const { ids } = space.controls;
  if (
    !formulation.time ||
    !ids ||
    formulation.observation.region ||
    hasStiffening(formulation) ||
    isSmoothed(formulation)
  )
    return false;
  return (
    ids.length * steps.count ** 2 <= AFFORDABLE * space.nodeCount &&
    // The step is self-adjoint in M only if K is symmetric and no capacity weighs the time derivative.
    isSymmetric(formulation) &&
    !formulation.time.capacity &&
    !isCrankNicolson(formulation) &&
    !operatorUsesTime(formulation)
  );
}

export function impulseResponseBytes({ steps, space }: DiscreteProblem): number {
  return (
    space.footprint.inverse() +
    16 * space.nodeCount +
    space.controls.nodes.length * (DenseMatrix.bytes(steps.count) + 512)
  );
}

/** For each s below twice the steps, z_0' M z_s at each control. */
function moments({ workspace, discrete, matrices, space }: OptimalitySystem): Float64Array[] {
  const { nodes } = discrete.space.controls;
  const { count, tau } = discrete.steps;
  const [step] = (matrices.stiffness as SteppingMatrix).blocks;
  return workspace.scoped(() => {
    const { solve } = step.inverse();
    const z = workspace.vector(space.nodeCount);
    const pushed = workspace.vector(space.nodeCount);
    const ones = new Float64Array(nodes.length).fill(1);
    scatter(ones, nodes, z);
    if (space.coupling) workspace.combine(pushed, tau, z);
    else step.multiply(z, pushed, -1);
    solve(pushed, z);
    if (!space.coupling) scatter(ones, nodes, z);

    const nearControls = step.near!(nodes);
    return Array.from({ length: 2 * count - 1 }, () => {
      space.mass.multiply(z, pushed);
      solve(pushed, z);
      if (!space.coupling) nearControls.multiplyAdd(z, pushed, -1);
      const moment = new Float64Array(nodes.length);
      gather(space.coupling ? z : pushed, nodes, moment);
      return space.coupling ? moment.map((value) => tau * value) : moment;
    });
  });
}

export function impulseResponse(system: OptimalitySystem): (free: Int32Array) => Operator {
  const { workspace, discrete, places } = system;
  const { count, stateWeights, controlWeights } = discrete.steps;
  const controls = places.length / count;
  const g = moments(system);

  const blockInverse = (control: number, kept: Int32Array): Operator => {
    const block = new DenseMatrix(workspace, count, (unit, column) => {
      const l = unit.indexOf(1);
      for (let k = 0; k < count; k++) {
        for (let t = Math.max(k, l); t < count; t++)
          column[k] += stateWeights[t] * g[2 * t - k - l][control];
      }
      column[l] += system.beta * controlWeights[l];
    });
    try {
      return block.inverse(kept);
    } catch (error) {
      if (!(error instanceof SingularDenseError)) throw error;
      // Lumping a close neighbour can cost a block its definiteness; any positive scaling will do then.
      const mask = maskOf(count, kept);
      const size = discrete.scales.misfitWeight * Math.abs(g[0][control]) + system.beta;
      return (b, x) => x.set(b.map((value, k) => (mask[k] * value) / (size * controlWeights[k])));
    }
  };

  return (free) => {
    const isFree = maskOf(places.length, free);
    const inverses = Array.from({ length: controls }, (_, i) =>
      blockInverse(
        i,
        placesWhere(count, (k) => isFree[k * controls + i]),
      ),
    );
    const own = new Float64Array(count);
    return (b, x) =>
      inverses.forEach((solve, i) => {
        for (let k = 0; k < count; k++) own[k] = b[k * controls + i];
        solve(own, own);
        for (let k = 0; k < count; k++) x[k * controls + i] = own[k];
      });
  };
}
