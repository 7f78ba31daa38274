import type { Workspace } from '../../kernels/workspace.ts';
import type { InnerProduct } from './krylov.ts';

/**
 * The least-squares problem of GMRES: a basis V built by modified Gram-Schmidt, and the matrix H,
 * which Givens rotations (c, s) keep triangular.
 */
export class Arnoldi {
  private readonly V: Float64Array[] = [];
  private readonly H: Float64Array[] = [];
  private readonly c: number[] = [];
  private readonly s: number[] = [];
  private readonly g: number[];
  /** The coefficients that `addTo` has used so far. */
  private readonly added: number[] = [];
  /** The basis cannot grow any more. */
  exhausted = false;

  /** Keeps the residual `r` as its first vector. */
  constructor(
    private readonly workspace: Workspace,
    r: Float64Array,
    private readonly product: InnerProduct = (a, b) => workspace.dot(a, b),
  ) {
    this.g = [Math.sqrt(product(r, r))];
    this.append(r, this.g[0]);
  }

  get residual(): number {
    return Math.abs(this.g[this.H.length]);
  }

  get newest(): Float64Array {
    return this.V[this.H.length];
  }

  /** Takes, and keeps, the operator's image of `newest`. Returns false if it is of no use. */
  extend(w: Float64Array): boolean {
    const { workspace, V, c, s, g } = this;
    const j = this.H.length;
    const h = new Float64Array(j + 1);
    for (let i = 0; i <= j; i++) {
      h[i] = this.product(w, V[i]);
      workspace.axpy(-h[i], V[i], w);
    }
    const length = Math.sqrt(this.product(w, w));

    for (let i = 0; i < j; i++) {
      [h[i], h[i + 1]] = [c[i] * h[i] + s[i] * h[i + 1], c[i] * h[i + 1] - s[i] * h[i]];
    }
    const pivot = Math.hypot(h[j], length);
    if (!(pivot > 0)) return false;
    [c[j], s[j], h[j]] = [h[j] / pivot, length / pivot, pivot];
    [g[j], g[j + 1]] = [c[j] * g[j], -s[j] * g[j]];
    this.H.push(h);
    this.append(w, length);
    return true;
  }

  /** Adds to x the best correction so far, less what earlier calls have added. It is made of the basis, or of its images. */
  addTo(x: Float64Array, vectors: Float64Array[] = this.V): void {
    const { H, added } = this;
    const y = this.g.slice(0, H.length);
    for (let k = H.length - 1; k >= 0; k--) {
      y[k] /= H[k][k];
      for (let i = 0; i < k; i++) y[i] -= H[k][i] * y[k];
      const change = y[k] - (added[k] ?? 0);
      if (change !== 0) this.workspace.axpy(change, vectors[k], x);
      added[k] = y[k];
    }
  }

  private append(v: Float64Array, length: number): void {
    this.exhausted = !(length > 0);
    if (!this.exhausted) this.workspace.combine(v, 1 / length, v);
    this.V.push(v);
  }
}
