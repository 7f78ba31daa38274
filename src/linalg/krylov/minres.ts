// MINRES (Paige and Saunders, 1975) for symmetric A and symmetric positive definite P.
// It minimises the residual in the norm of inv(P), by the Lanczos recurrence
//   gamma_{j+1} v_{j+1} = A z_j - delta_j v_j - gamma_j v_{j-1},   z_j = inv(P) v_j,
// and Givens rotations (c, s). v and z are stored times gamma, which saves two passes over memory.
import { alwaysCurrent, type KrylovTask } from './krylov.ts';

export const MINRES_VECTORS = 5;

const INDEFINITE = 'the preconditioner is not positive definite';
/** When the Krylov space is exhausted, rounding may leave gamma² negative by this share of delta². */
const ROUNDING = 1e-8;

export function minres(task: KrylovTask): string | void {
  const { workspace, apply, precondition, x, monitor } = task;
  const vector = (): Float64Array => workspace.vector(x.length);
  let v = task.r;
  let vOld = vector();
  let z = vector();
  let zNext = vector();
  let w = vector();
  let wOld = vector();

  precondition(v, z);
  const firstSquare = workspace.dot(v, z);
  if (firstSquare < 0) return INDEFINITE;
  let gamma = Math.sqrt(firstSquare);
  let gammaOld = 1;
  let eta = gamma;
  let rotation = { c: 1, s: 0 };
  let rotationOld = rotation;

  for (let j = 0; !monitor(j, Math.abs(eta), alwaysCurrent) && gamma > 0; j++) {
    // The Lanczos step.
    apply(z, zNext);
    const delta = workspace.dot(zNext, z) / (gamma * gamma);
    workspace.combine(vOld, 1 / gamma, zNext, -delta / gamma, v, -gamma / gammaOld, vOld);
    [v, vOld] = [vOld, v];
    precondition(v, zNext);
    const square = workspace.dot(v, zNext);
    if (square < -ROUNDING * (delta ** 2 + (j > 0 ? gamma ** 2 : 0))) return INDEFINITE;
    const gammaNext = Math.sqrt(Math.max(0, square));

    // The next column of the tridiagonal matrix's QR factorisation.
    const { c, s } = rotation;
    const unrotated = c * delta - rotationOld.c * s * gamma;
    const pivot = Math.hypot(unrotated, gammaNext);
    const above = s * delta + rotationOld.c * c * gamma;
    const twoAbove = rotationOld.s * gamma;
    if (!(pivot > 0)) return;
    rotationOld = rotation;
    rotation = { c: unrotated / pivot, s: gammaNext / pivot };

    // The new direction, and in the same pass the step along it.
    const step = rotation.c * eta;
    workspace.combine(
      wOld,
      1 / (gamma * pivot),
      z,
      -above / pivot,
      w,
      -twoAbove / pivot,
      wOld,
      step,
      x,
    );
    [w, wOld] = [wOld, w];
    [z, zNext] = [zNext, z];
    eta *= -rotation.s;
    gammaOld = gamma;
    gamma = gammaNext;
  }
}
