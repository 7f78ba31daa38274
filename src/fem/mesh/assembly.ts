import type { Block, Mesh } from '../../domain/mesh/mesh.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import { findSorted, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import { repeatPattern, repeatValues, sampleOf } from './boxRows.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import type { Coefficients } from './coefficients.ts';
import { nodesOfPoints, patternOfNodes } from './components.ts';
import type { Field } from './data.ts';

/** Each node with all that share a cell with it, itself included, in rising order. */
export function cellPattern(mesh: Mesh): Pattern {
  const { blocks, points, box } = mesh;
  if (box) return repeatPattern(box, cellPattern(sampleOf(mesh, box)));
  const size = points.length / 3;
  // A node's cells, each as where its nodes start, doubled, plus its block. There are two at most.
  const cellStart = new Int32Array(size + 1);
  for (const { nodes } of blocks) for (let k = 0; k < nodes.length; k++) cellStart[nodes[k] + 1]++;
  for (let v = 0; v < size; v++) cellStart[v + 1] += cellStart[v];
  const [cells, next] = [new Int32Array(cellStart[size]), cellStart.slice()];
  blocks.forEach(({ nodes, size: each }, b) => {
    for (let first = 0; first < nodes.length; first += each)
      for (let k = first; k < first + each; k++) cells[next[nodes[k]]++] = 2 * first + b;
  });

  const start = new Int32Array(size + 1);
  const seenIn = next.fill(-1);
  const widest = Math.max(...blocks.map((own) => own.size));
  // Room for a regular mesh of this kind; pages that are never touched cost nothing.
  let neighbours = new Int32Array(size * (widest === 8 ? 27 : 5 * widest) + 64);
  let filled = 0;
  for (let v = 0; v < size; v++) {
    const first = filled;
    const most = filled + widest * (cellStart[v + 1] - cellStart[v]);
    if (most > neighbours.length) {
      const larger = new Int32Array(most + (neighbours.length >> 1));
      larger.set(neighbours);
      neighbours = larger;
    }
    for (let c = cellStart[v]; c < cellStart[v + 1]; c++) {
      const { nodes, size: each } = blocks[cells[c] & 1];
      for (let k = cells[c] >> 1, end = k + each; k < end; k++) {
        const other = nodes[k];
        if (seenIn[other] === v) continue;
        seenIn[other] = v;
        let at = filled++;
        for (; at > first && neighbours[at - 1] > other; at--) neighbours[at] = neighbours[at - 1];
        neighbours[at] = other;
      }
    }
    start[v + 1] = filled;
  }
  return { size, start, neighbours: neighbours.subarray(0, filled) };
}

interface Stiffness {
  matrix: SparseRows;
  coefficients: Coefficients;
}

/** Sums the cells' matrices into those that are given, which must be zero. A lumped `mass` is diagonal. */
export function assembleCells(
  field: Field,
  blocks: Block[],
  lumped: boolean,
  mass?: SparseRows,
  stiffness?: Stiffness,
): void {
  const { mesh, components } = field;
  if (!mesh.box || blocks !== mesh.blocks || stiffness?.coefficients.variable)
    return addCells(field, blocks, lumped, mass, stiffness);

  const sample = sampleOf(mesh, mesh.box);
  const { size, start, neighbours } = patternOfNodes(cellPattern(sample), components);
  const zeros = (start: Int32Array, index: Int32Array): SparseRows => ({
    ...{ rows: size, columns: size, start, index },
    values: new Float64Array(index.length),
  });
  const matrix = zeros(start, neighbours);
  const sampleMass = lumped ? zeros(identity(size + 1), identity(size)) : zeros(start, neighbours);
  const operator = stiffness && { ...stiffness, matrix };
  addCells({ mesh: sample, components }, sample.blocks, lumped, sampleMass, operator);
  if (mass) repeatValues(mesh.box, components, sampleMass, mass.values);
  if (stiffness) repeatValues(mesh.box, components, matrix, stiffness.matrix.values);
}

function addCells(
  { mesh, components }: Field,
  blocks: Block[],
  lumped: boolean,
  mass?: SparseRows,
  stiffness?: Stiffness,
): void {
  const { start, index } = stiffness?.matrix ?? mass!;
  const [consistent, diagonal] = lumped ? [undefined, mass?.values] : [mass?.values];
  const operator = stiffness?.matrix.values;
  for (const cells of blocks) {
    const local = new CellIntegrator(mesh.points, cells, lumped, stiffness?.coefficients);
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
