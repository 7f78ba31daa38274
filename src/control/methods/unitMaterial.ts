import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';

export const UNIT_MATERIAL_VECTORS = 1;

/**
 * A method that measures corrections in the Euclidean norm would see only the forces in a stiff body.
 * This runs it on the unknowns that a unit material would have.
 */
export function inUnitMaterial(system: OptimalitySystem, krylov: KrylovMethod): KrylovMethod {
  const { workspace, nodeCount, model } = system;
  // A power of two, so that scaling and scaling back changes nothing.
  const unit = 2 ** Math.round(Math.log2(model.space.forceUnit));
  if (unit === 1) return krylov;
  const scale = (x: Float64Array, factor: number): void => {
    const [forces, adjoint] = [x.subarray(nodeCount, -nodeCount), x.subarray(-nodeCount)];
    workspace.combine(forces, factor, forces);
    workspace.combine(adjoint, 1 / factor, adjoint);
  };
  return (task) => {
    const correction = workspace.vector(task.x.length);
    const takeCorrection = (): void => {
      scale(correction, unit);
      workspace.axpy(1, correction, task.x);
      workspace.zero(correction);
    };
    krylov({
      ...task,
      x: correction,
      apply(x, out) {
        scale(x, unit);
        task.apply(x, out);
        scale(x, 1 / unit);
      },
      precondition(r, out) {
        task.precondition(r, out);
        scale(out, 1 / unit);
      },
      monitor: (iteration, residual, updateX) =>
        task.monitor(iteration, residual, () => {
          updateX();
          takeCorrection();
        }),
    });
    takeCorrection();
  };
}
