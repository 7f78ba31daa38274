// Linear triangles and tetrahedra with the commonest terms, which a kernel assembles.

import type { Block, Mesh } from '../../domain/mesh/mesh.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { valueAtNode, varies, type SampledTerm } from './coefficients.ts';
import type { Field } from './data.ts';

/** The kernel's coefficients of one cell, and the places of the diffusion or of mu, of lambda and of the reaction. */
const COEFFICIENTS = 3;
const PLACES: Partial<Record<SampledTerm['form'], number[]>> = {
  gradient: [0],
  strain: [1, 0],
  mass: [2],
};
/** Cells are handed to the kernel so many at a time. */
const BATCH = 4096;

export function simplexBytes({ points }: Mesh): number {
  return 8 * points.length + 8 * BATCH * (COEFFICIENTS + 2) + 512;
}

export function hasClosedForm({ shape, size }: Block, terms: SampledTerm[]): boolean {
  return (
    ((shape === 'triangle' && size === 3) || shape === 'tetrahedron') &&
    terms.every((term) => PLACES[term.form] && !(term.form === 'mass' && varies(term)))
  );
}

/** The matrices are in the workspace, and so is the pattern of the first that is given. */
export function addSimplices(
  workspace: Workspace,
  { mesh, components }: Field,
  { nodes, size }: Block,
  terms: SampledTerm[],
  lumped: boolean,
  mass?: SparseRows,
  stiffness?: SparseRows,
): void {
  const { start, index } = stiffness ?? mass!;
  const at = (array?: Float64Array | Int32Array): number => (array ? workspace.address(array) : 0);
  const step = terms.some(varies) ? COEFFICIENTS : 0;
  workspace.scoped(() => {
    const points = workspace.copyOf(mesh.points);
    const batch = workspace.integers(size * BATCH);
    const coefficients = workspace.vector(COEFFICIENTS * BATCH);
    const gradients = workspace.vector(12);
    for (let first = 0; first < nodes.length; first += batch.length) {
      const own = nodes.subarray(first, first + batch.length);
      const count = own.length / size;
      batch.set(own);
      writeMeans(terms, first, step ? count : 1, coefficients);
      workspace.kernels.assembleSimplices(
        count,
        size,
        at(batch),
        at(points),
        components,
        at(coefficients),
        step,
        at(start),
        at(index),
        at(stiffness?.values),
        at(mass?.values),
        Number(lumped),
        at(gradients),
      );
    }
  });
}

/** The gradients are constant, so only a coefficient's mean over the cell counts. */
function writeMeans(terms: SampledTerm[], first: number, count: number, out: Float64Array): void {
  out.fill(0, 0, COEFFICIENTS * count);
  for (const term of terms) {
    const { size } = term.cells;
    PLACES[term.form]!.forEach((place, c) => {
      const given = term.coefficients[c];
      for (let cell = 0; cell < count; cell++) {
        let mean = 0;
        if (typeof given === 'number') mean = given;
        else
          for (let i = 0; i < size; i++)
            mean += valueAtNode(term, c, first + size * cell + i) / size;
        out[COEFFICIENTS * cell + place] += mean;
      }
    });
  }
}
