// Projected preconditioned CG with residual update (Gould, Hribar and Nocedal, 2001), for [A, B'; B, 0] and a preconditioner
// [G, B'; B, 0]. Both A and G must be positive definite on the null space of B. The monitor hears sqrt(r' inv(P) r).
import { alwaysCurrent, type KrylovMethod } from './krylov.ts';

export const PROJECTED_CG_VECTORS = 4;

/** A vector's first `primal` entries are z, and the others are the multipliers. */
export function projectedCg(primal: number): KrylovMethod {
  return ({ workspace, apply, precondition, x, r, monitor }) => {
    // d has no multipliers, and v nothing else.
    const [g, d, v, image] = [0, 1, 2, 3].map(() => workspace.vector(x.length));
    const zOf = (vector: Float64Array): Float64Array => vector.subarray(0, primal);
    const multipliersOf = (vector: Float64Array): Float64Array => vector.subarray(primal);
    const move = (share: number, along: Float64Array): void => {
      workspace.axpy(share, along, x);
      workspace.axpy(-share, zOf(image), r);
    };

    // The first step meets the constraint, and all later ones keep it.
    workspace.assign(multipliersOf(v), multipliersOf(r));
    workspace.zero(multipliersOf(r));
    precondition(v, g);
    apply(g, image);
    move(1, g);

    for (let j = 0, before = Infinity; ; j++) {
      // The multipliers take all of r that they can, or rounding would lead out of the null space.
      precondition(r, g);
      workspace.assign(multipliersOf(v), multipliersOf(g));
      apply(v, image);
      move(1, v);
      const rho = workspace.dot(zOf(r), g);
      if (rho < 0 && j === 0)
        return 'the preconditioner is not positive definite on the constraint';
      if (monitor(j, Math.sqrt(Math.abs(rho)), alwaysCurrent) || !(rho > 0)) return undefined;

      workspace.combine(zOf(d), 1, g, rho / before, d);
      before = rho;
      apply(d, image);
      const alpha = rho / workspace.dot(zOf(d), image);
      if (!(alpha > 0)) return 'the cost is not positive definite on the constraint';
      move(alpha, d);
    }
  };
}
