import { ownersOf } from '../../domain/mesh/facets.ts';
import { cornerWeights, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import type { CellPatch, CellRule } from '../patch.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import { differsByCell, inCells } from './data.ts';
import { basis, productRule } from './element.ts';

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
    sampleWithin({ formula }, t, chosen, places) {
      const owners = differsByCell(formula) ? ownersOf(mesh, cells) : undefined;
      const some = {
        ...cells,
        nodes: new Int32Array(size * chosen.length).map(
          (_, k) => nodes[size * chosen[Math.floor(k / size)] + (k % size)],
        ),
        owners: owners && chosen.map((cell) => owners[cell]),
      };
      return inCells(mesh, formula, some, t, {
        places: places.map((place) => cornerWeights(shape, place)),
        lenient: true,
      });
    },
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
