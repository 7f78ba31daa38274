// The state on a place, as a vector of its own: its values there, their inner product, and data in the same layout.
import type { Site, PlaceData } from '../formulation/formulation.ts';
import {
  collectRows,
  diagonalRows,
  forEachEntry,
  multiplied,
  type SparseRows,
} from '../linalg/sparse/sparseRows.ts';
import type { Coefficient } from '../physics/term.ts';
import type { Formula } from '../problem/formula.ts';
import type { Discretiser } from './discretiser.ts';
import { onEachComponent } from './mesh/components.ts';
import {
  forEachCellEntry,
  mayDifferByCell,
  numberSlots,
  slotSampling,
  type Patch,
  type Sampling,
} from './patch.ts';

/** Each component counts as a row, and those of one value follow one another. */
export interface Trace {
  /** From the nodes to the values. */
  map: SparseRows;
  mass: SparseRows;
  valuesOf(data: PlaceData, t: number): Float64Array;
  /** The values are those at single vertices or points, and their norm is Euclidean. */
  isPointwise: boolean;
}

/** If any of the data differs by cell, each cell has values of its own. Of these, `loads` are integrated, and so may be projected. */
export function traceOf(
  space: Discretiser,
  place: Site,
  loads: Coefficient[],
  others: Coefficient[] = [],
): Trace {
  const { components, fieldNodes } = space;
  const pointCount = fieldNodes / components;
  if (place.points) {
    const spots = space.locate(place.points);
    const map = collectRows(spots.length, pointCount, (visit) =>
      spots.forEach(({ points, weights }, row) =>
        points.forEach((point, k) => visit(row, point, weights[k])),
      ),
    );
    const sample: Sampling = (formula, t) =>
      Float64Array.from(spots, (spot) => spot.valueOf(formula, t));
    const valueAt = (formula: Formula, t: number, row: number): number =>
      spots[row].valueOf(formula, t);
    return withComponents(
      components,
      map,
      diagonalRows(new Float64Array(spots.length).fill(1)),
      sample,
      true,
      valueAt,
    );
  }
  const plain = space.patches(place);
  const projected = new Set(
    loads.map(({ formula }) => formula).filter((formula) => plain[0]?.projects?.(formula)),
  );
  const patches = plain.map((patch): Patch => ({
    ...patch,
    sample: (formula, t) => (projected.has(formula) ? patch.project! : patch.sample)(formula, t),
  }));
  const isPointwise = patches.every(({ size }) => size === 1);
  const { numbers, points } = numberSlots(
    patches,
    !isPointwise &&
      projected.size === 0 &&
      ![...loads, ...others].some(({ formula }) => mayDifferByCell(formula)),
  );
  const map = {
    ...diagonalRows(new Float64Array(points.length).fill(1)),
    columns: pointCount,
    index: points,
  };
  const mass = collectRows(points.length, points.length, (visit) =>
    forEachCellEntry(patches, numbers, 'mass', visit),
  );
  return withComponents(
    components,
    map,
    mass,
    slotSampling(patches, numbers, points.length),
    isPointwise,
  );
}

function withComponents(
  components: number,
  map: SparseRows,
  mass: SparseRows,
  sample: Sampling,
  isPointwise: boolean,
  valueAt = (formula: Formula, t: number, row: number): number =>
    formula.constant ?? sample(formula, t)[row],
): Trace {
  return {
    map: onEachComponent(map, components),
    mass: onEachComponent(mass, components),
    isPointwise,
    valuesOf(data, t) {
      const values = new Float64Array(components * map.rows);
      for (let c = 0; c < components; c++) {
        const common = data.length === 1 ? sample(data[0][c].formula, t) : undefined;
        for (let row = 0; row < map.rows; row++)
          values[components * row + c] = common
            ? common[row]
            : valueAt(data[row][c].formula, t, row);
      }
      return values;
    },
  };
}

/** The integrals of data against the nodes' basis functions. */
export function loadOfTrace({ map, mass }: Trace, values: Float64Array): Float64Array {
  const weighted = multiplied(mass, values);
  const load = new Float64Array(map.columns);
  forEachEntry(map, (row, node, value) => (load[node] += value * weighted[row]));
  return load;
}
