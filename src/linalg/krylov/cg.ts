// Conjugate gradients (Hestenes and Stiefel, 1952) for symmetric positive definite A and P.
// The monitor hears the residual in the norm of inv(P).
import { alwaysCurrent, type KrylovTask } from './krylov.ts';

export function cg({ workspace, apply, precondition, x, r, monitor }: KrylovTask): string | void {
  const p = workspace.vector(x.length);
  const q = workspace.vector(x.length);
  precondition(r, p);
  let rho = workspace.dot(r, p);

  for (let j = 0; !monitor(j, Math.sqrt(rho), alwaysCurrent) && rho > 0; j++) {
    apply(p, q);
    const alpha = rho / workspace.dot(p, q);
    if (!(alpha > 0)) return 'the matrix is not positive definite';
    workspace.axpy(alpha, p, x);
    workspace.axpy(-alpha, q, r);
    precondition(r, q);
    const rhoNext = workspace.dot(r, q);
    workspace.combine(p, 1, q, rhoNext / rho, p);
    rho = rhoNext;
  }
}
