// One cycle of left-preconditioned GMRES(m) (Saad and Schultz, 1986). It minimises |inv(P) r|.
import { Arnoldi } from './arnoldi.ts';
import type { KrylovMethod } from './krylov.ts';

export function gmresVectors(m: number): number {
  return m + 1;
}

export function gmres(m: number): KrylovMethod {
  return ({ workspace, apply, precondition, x, r, monitor, product }) => {
    // Taken as needed, since most runs end long before the basis is full.
    const preconditioned = (): Float64Array => {
      const w = workspace.vector(x.length);
      precondition(r, w);
      return w;
    };
    const arnoldi = new Arnoldi(workspace, preconditioned(), product);
    const updateX = (): void => arnoldi.addTo(x);
    for (let j = 0; !monitor(j, arnoldi.residual, updateX) && j < m && !arnoldi.exhausted; j++) {
      apply(arnoldi.newest, r);
      if (!arnoldi.extend(preconditioned())) break;
    }
    updateX();
  };
}

export function flexibleGmresVectors(m: number): number {
  return 2 * m;
}

/** One cycle of flexible GMRES(m) (Saad, 1993). It minimises |r| itself, and keeps two vectors an iteration. */
export function flexibleGmres(m: number): KrylovMethod {
  return ({ workspace, apply, precondition, x, r, monitor, product }) => {
    const arnoldi = new Arnoldi(workspace, r, product);
    const directions: Float64Array[] = [];
    const updateX = (): void => arnoldi.addTo(x, directions);
    const vector = (): Float64Array => workspace.uncleared(() => workspace.vector(x.length));
    for (let j = 0; !monitor(j, arnoldi.residual, updateX) && j < m && !arnoldi.exhausted; j++) {
      directions.push(vector());
      const image = vector();
      precondition(arnoldi.newest, directions[j]);
      apply(directions[j], image);
      if (!arnoldi.extend(image)) break;
    }
    updateX();
  };
}
