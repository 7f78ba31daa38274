import type { Block } from '../../domain/mesh/mesh.ts';
import type { PointVisitor } from '../patch.ts';
import { valueAtNode, varies, type SampledTerm } from './coefficients.ts';
import { elementOf, type Element } from './element.ts';
import { KERNELS, type Basis } from './forms.ts';

/** Cells whose corners differ by less than this share of their size have the same matrices. */
const CONGRUENT = 1e-13;

/** One cell's matrices at a time, row after row. Lines, surfaces and solids are treated alike. */
export class CellIntegrator {
  readonly mass: Float64Array;
  /** The sum of the terms, with a row and a column for each component at each node. The mass matrix is one component's. */
  readonly stiffness: Float64Array;
  private readonly terms: SampledTerm[];
  private readonly element: Element;
  private readonly variable: boolean;
  /** Linear, with a scalar diffusion and a constant reaction: the common case, which has a closed form. */
  private readonly isPlainTriangle: boolean;
  /** The nodes' positions from the first, for which the matrices were last computed. */
  private readonly shape: Float64Array;
  private readonly basis: Basis;
  /** For each term, its coefficients at the quadrature point, times that point's weight. */
  private readonly weighted: Float64Array[];
  private readonly tangents = new Float64Array(9);
  private readonly duals = new Float64Array(9);

  /** Of the terms it takes those that are on these cells. */
  constructor(
    private readonly points: Float64Array,
    private readonly cells: Block,
    private readonly lumped: boolean,
    terms: SampledTerm[] = [],
    components = 1,
  ) {
    const { size } = cells;
    this.terms = terms.filter((term) => term.cells === cells);
    this.variable = this.terms.some(varies);
    this.element = elementOf(cells, this.variable);
    this.isPlainTriangle =
      size === 3 &&
      cells.shape === 'triangle' &&
      components === 1 &&
      this.terms.every(
        (term) => term.form === 'gradient' || (term.form === 'mass' && !varies(term)),
      );
    this.mass = new Float64Array(size * size);
    this.stiffness = new Float64Array((components * size) ** 2);
    this.shape = new Float64Array(3 * size);
    this.basis = {
      size,
      values: new Float64Array(size),
      gradients: new Float64Array(3 * size),
      components,
      lumped,
    };
    this.weighted = this.terms.map(({ coefficients }) => new Float64Array(coefficients.length));
  }

  /** `first` is where the cell's nodes start. Returns false if the matrices of the cell before serve again. */
  integrate(first: number): boolean {
    if (!this.takeShape(first) && !this.variable) return false;
    if (this.isPlainTriangle) this.integrateTriangle(first);
    else this.integrateByRule(first);
    return true;
  }

  /** Visits the cell's quadrature points. */
  forEachPoint(first: number, visit: PointVisitor): void {
    const { size, weights } = this.element;
    const { values, gradients } = this.basis;
    this.takeShape(first);
    for (let q = 0; q < weights.length; q++) {
      const weight = weights[q] * this.mapPoint(q);
      for (let i = 0; i < size; i++) values[i] = this.element.values[q * size + i];
      visit(weight, values, gradients);
    }
    // The matrices are not this cell's, so no shape may pass for it.
    this.shape.fill(NaN, 3);
  }

  private integrateByRule(first: number): void {
    const { mass, lumped, terms, basis } = this;
    const { size, weights } = this.element;
    const { values } = basis;
    mass.fill(0);
    this.stiffness.fill(0);
    for (let q = 0; q < weights.length; q++) {
      const weight = weights[q] * this.mapPoint(q);
      for (let i = 0; i < size; i++) values[i] = this.element.values[q * size + i];
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          mass[i * size + (lumped ? i : j)] += weight * values[i] * values[j];
      for (let k = 0; k < terms.length; k++) {
        this.weigh(terms[k], first, weight, this.weighted[k]);
        KERNELS[terms[k].form].add(basis, this.weighted[k], this.stiffness);
      }
    }
  }

  private weigh(term: SampledTerm, first: number, weight: number, out: Float64Array): void {
    const { size, values } = this.basis;
    for (let c = 0; c < out.length; c++) {
      const given = term.coefficients[c];
      let value = 0;
      if (typeof given === 'number') value = given;
      else for (let i = 0; i < size; i++) value += values[i] * valueAtNode(term, c, first + i);
      out[c] = weight * value;
    }
  }

  private integrateTriangle(first: number): void {
    const { shape: p, mass, stiffness, lumped } = this;
    const aa = p[3] * p[3] + p[4] * p[4] + p[5] * p[5];
    const ab = p[3] * p[6] + p[4] * p[7] + p[5] * p[8];
    const bb = p[6] * p[6] + p[7] * p[7] + p[8] * p[8];
    const normal = this.tangents;
    cross(p, 3, 6, normal, 0);
    const area =
      Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) / 2;
    // The gradients are constant, so only the diffusion's mean counts.
    let diffusion = 0;
    let reaction = 0;
    for (let k = 0; k < this.terms.length; k++) {
      const term = this.terms[k];
      const given = term.coefficients[0];
      if (term.form === 'mass') reaction += given as number;
      else if (typeof given === 'number') diffusion += given;
      else for (let i = 0; i < 3; i++) diffusion += valueAtNode(term, 0, first + i) / 3;
    }
    const scale = diffusion / (4 * area);
    stiffness[1] = stiffness[3] = scale * (ab - bb);
    stiffness[2] = stiffness[6] = scale * (ab - aa);
    stiffness[5] = stiffness[7] = -scale * ab;
    stiffness[0] = -stiffness[1] - stiffness[2];
    stiffness[4] = scale * bb;
    stiffness[8] = scale * aa;
    const own = lumped ? area / 3 : area / 6;
    const shared = lumped ? 0 : area / 12;
    for (let k = 0; k < 9; k++) {
      mass[k] = k % 4 === 0 ? own : shared;
      stiffness[k] += reaction * mass[k];
    }
  }

  /** Returns whether the cell differs from the one before by more than a shift. */
  private takeShape(first: number): boolean {
    const { points, shape } = this;
    const { nodes, size } = this.cells;
    const origin = 3 * nodes[first];
    const slack = CONGRUENT * (Math.abs(shape[3]) + Math.abs(shape[4]) + Math.abs(shape[5]));
    // A point has no other node to differ in, and is quick to integrate anyway.
    let same = size > 1;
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
    const { tangents: t, duals, shape } = this;
    const { gradients } = this.basis;
    const { size, dimension, slopes } = this.element;
    const at = 3 * size * q;
    t.fill(0);
    for (let i = 1; i < size; i++) {
      for (let a = 0; a < dimension; a++) {
        for (let c = 0; c < 3; c++) t[3 * a + c] += slopes[at + 3 * i + a] * shape[3 * i + c];
      }
    }
    if (dimension === 0) return 1;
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
}

function cross(from: Float64Array, a: number, b: number, out: Float64Array, at: number): void {
  out[at] = from[a + 1] * from[b + 2] - from[a + 2] * from[b + 1];
  out[at + 1] = from[a + 2] * from[b] - from[a] * from[b + 2];
  out[at + 2] = from[a] * from[b + 1] - from[a + 1] * from[b];
}
