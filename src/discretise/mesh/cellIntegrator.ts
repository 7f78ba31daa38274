import type { Block } from '../../domain/mesh/mesh.ts';
import type { Coefficients } from './coefficients.ts';
import { elementOf, type Element } from './element.ts';

/** Cells whose corners differ by less than this share of their size have the same matrices. */
const CONGRUENT = 1e-13;

/** One cell's matrices at a time, row after row. Lines, surfaces and solids are treated alike. */
export class CellIntegrator {
  readonly mass: Float64Array;
  /** For elasticity it has two rows and columns for each point. The mass matrix is one component's. */
  readonly stiffness: Float64Array;
  private readonly element: Element;
  /** Linear, with a constant scalar diffusion and reaction: the common case, which has a closed form. */
  private readonly isPlainTriangle: boolean;
  /** The nodes' positions from the first, for which the matrices were last computed. */
  private readonly shape: Float64Array;
  private readonly gradients: Float64Array;
  private readonly tangents = new Float64Array(9);
  private readonly duals = new Float64Array(9);
  private readonly here = new Float64Array(13);

  /** Without coefficients only the mass matrix is computed. */
  constructor(
    private readonly points: Float64Array,
    private readonly cells: Block,
    private readonly lumped: boolean,
    private readonly coefficients?: Coefficients,
  ) {
    const { size } = cells;
    this.element = elementOf(cells, coefficients?.variable ?? false);
    const entries = coefficients?.values ?? [];
    const isotropic = entries.every(
      (entry, k) => k === 12 || entry === (k % 4 === 0 ? entries[0] : 0),
    );
    this.isPlainTriangle =
      size === 3 &&
      cells.shape === 'triangle' &&
      isotropic &&
      !coefficients?.variable &&
      !coefficients?.elastic;
    this.mass = new Float64Array(size * size);
    this.stiffness = new Float64Array((coefficients?.elastic ? 4 : 1) * size * size);
    this.shape = new Float64Array(3 * size);
    this.gradients = new Float64Array(3 * size);
  }

  /** `first` is where the cell's nodes start. Returns false if the matrices of the cell before serve again. */
  integrate(first: number): boolean {
    if (!this.takeShape(first) && !this.coefficients?.variable) return false;
    if (this.isPlainTriangle) this.integrateTriangle();
    else this.integrateByRule(first);
    return true;
  }

  private integrateByRule(first: number): void {
    const { mass, lumped, coefficients } = this;
    const { size, weights, values } = this.element;
    mass.fill(0);
    this.stiffness.fill(0);
    for (let q = 0; q < weights.length; q++) {
      const weight = weights[q] * this.mapPoint(q);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++)
          mass[i * size + (lumped ? i : j)] += weight * values[q * size + i] * values[q * size + j];
      }
      if (!coefficients) continue;
      this.weighCoefficients(coefficients, first, q, weight);
      if (coefficients.elastic) this.addElasticity();
      else this.addStiffness(q);
    }
  }

  private integrateTriangle(): void {
    const { shape: p, mass, stiffness, lumped } = this;
    const aa = p[3] * p[3] + p[4] * p[4] + p[5] * p[5];
    const ab = p[3] * p[6] + p[4] * p[7] + p[5] * p[8];
    const bb = p[6] * p[6] + p[7] * p[7] + p[8] * p[8];
    const normal = this.tangents;
    cross(p, 3, 6, normal, 0);
    const area =
      Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) / 2;
    const entries = this.coefficients?.values as number[] | undefined;
    const scale = (entries ? entries[0] : 0) / (4 * area);
    stiffness[1] = stiffness[3] = scale * (ab - bb);
    stiffness[2] = stiffness[6] = scale * (ab - aa);
    stiffness[5] = stiffness[7] = -scale * ab;
    stiffness[0] = -stiffness[1] - stiffness[2];
    stiffness[4] = scale * bb;
    stiffness[8] = scale * aa;
    const own = lumped ? area / 3 : area / 6;
    const shared = lumped ? 0 : area / 12;
    const reaction = entries ? entries[12] : 0;
    for (let k = 0; k < 9; k++) stiffness[k] += reaction * (mass[k] = k % 4 === 0 ? own : shared);
  }

  /** Returns whether the cell differs from the one before by more than a shift. */
  private takeShape(first: number): boolean {
    const { points, shape } = this;
    const { nodes, size } = this.cells;
    const origin = 3 * nodes[first];
    const slack = CONGRUENT * (Math.abs(shape[3]) + Math.abs(shape[4]) + Math.abs(shape[5]));
    let same = true;
    for (let i = 1; i < size && same; i++) {
      for (let c = 0; c < 3; c++)
        same &&=
          Math.abs(points[3 * nodes[first + i] + c] - points[origin + c] - shape[3 * i + c]) <=
          slack;
    }
    if (same) return false;
    for (let i = 1; i < size; i++) {
      for (let c = 0; c < 3; c++)
        shape[3 * i + c] = points[3 * nodes[first + i] + c] - points[origin + c];
    }
    return true;
  }

  /** Sets the gradients at quadrature point q, and returns the map's stretch of measure there. */
  private mapPoint(q: number): number {
    const { tangents: t, duals, gradients, shape } = this;
    const { size, dimension, slopes } = this.element;
    const at = 3 * size * q;
    t.fill(0);
    for (let i = 1; i < size; i++) {
      for (let a = 0; a < dimension; a++) {
        for (let c = 0; c < 3; c++) t[3 * a + c] += slopes[at + 3 * i + a] * shape[3 * i + c];
      }
    }
    if (dimension === 1) return Math.hypot(t[0], t[1], t[2]);
    // A surface takes its normal as third tangent, and its determinant is then the area squared.
    if (dimension === 2) cross(t, 0, 3, t, 6);
    cross(t, 3, 6, duals, 0);
    cross(t, 6, 0, duals, 3);
    cross(t, 0, 3, duals, 6);
    const determinant = t[0] * duals[0] + t[1] * duals[1] + t[2] * duals[2];
    for (let i = 0; i < size; i++) {
      const k = at + 3 * i;
      for (let c = 0; c < 3; c++) {
        gradients[3 * i + c] =
          (slopes[k] * duals[c] + slopes[k + 1] * duals[3 + c] + slopes[k + 2] * duals[6 + c]) /
          determinant;
      }
    }
    return dimension === 2 ? Math.sqrt(determinant) : Math.abs(determinant);
  }

  private weighCoefficients(
    { values: entries, ofCells }: Coefficients,
    first: number,
    q: number,
    weight: number,
  ): void {
    const { here } = this;
    const { size, values } = this.element;
    const samples = ofCells[size];
    for (let k = 0; k < entries.length; k++) {
      const entry = entries[k];
      here[k] = typeof entry === 'number' ? weight * entry : 0;
      if (typeof entry !== 'number')
        for (let i = 0; i < size; i++)
          here[k] += weight * values[q * size + i] * entry[samples[first + i]];
    }
  }

  /** 2 mu eps(y) : eps(v) + lambda div y div v, with v = phi_i e_a and y = phi_j e_b. */
  private addElasticity(): void {
    const { stiffness, gradients: g } = this;
    const { size } = this.element;
    const lambda = this.here[0];
    const mu = this.here[1];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const shear = mu * (g[3 * i] * g[3 * j] + g[3 * i + 1] * g[3 * j + 1]);
        for (let a = 0; a < 2; a++) {
          for (let b = 0; b < 2; b++) {
            stiffness[(2 * i + a) * 2 * size + 2 * j + b] +=
              lambda * g[3 * i + a] * g[3 * j + b] +
              mu * g[3 * i + b] * g[3 * j + a] +
              (a === b ? shear : 0);
          }
        }
      }
    }
  }

  /** A grad y . grad v + (b . grad y) v + c y v, with v = phi_i and y = phi_j. */
  private addStiffness(q: number): void {
    const { stiffness, gradients: g, here, lumped } = this;
    const { size, values } = this.element;
    for (let j = 0; j < size; j++) {
      const x = g[3 * j];
      const y = g[3 * j + 1];
      const z = g[3 * j + 2];
      const fluxX = here[0] * x + here[1] * y + here[2] * z;
      const fluxY = here[3] * x + here[4] * y + here[5] * z;
      const fluxZ = here[6] * x + here[7] * y + here[8] * z;
      const transport = here[9] * x + here[10] * y + here[11] * z;
      for (let i = 0; i < size; i++) {
        const v = values[q * size + i];
        stiffness[i * size + j] +=
          fluxX * g[3 * i] + fluxY * g[3 * i + 1] + fluxZ * g[3 * i + 2] + transport * v;
        stiffness[i * size + (lumped ? i : j)] += here[12] * v * values[q * size + j];
      }
    }
  }
}

function cross(from: Float64Array, a: number, b: number, out: Float64Array, at: number): void {
  out[at] = from[a + 1] * from[b + 2] - from[a + 2] * from[b + 1];
  out[at + 1] = from[a + 2] * from[b] - from[a] * from[b + 2];
  out[at + 2] = from[a] * from[b + 1] - from[a + 1] * from[b];
}
