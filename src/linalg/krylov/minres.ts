// MINRES (Paige and Saunders, 1975) for symmetric A and symmetric positive definite P.
// It minimises the residual in the norm of inv(P), by the Lanczos recurrence
//   gamma_{j+1} v_{j+1} = A z_j - delta_j v_j - gamma_j v_{j-1},   z_j = inv(P) v_j,
// and Givens rotations (c, s). v and z are stored times gamma, which saves two passes over memory.
import { alwaysCurrent, type KrylovTask } from './krylov.ts';

export const MINRES_VECTORS = 5;

export function minres({ workspace, apply, precondition, x, r, monitor }: KrylovTask): void {
  const vector = (): Float64Array => workspace.vector(x.length);
  let [v, vOld] = [r, vector()];
  let [z, zNext] = [vector(), vector()];
  let [w, wOld] = [vector(), vector()];

  precondition(v, z);
  let gamma = Math.sqrt(Math.max(0, workspace.dot(v, z)));
  let gammaOld = 1;
  let eta = gamma;
  let [c, cOld, s, sOld] = [1, 1, 0, 0];

  for (let j = 0; !monitor(j, Math.abs(eta), alwaysCurrent) && gamma > 0; j++) {
    apply(z, zNext);
    const delta = workspace.dot(zNext, z) / (gamma * gamma);
    workspace.combine(vOld, 1 / gamma, zNext, -delta / gamma, v, -gamma / gammaOld, vOld);
    [v, vOld] = [vOld, v];
    precondition(v, zNext);
    const gammaNext = Math.sqrt(Math.max(0, workspace.dot(v, zNext)));

    const alpha0 = c * delta - cOld * s * gamma;
    const alpha1 = Math.hypot(alpha0, gammaNext);
    const alpha2 = s * delta + cOld * c * gamma;
    const alpha3 = sOld * gamma;
    if (!(alpha1 > 0)) return;
    [cOld, sOld, c, s] = [c, s, alpha0 / alpha1, gammaNext / alpha1];

    workspace.combine(
      wOld,
      1 / (gamma * alpha1),
      z,
      -alpha2 / alpha1,
      w,
      -alpha3 / alpha1,
      wOld,
      c * eta,
      x,
    );
    [w, wOld] = [wOld, w];
    eta *= -s;
    [z, zNext] = [zNext, z];
    [gammaOld, gamma] = [gamma, gammaNext];
  }
}
