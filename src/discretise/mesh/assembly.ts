import type { Block } from '../../domain/mesh/mesh.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { findSorted, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import { repeatValues, sampleOf } from './boxRows.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import { varies, type SampledTerm } from './coefficients.ts';
import { nodesOfPoints } from './components.ts';
import type { Field } from './data.ts';
import { MeshPattern } from './meshPattern.ts';
import { addSimplices, hasClosedForm } from './simplices.ts';

interface Stiffness {
  matrix: SparseRows;
  terms: SampledTerm[];
}

/** Sums the cells' matrices into those that are given, which must be zero. A lumped `mass` is diagonal. */
export function assembleCells(
  workspace: Workspace,
  field: Field,
  blocks: Block[],
  lumped: boolean,
  mass?: SparseRows,
  stiffness?: Stiffness,
): void {
  const { mesh, components } = field;
  const terms = stiffness?.terms ?? [];
  const inCells = terms.filter(({ cells }) => blocks.includes(cells));
  if (!mesh.box || blocks !== mesh.blocks || inCells.some(varies)) {
    for (const cells of blocks) {
      const own = inCells.filter((term) => term.cells === cells);
      if (hasClosedForm(cells, own))
        addSimplices(workspace, field, cells, own, lumped, mass, stiffness?.matrix);
      else addCells(field, [cells], lumped, mass, stiffness);
    }
  } else {
    const sample = assembleSample(field, lumped, inCells);
    if (mass) repeatValues(mesh.box, components, sample.mass, mass.values);
    if (stiffness) repeatValues(mesh.box, components, sample.stiffness, stiffness.matrix.values);
  }
  const facets = terms.filter((term) => !inCells.includes(term)).map(({ cells }) => cells);
  if (facets.length > 0) addCells(field, facets, lumped, undefined, stiffness);
}

/** The matrices of a box's sample, for constant terms on its cells. */
export function assembleSample(
  { mesh: whole, components }: Field,
  lumped: boolean,
  terms: SampledTerm[],
): Record<'mass' | 'stiffness', SparseRows> {
  const field = { mesh: sampleOf(whole, whole.box!), components };
  const { size, start, neighbours } = new MeshPattern(field).ofNodes();
  const zeros = (start: Int32Array, index: Int32Array): SparseRows => ({
    ...{ rows: size, columns: size, start, index },
    values: new Float64Array(index.length),
  });
  const stiffness = zeros(start, neighbours);
  const mass = lumped ? zeros(identity(size + 1), identity(size)) : zeros(start, neighbours);
  const { blocks } = field.mesh;
  addCells(field, blocks, lumped, mass, {
    matrix: stiffness,
    terms: terms.map((term) => ({ ...term, cells: blocks[0] })),
  });
  return { mass, stiffness };
}

function addCells(
  { mesh, components }: Field,
  blocks: Block[],
  lumped: boolean,
  mass?: SparseRows,
  stiffness?: Stiffness,
): void {
  const { start, index } = stiffness?.matrix ?? mass!;
  const consistent = lumped ? undefined : mass?.values;
  const diagonal = lumped ? mass?.values : undefined;
  const operator = stiffness?.matrix.values;
  for (const cells of blocks) {
    const local = new CellIntegrator(mesh.points, cells, lumped, stiffness?.terms, components);
    const nodes = nodesOfPoints(cells.nodes, components);
    const size = components * cells.size;
    const localMass = components === 1 ? local.mass : new Float64Array(size * size);
    // On a regular mesh an entry lies as far into its row as in the cell before.
    const offsets = new Int32Array(size * size);
    for (let first = 0; first < nodes.length; first += size) {
      if (local.integrate(first / components) && components > 1)
        spreadMass(local.mass, cells.size, components, localMass);
      for (let i = 0; i < size; i++) {
        const row = nodes[first + i];
        if (diagonal) diagonal[row] += localMass[i * size + i];
        for (let j = 0, k = i * size; j < size && (operator || consistent); j++, k++) {
          let at = start[row] + offsets[k];
          if (at >= start[row + 1] || index[at] !== nodes[first + j]) {
            at = findSorted(index, start[row], start[row + 1], nodes[first + j]);
            offsets[k] = at - start[row];
          }
          if (consistent) consistent[at] += localMass[k];
          if (operator) operator[at] += local.stiffness[k];
        }
      }
    }
  }
}

function spreadMass(
  mass: Float64Array,
  points: number,
  components: number,
  out: Float64Array,
): void {
  for (let i = 0; i < points; i++) {
    for (let j = 0; j < points; j++) {
      for (let c = 0; c < components; c++)
        out[((components * i + c) * points + j) * components + c] = mass[i * points + j];
    }
  }
}
