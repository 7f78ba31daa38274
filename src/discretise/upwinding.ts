// SUPG (Brooks and Hughes, 1982): in each cell a test function v gains δ b·∇v, with δ = h (coth Pe − 1 / Pe) / (2 |b|).
// That weighs the cell's residual, of which linear elements have the advection, the reaction, the time derivative, the
// source and the control. The flow b is taken as constant in a cell, and h is the cell's length along it.
import { firstTime, termOf, type Formulation } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { EntryVisitor } from '../linalg/operator.ts';
import { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import { collectRows, forEachEntry, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import { FORMS, type Coefficient, type Term } from '../physics/term.ts';
import type { Formula } from '../problem/formula.ts';
import type { Discretiser } from './discretiser.ts';
import { sumOf, type SpaceMatrices } from './matrices.ts';
import { cellsOfPatch, type CellPatch } from './patch.ts';
import { storedEquations } from './storedEquations.ts';
import { controlNumbers } from './systemPattern.ts';

/** Each cell's two matrices, row after row. */
interface Weighted {
  patch: CellPatch;
  /** δ (b·∇v) y */
  ofValues: Float64Array;
  /** δ (b·∇v) (b·∇y) */
  ofSlopes: Float64Array;
}

/** coth x − 1 / x, which cancels near zero. */
function langevin(x: number): number {
  return x < 0.01 ? x / 3 - x ** 3 / 45 : 1 / Math.tanh(x) - 1 / x;
}

/** For each coefficient of a term, its mean in each cell. */
function meansOf(patch: CellPatch, { coefficients }: Term, t: number): Float64Array[] {
  return coefficients.map(({ formula, byEdge }) => {
    const means = new Float64Array(cellsOfPatch(patch));
    patch
      .sample(formula, t, byEdge)
      .forEach((value, k) => (means[Math.floor(k / patch.size)] += value / patch.size));
    return means;
  });
}

function weigh(patch: CellPatch, formulation: Formulation): Weighted {
  const { size } = patch;
  const t = firstTime(formulation);
  const flow = meansOf(patch, termOf(formulation, FORMS.transport)!, t);
  const diffusion = meansOf(
    patch,
    termOf(formulation, FORMS.gradient) ?? termOf(formulation, FORMS.tensor)!,
    t,
  );
  const [ofValues, ofSlopes] = [0, 1].map(() => new Float64Array(size * patch.points.length));
  const slopes = new Float64Array(size);
  for (let cell = 0, first = 0; first < ofValues.length; cell++, first += size * size) {
    let measure = 0;
    let steepness = 0;
    patch.forEachPoint(cell, (weight, values, gradients) => {
      slopes.fill(0);
      for (let i = 0; i < size; i++)
        for (let axis = 0; axis < flow.length; axis++)
          slopes[i] += flow[axis][cell] * gradients[3 * i + axis];
      measure += weight;
      for (let i = 0, at = first; i < size; i++) {
        steepness += weight * Math.abs(slopes[i]);
        for (let j = 0; j < size; j++, at++) {
          ofValues[at] += weight * slopes[i] * values[j];
          ofSlopes[at] += weight * slopes[i] * slopes[j];
        }
      }
    });
    // h / (2 |b|), the time that the flow takes through half of the cell.
    const passage = measure / steepness;
    const delta =
      steepness > 0 ? passage * langevin(passage * diffusionRate(flow, diffusion, cell)) : 0;
    for (let at = first; at < first + size * size; at++) {
      ofValues[at] *= delta;
      ofSlopes[at] *= delta;
    }
  }
  return { patch, ofValues, ofSlopes };
}

/** |b|² over the diffusion along the flow. */
function diffusionRate(flow: Float64Array[], diffusion: Float64Array[], cell: number): number {
  const squared = flow.reduce((sum, b) => sum + b[cell] ** 2, 0);
  if (diffusion.length === 1) return squared / diffusion[0][cell];
  const along = diffusion.reduce(
    (sum, A, k) =>
      sum + flow[Math.floor(k / flow.length)][cell] * A[cell] * flow[k % flow.length][cell],
    0,
  );
  return squared ** 2 / along;
}

/** Visits the entries of the cells' matrices by their row's node, and their column's place in the patch's `points`. */
function forEachSlot(
  { size, points }: CellPatch,
  matrices: Float64Array,
  visit: EntryVisitor,
): void {
  for (let first = 0, at = 0; first < points.length; first += size)
    for (let i = first; i < first + size; i++)
      for (let j = first; j < first + size; j++) visit(points[i], j, matrices[at++]);
}

/** What SUPG adds to a problem in space. */
export class Upwinding {
  private readonly cells: Weighted[];

  constructor(
    private readonly space: Discretiser,
    private readonly formulation: Formulation,
  ) {
    this.cells = this.cellsIn();
  }

  /** At most, for the matrices that `stabilise` makes. */
  bytes(): number {
    const { nodeCount, footprint, controls } = this.space;
    const entries = footprint.stepMatrix / 8 + (controls.cells?.nodes.length ?? 0);
    return (
      3 * footprint.stepMatrix +
      2 * SparseMatrix.bytes(Math.max(nodeCount, controls.nodes.length), entries) +
      48 * nodeCount
    );
  }

  /** out += the load of a source, which is multiplied by `weight` if that is given. */
  addLoad({ formula, byEdge }: Coefficient, t: number, out: Float64Array, weight?: Term): void {
    if (formula.constant === 0 && !byEdge) return;
    for (const { patch, ofValues } of this.cells) {
      const values = patch.sample(formula, t, byEdge);
      const weights = weight && this.sample(patch, weight);
      forEachSlot(
        patch,
        ofValues,
        (node, slot, entry) => (out[node] += entry * values[slot] * (weights?.[slot] ?? 1)),
      );
    }
  }

  stabilise(plain: SpaceMatrices, workspace: Workspace): SpaceMatrices {
    const { time } = this.formulation;
    const operator = this.operator();
    const capacity =
      time &&
      SparseMatrix.copyOf(
        workspace,
        this.collect((visit) => this.valueEntries(time.capacity, visit)),
      );
    const matrices: SpaceMatrices = {
      ...plain,
      stiffness: plain.stiffness.plus((visit) => forEachEntry(operator, visit)),
      capacity: capacity
        ? sumOf(plain.nodeCount, [
            [plain.capacity, 1],
            [capacity, 1],
          ])
        : plain.capacity,
      coupling:
        this.formulation.control.kind === 'distributed'
          ? SparseMatrix.copyOf(workspace, this.coupling(plain.coupling!.data))
          : plain.coupling,
      stepMatrix: (t, tau) =>
        plain.stepMatrix(t, tau).plus((visit) => {
          capacity!.entries(visit);
          forEachEntry(operator, (i, j, value) => visit(i, j, tau * value));
        }),
      writeLoad: (loads, t, out) => {
        plain.writeLoad(loads, t, out);
        this.addLoad(loads[0].coefficients[0], t, out);
      },
      writeInitialLoad: (initial, out) => {
        plain.writeInitialLoad(initial, out);
        this.addLoad(initial[0], 0, out, time!.capacity);
      },
      steadyEquations: () => storedEquations(workspace, matrices),
    };
    return matrices;
  }

  private cellsIn(region?: Formula): Weighted[] {
    return this.space.cells(region).map((patch) => weigh(patch, this.formulation));
  }

  private sample(patch: CellPatch, { coefficients: [{ formula, byEdge }] }: Term): Float64Array {
    return patch.sample(formula, firstTime(this.formulation), byEdge);
  }

  private collect(list: (visit: EntryVisitor) => void): SparseRows {
    return collectRows(this.space.nodeCount, this.space.nodeCount, list);
  }

  /** Of δ (b·∇v) c y, where c is a term's coefficient, or else 1. */
  private valueEntries(term: Term | undefined, visit: EntryVisitor): void {
    for (const { patch, ofValues } of this.cells) {
      const weights = term && this.sample(patch, term);
      forEachSlot(patch, ofValues, (node, slot, entry) =>
        visit(node, patch.points[slot], entry * (weights?.[slot] ?? 1)),
      );
    }
  }

  private operator(): SparseRows {
    const reaction = termOf(this.formulation, FORMS.mass);
    return this.collect((visit) => {
      for (const { patch, ofSlopes } of this.cells)
        forEachSlot(patch, ofSlopes, (node, slot, entry) => visit(node, patch.points[slot], entry));
      if (reaction) this.valueEntries(reaction, visit);
    });
  }

  /** C' of a distributed control. */
  private coupling(plain: SparseRows): SparseRows {
    const { region, cellwise } = this.formulation.control;
    const controlled = region ? this.cellsIn(region) : this.cells;
    const numbers = controlNumbers(this.space);
    return collectRows(plain.rows, plain.columns, (visit) => {
      forEachEntry(plain, visit);
      let firstCell = 0;
      for (const { patch, ofValues } of controlled) {
        forEachSlot(patch, ofValues, (node, slot, entry) => {
          const control = cellwise
            ? firstCell + Math.floor(slot / patch.size)
            : numbers[patch.points[slot]];
          if (control >= 0) visit(control, node, entry);
        });
        firstCell += cellsOfPatch(patch);
      }
    });
  }
}
