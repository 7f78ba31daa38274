// The data of the controls' cost at one time step.
import type { Formulation, Site } from '../formulation/formulation.ts';
import type { EntryVisitor } from '../linalg/operator.ts';
import {
  collectRows,
  forEachEntry,
  transpose,
  type SparseRows,
} from '../linalg/sparse/sparseRows.ts';
import { identity } from '../linalg/unionFind.ts';
import type { Coefficient } from '../physics/term.ts';
import type { Places } from '../problem/problem.ts';
import type { Discretiser } from './discretiser.ts';
import { onEachComponent } from './mesh/components.ts';
import { forEachCellEntry, mayDifferByCell, numberSlots } from './patch.ts';
import { controlNumbers } from './systemPattern.ts';
import { traceOf } from './trace.ts';

/** A nodal control's place is its cells or facets. Other controls have no values between their own. */
function placeOfControls(
  { control, problem }: Formulation,
  { controls }: Discretiser,
): Site | undefined {
  if (controls.ids || controls.cells || controls.actuators) return undefined;
  return control.kind === 'distributed'
    ? { region: control.region }
    : { boundary: { on: problem.control.on as Places, field: 'control.on' } };
}

/** A value at each control, taken as a bound is. */
export function valuesAtControls(space: Discretiser, data: Coefficient[], t: number): Float64Array {
  return space.controlLimits([{ lower: data }], t).lower;
}

/** Data as the controls' inner product sees them. They may jump between cells, where a nodal control cannot. */
export interface ControlDatum {
  /** Its inner product with each control's basis function. */
  load: Float64Array;
  /** Its squared distance from some controls. */
  squaredDistance(u: Float64Array): number;
}

/** `mass` is the controls' own. */
export function controlDatum(
  formulation: Formulation,
  space: Discretiser,
  mass: SparseRows,
  data: Coefficient[],
): (t: number) => ControlDatum {
  const place =
    data.some(({ formula }) => mayDifferByCell(formula)) && placeOfControls(formulation, space);
  const trace = place && traceOf(space, place, [], data);
  const { nodes } = space.controls;
  const numbers = trace && controlNumbers(space);
  const controlOf =
    trace && numbers ? trace.map.index.map((node) => numbers[node]) : identity(nodes.length);
  const forEachPair = (visit: EntryVisitor): void =>
    forEachEntry(
      trace ? trace.mass : mass,
      (a, b, entry) => controlOf[a] >= 0 && controlOf[b] >= 0 && visit(a, b, entry),
    );
  return (t) => {
    const values = trace ? trace.valuesOf([data], t) : valuesAtControls(space, data, t);
    const load = new Float64Array(nodes.length);
    forEachPair((a, b, entry) => (load[controlOf[a]] += entry * values[b]));
    return {
      load,
      squaredDistance(u) {
        let sum = 0;
        forEachPair(
          (a, b, entry) =>
            (sum += entry * (u[controlOf[a]] - values[a]) * (u[controlOf[b]] - values[b])),
        );
        return sum;
      },
    };
  };
}

/** The matrix of ‖∇u‖² of a nodal distributed control, with each row sorted. */
export function controlLaplacian({ control }: Formulation, space: Discretiser): SparseRows {
  const { components } = space;
  const patches = space.patches({ region: control.region });
  // The controls are the nodes of these cells, in rising order.
  const { numbers, points } = numberSlots(patches, true);
  const ofPoints = collectRows(points.length, points.length, (visit) =>
    forEachCellEntry(patches, numbers, 'laplacian', visit),
  );
  return onEachComponent(transpose(ofPoints), components);
}
