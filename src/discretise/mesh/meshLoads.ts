// Data times a mass matrix. Data that differ by cell are multiplied cell by cell, and others all at once.
import type { Block } from '../../domain/mesh/mesh.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Coefficient, Load } from '../../physics/term.ts';
import type { Matrix, Target } from '../matrices.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import type { SampledTerm } from './coefficients.ts';
import { differsByCell, nodalData, type Field } from './data.ts';
import { placedTerms } from './meshRoles.ts';
import { isProjected, projectInCells, type Projection } from './projection.ts';

/** A field's values on some cells: for each block and each component, laid out as the block's nodes are. */
type CellValues = Float64Array[][];

export class MeshLoads {
  private readonly nodal: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly field: Field,
    private readonly lumped: boolean,
  ) {
    const nodeCount = (field.components * field.mesh.points.length) / 3;
    this.nodal = workspace.vector(nodeCount);
    this.weighted = workspace.vector(nodeCount);
  }

  /** The first load is the source, and the others are on the boundary. */
  write(mass: Matrix, loads: Load[], t: number, out: Float64Array): void {
    const [source, ...others] = placedTerms(this.field.mesh, loads);
    this.multiply(mass, source.term.coefficients, t, out);
    for (const { term, blocks } of others)
      this.addByCells(blocks, this.valuesOn(blocks, term.coefficients, t), out);
  }

  /** out = mass × data, where `mass` is the matrix of the terms `weight`, if they are given. */
  multiply(
    mass: Matrix,
    data: Coefficient[],
    t: number,
    out: Float64Array,
    weight?: SampledTerm[],
  ): void {
    const { blocks } = this.field.mesh;
    if (this.goesByCells(data))
      this.addByCells(blocks, this.valuesOn(blocks, data, t), out.fill(0), weight);
    else mass.multiply(nodalData(this.field, data, t, this.nodal), out);
  }

  /** `observed` is the mass matrix of the cells `blocks`. */
  newTarget(observed: Matrix, blocks: Block[]): Target {
    const { workspace, nodal: gap, weighted } = this;
    const target = workspace.uncleared(() => workspace.vector(gap.length));
    let ofCells: CellValues | undefined;
    let leftOut = 0;
    return {
      set: (data, t) => {
        const projections = this.goesByCells(data)
          ? this.projectionsOn(blocks, data, t)
          : undefined;
        ofCells = projections?.map((own) => own.map(({ values }) => values));
        if (!projections) nodalData(this.field, data, t, target);
        const rests =
          this.field.mesh.projectsJumps && projections?.map((own) => own.map(({ rest }) => rest));
        leftOut = rests ? this.distance(blocks, rests, gap.fill(0)) : 0;
      },
      load: (out) =>
        ofCells ? this.addByCells(blocks, ofCells, out.fill(0)) : observed.multiply(target, out),
      misfit: (state) => {
        if (ofCells) return Math.hypot(this.distance(blocks, ofCells, state), leftOut);
        workspace.combine(gap, 1, state, -1, target);
        observed.multiply(gap, weighted);
        return Math.sqrt(Math.max(0, workspace.dot(gap, weighted)));
      },
    };
  }

  private goesByCells(data: Coefficient[]): boolean {
    return data.some(
      ({ formula }) => differsByCell(formula) || isProjected(this.field.mesh, formula),
    );
  }

  private projectionsOn(blocks: Block[], data: Coefficient[], t: number): Projection[][] {
    return blocks.map((cells) =>
      data.map(({ formula }) => projectInCells(this.field.mesh, formula, cells, t)),
    );
  }

  private valuesOn(blocks: Block[], data: Coefficient[], t: number): CellValues {
    return this.projectionsOn(blocks, data, t).map((own) => own.map(({ values }) => values));
  }

  private addByCells(
    blocks: Block[],
    values: CellValues,
    out: Float64Array,
    weight?: SampledTerm[],
  ): void {
    this.forEachEntry(
      blocks,
      values,
      weight,
      (entry, row, _column, _atRow, atColumn) => (out[row] += entry * atColumn),
    );
  }

  private distance(blocks: Block[], values: CellValues, state: Float64Array): number {
    let squares = 0;
    this.forEachEntry(blocks, values, undefined, (entry, row, column, atRow, atColumn) => {
      squares += entry * (state[row] - atRow) * (state[column] - atColumn);
    });
    return Math.sqrt(Math.max(0, squares));
  }

  /** Visits the entries of each cell's mass matrix, with the cell's own values at their two nodes. */
  private forEachEntry(
    blocks: Block[],
    values: CellValues,
    weight: SampledTerm[] | undefined,
    visit: (entry: number, row: number, column: number, atRow: number, atColumn: number) => void,
  ): void {
    const { mesh, components } = this.field;
    blocks.forEach((cells, block) => {
      const { size, nodes } = cells;
      const local = new CellIntegrator(mesh.points, cells, this.lumped, weight);
      const matrix = weight ? local.stiffness : local.mass;
      for (let first = 0; first < nodes.length; first += size) {
        local.integrate(first);
        for (let c = 0; c < components; c++) {
          const own = values[block][c];
          for (let i = first, k = 0; i < first + size; i++) {
            for (let j = first; j < first + size; j++, k++)
              visit(
                matrix[k],
                components * nodes[i] + c,
                components * nodes[j] + c,
                own[i],
                own[j],
              );
          }
        }
      }
    });
  }
}
