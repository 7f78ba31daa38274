import { ownersOf } from '../../domain/mesh/facets.ts';
import type { Block, Mesh } from '../../domain/mesh/mesh.ts';
import type { CellPatch, CellRule } from '../patch.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import { inCells } from './data.ts';
import { basis, productRule } from './element.ts';
import { isProjected, projectInCells, withinCells } from './projection.ts';

/** Gauss points along each axis of a quadratic triangle. They integrate a cubic law exactly. */
const GAUSS_POINTS = 5;

export function meshPatch(mesh: Mesh, cells: Block, lumped: boolean): CellPatch {
  const { shape, size, nodes } = cells;
  const plain = new CellIntegrator(mesh.points, cells, lumped);
  let withGradients: CellIntegrator | undefined;
  return {
    shape,
    numbers: () => ownersOf(mesh, cells),
    forEachPoint: (cell, visit) => plain.forEachPoint(size * cell, visit),
    sampleWithin: ({ formula }, t, chosen, places) =>
      withinCells(mesh, formula, cells, t, chosen, places),
    projects: (formula) => isProjected(mesh, formula),
    project: (formula, t) => projectInCells(mesh, formula, cells, t).values,
    size,
    points: nodes,
    mass(cell) {
      plain.integrate(size * cell);
      return plain.mass;
    },
    laplacian(cell) {
      withGradients ??= new CellIntegrator(mesh.points, cells, lumped, [
        { form: 'gradient', cells, coefficients: [1], shared: true },
      ]);
      withGradients.integrate(size * cell);
      return withGradients.stiffness;
    },
    sample: (formula, t) => inCells(mesh, formula, cells, t),
    rule: cells.shape === 'triangle' && size > 3 ? () => quadraticRule(mesh, cells) : undefined,
  };
}

function quadraticRule(mesh: Mesh, cells: Block): CellRule {
  const rule = productRule(2, GAUSS_POINTS, true);
  const places = rule.map(({ point }) => basis(cells, point));
  return {
    shares: rule.map(({ weight }) => 2 * weight),
    basis: Float64Array.from(places.flat()),
    sample: (formula, t) => inCells(mesh, formula, cells, t, { places }),
  };
}
