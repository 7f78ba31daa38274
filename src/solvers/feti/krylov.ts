// Krylov methods whose products are worked out elsewhere, and have to be waited for. Both start
// from x = 0, take the preconditioner P from the left, and report |inv(P) r|.
import type { Workspace } from '../../kernels/workspace.ts';
import { Arnoldi } from '../../linalg/krylov/arnoldi.ts';
import type { InnerProduct } from '../../linalg/krylov/krylov.ts';

export type RemoteOperator = (x: Float64Array, out: Float64Array) => Promise<void>;

export interface RemoteTask {
  workspace: Workspace;
  apply: RemoteOperator;
  precondition: RemoteOperator;
  x: Float64Array;
  /** The right-hand side, which a method may overwrite. */
  r: Float64Array;
  /** The inner product in which inv(P) r is measured. */
  product: InnerProduct;
  /** Its vectors are the method's to overwrite. */
  vector(index: number): Float64Array;
}

export interface Iterate {
  residual: number;
  /** Brings x up to date. */
  updateX(): void;
}

/** Yields the start and then every iterate, until it can go no further. */
export type RemoteKrylov = (task: RemoteTask) => AsyncGenerator<Iterate>;

/** One cycle of GMRES(m) (Saad and Schultz, 1986), which takes m + 1 vectors. */
export function gmresCycle(m: number): RemoteKrylov {
  return async function* ({ workspace, apply, precondition, x, r, vector, product }) {
    await precondition(r, vector(0));
    const arnoldi = new Arnoldi(workspace, vector(0), product);
    for (let j = 1; ; j++) {
      yield { residual: arnoldi.residual, updateX: () => arnoldi.addTo(x) };
      if (j > m || arnoldi.exhausted) return;
      await apply(arnoldi.newest, r);
      await precondition(r, vector(j));
      if (!arnoldi.extend(vector(j))) return;
    }
  };
}

export const QMR_VECTORS = 5;

/**
 * Symmetric QMR (Freund and Nachtigal, 1994), for which both A and P may be indefinite. It smooths
 * the residuals r of conjugate gradients; `smoothed` is inv(P) times the residual of x itself.
 */
export const qmr: RemoteKrylov = async function* (task) {
  const { workspace, apply, precondition, x, r } = task;
  const norm = (v: Float64Array): number => Math.sqrt(task.product(v, v));
  const [t, q, Aq, d, smoothed] = [0, 1, 2, 3, 4].map(task.vector);
  await precondition(r, t);
  q.set(t);
  smoothed.set(t);
  d.fill(0);
  let tau = norm(t);
  let theta = 0;
  let rho = workspace.dot(r, t);
  for (;;) {
    yield { residual: norm(smoothed), updateX() {} };
    await apply(q, Aq);
    const alpha = rho / workspace.dot(q, Aq);
    if (alpha === 0 || !Number.isFinite(alpha)) return;
    workspace.axpy(-alpha, Aq, r);
    await precondition(r, t);

    const thetaOld = theta;
    theta = norm(t) / tau;
    const cSquared = 1 / (1 + theta * theta);
    tau *= theta * Math.sqrt(cSquared);
    workspace.combine(d, cSquared * thetaOld * thetaOld, d, cSquared * alpha, q);
    workspace.axpy(1, d, x);
    workspace.combine(smoothed, cSquared * theta * theta, smoothed, cSquared, t);

    const rhoOld = rho;
    rho = workspace.dot(r, t);
    workspace.combine(q, 1, t, rho / rhoOld, q);
  }
};
