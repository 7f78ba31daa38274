// Bramble and Pasciak's CG (1988) for [A, B'; B, 0], with P = [A0, 0; B, -S0] and A - A0 positive
// definite. inv(P) times the matrix is then self-adjoint and positive in H = blkdiag(A - A0, S0).
// Neither A0 nor S0 is ever applied: for z = inv(P) r, H z is the matrix times (z_1, 0), less r.
// The monitor hears |inv(P) r|.
import { alwaysCurrent, type KrylovMethod } from './krylov.ts';

export const BRAMBLE_PASCIAK_VECTORS = 4;

/** The first block is the first `primal` entries of a vector. */
export function bramblePasciak(primal: number): KrylovMethod {
  return ({ workspace, apply, precondition, x, r, monitor, product }) => {
    const [z, p, q, w] = [0, 1, 2, 3].map(() => workspace.vector(x.length));
    const firstDot = (a: Float64Array, b: Float64Array): number =>
      workspace.dot(a.subarray(0, primal), b);
    const size = (): number => (product ? Math.sqrt(product(z, z)) : workspace.norm(z));
    precondition(r, z);
    let rho = Infinity;
    for (let j = 0; !monitor(j, size(), alwaysCurrent); j++) {
      apply(z, w);
      const rhoNext = firstDot(z, w) - workspace.dot(z, r);
      workspace.combine(p, 1, z, rhoNext / rho, p);
      workspace.combine(q, 1, w, rhoNext / rho, q);
      rho = rhoNext;

      precondition(q, w);
      const alpha = rho / (firstDot(w, q) - workspace.dot(p, q));
      if (!(alpha > 0 && rho > 0)) return;
      workspace.axpy(alpha, p, x);
      workspace.axpy(-alpha, q, r);
      workspace.axpy(-alpha, w, z);
    }
  };
}
