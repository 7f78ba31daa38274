// One cycle of left-preconditioned GMRES(m) (Saad and Schultz, 1986). It minimises |inv(P) r| over
// a basis V built by modified Gram-Schmidt; Givens rotations (c, s) keep H triangular.
import type { KrylovMethod } from './krylov.ts';

export function gmresVectors(m: number): number {
  return m + 1;
}

export function gmres(m: number): KrylovMethod {
  return ({ workspace, apply, precondition, x, r, monitor }) => {
    // Taken as needed, since most runs end long before the basis is full.
    const V = [workspace.vector(x.length)];
    const H: Float64Array[] = [];
    const [c, s, y, yInX] = Array.from({ length: 4 }, () => new Float64Array(m));
    const g = new Float64Array(m + 1);

    const updateX = (): void => {
      y.set(g.subarray(0, H.length));
      for (let k = H.length - 1; k >= 0; k--) {
        y[k] /= H[k][k];
        for (let i = 0; i < k; i++) y[i] -= H[k][i] * y[k];
        if (y[k] !== yInX[k]) workspace.axpy(y[k] - yInX[k], V[k], x);
        yInX[k] = y[k];
      }
    };

    precondition(r, V[0]);
    let length = (g[0] = workspace.norm(V[0]));
    for (let j = 0; !monitor(j, Math.abs(g[j]), updateX) && j < m && length > 0; j++) {
      workspace.combine(V[j], 1 / length, V[j]);
      const w = workspace.vector(x.length);
      apply(V[j], r);
      precondition(r, w);
      const h = new Float64Array(j + 1);
      for (let i = 0; i <= j; i++) {
        h[i] = workspace.dot(w, V[i]);
        workspace.axpy(-h[i], V[i], w);
      }
      length = workspace.norm(w);

      for (let i = 0; i < j; i++) {
        [h[i], h[i + 1]] = [c[i] * h[i] + s[i] * h[i + 1], c[i] * h[i + 1] - s[i] * h[i]];
      }
      const pivot = Math.hypot(h[j], length);
      if (!(pivot > 0)) break;
      [c[j], s[j], h[j]] = [h[j] / pivot, length / pivot, pivot];
      [g[j], g[j + 1]] = [c[j] * g[j], -s[j] * g[j]];
      H.push(h);
      V.push(w);
    }
    updateX();
  };
}
