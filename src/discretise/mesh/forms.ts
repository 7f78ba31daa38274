// What each form adds to a cell's matrix at one quadrature point. Row i belongs to the test function v, and
// column j to the state y.
import { lame } from '../../physics/elasticity.ts';
import type { Form } from '../../physics/term.ts';
import type { Sampled } from './coefficients.ts';

/** The basis functions at a quadrature point. */
export interface Basis {
  size: number;
  values: Float64Array;
  /** Three entries for each function. */
  gradients: Float64Array;
  /** Of the state. The matrix has so many rows and columns for each function. */
  components: number;
  lumped: boolean;
}

interface Kernel {
  /** `w` holds the coefficients there, times the point's weight. */
  add(basis: Basis, w: Float64Array, out: Float64Array): void;
  /** From the term's coefficients to those that are interpolated. */
  convert?(coefficients: Sampled[]): Sampled[];
  /** What is wrong with the coefficients at one place, on a mesh with so many coordinates. */
  fault?(coefficients: number[], space: number): string | undefined;
}

function dot(g: Float64Array, i: number, j: number): number {
  return g[3 * i] * g[3 * j] + g[3 * i + 1] * g[3 * j + 1] + g[3 * i + 2] * g[3 * j + 2];
}

const gradient: Kernel = {
  add({ size, gradients, components }, w, out) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const entry = w[0] * dot(gradients, i, j);
        for (let c = 0; c < components; c++)
          out[((components * i + c) * size + j) * components + c] += entry;
      }
    }
  },
};

const mass: Kernel = {
  add({ size, values, components, lumped }, w, out) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const column = components * (lumped ? i : j);
        for (let c = 0; c < components; c++)
          out[(components * i + c) * components * size + column + c] +=
            w[0] * values[i] * values[j];
      }
    }
  },
};

const wrongCount = (space: number, count: number): string =>
  `must have ${space} entries, one for each coordinate, not ${count}`;

const transport: Kernel = {
  add({ size, values, gradients }, b, out) {
    for (let j = 0; j < size; j++) {
      let slope = 0;
      for (let axis = 0; axis < b.length; axis++) slope += b[axis] * gradients[3 * j + axis];
      for (let i = 0; i < size; i++) out[i * size + j] += slope * values[i];
    }
  },
  fault: ({ length }, space) => (length === space ? undefined : wrongCount(space, length)),
};

const tensor: Kernel = {
  add({ size, gradients }, A, out) {
    const axes = A.length === 4 ? 2 : 3;
    for (let j = 0; j < size; j++) {
      for (let row = 0; row < axes; row++) {
        let flux = 0;
        for (let axis = 0; axis < axes; axis++)
          flux += A[axes * row + axis] * gradients[3 * j + axis];
        for (let i = 0; i < size; i++) out[i * size + j] += flux * gradients[3 * i + row];
      }
    }
  },
  fault(A, space) {
    if (A.length !== space ** 2) return wrongCount(space, 5 - space);
    const [a, b, c, d, e, f, g, h, i] = space === 3 ? A : [A[0], A[1], 0, A[2], A[3], 0, 0, 0, 1];
    if (Math.abs(b - d) + Math.abs(c - g) + Math.abs(f - h) > 1e-12 * Math.abs(a + e))
      return 'the diffusion matrix is not symmetric';
    const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
    return a > 0 && a * e > b * d && determinant > 0
      ? undefined
      : 'the diffusion matrix is not positive definite';
  },
};

/** 2 mu eps(y) : eps(v) + lambda div y div v, with v = phi_i e_a and y = phi_j e_b. */
const strain: Kernel = {
  add({ size, gradients: g }, w, out) {
    const lambda = w[0];
    const mu = w[1];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const shear = mu * dot(g, i, j);
        for (let a = 0; a < 2; a++) {
          for (let b = 0; b < 2; b++) {
            out[(2 * i + a) * 2 * size + 2 * j + b] +=
              lambda * g[3 * i + a] * g[3 * j + b] +
              mu * g[3 * i + b] * g[3 * j + a] +
              (a === b ? shear : 0);
          }
        }
      }
    }
  },
  convert([young, poisson]) {
    const like = [young, poisson].find((values) => typeof values !== 'number');
    const at = (values: Sampled, k: number): number =>
      typeof values === 'number' ? values : values[k];
    return (['lambda', 'mu'] as const).map((name) => {
      const valueAt = (k: number): number => lame(at(young, k), at(poisson, k))[name];
      return like ? like.map((_, k) => valueAt(k)) : valueAt(0);
    });
  },
};

export const KERNELS: Record<Form['name'], Kernel> = { gradient, tensor, strain, transport, mass };
