// The gradient method with exact line search, for symmetric positive definite A, in the inner
// product of P. The monitor hears the residual in the norm of inv(P).
import { alwaysCurrent, type KrylovTask } from './krylov.ts';

export function steepestDescent({
  workspace,
  apply,
  precondition,
  x,
  r,
  monitor,
}: KrylovTask): void {
  const [d, q] = [workspace.vector(x.length), workspace.vector(x.length)];
  for (let j = 0; ; j++) {
    precondition(r, d);
    const rho = workspace.dot(r, d);
    if (monitor(j, Math.sqrt(rho), alwaysCurrent) || !(rho > 0)) return;
    apply(d, q);
    const alpha = rho / workspace.dot(d, q);
    workspace.axpy(alpha, d, x);
    workspace.axpy(-alpha, q, r);
  }
}
