// Which nodes are fixed, where a flux is given, and where the control acts.
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { joinFacets, WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import { centreOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { describePlace, ProblemError, quote } from '../../problem/errors.ts';
import type { Control, Places, Problem } from '../../problem/problem.ts';
import { makeBounds } from '../checks.ts';
import { controlsOnCells } from '../controlMatrices.ts';
import type { Box, Controls, NodeValues } from '../model.ts';
import { forEachCellMass } from './cellIntegrator.ts';
import { cellsInRegion, pointData } from './data.ts';

const MOST_NAMES_LISTED = 40;

function namedFacets(mesh: Mesh, on: Places, field: string, taken?: FaceTable): Block {
  const names = on === WHOLE_BOUNDARY ? [on] : on;
  const unknown = names.findIndex((name) => !mesh.boundaries.has(name));
  if (unknown < 0) return joinFacets(mesh, names, taken);
  const known = [...mesh.boundaries.keys()].slice(0, MOST_NAMES_LISTED).map(quote).join(', ');
  throw new ProblemError(
    `${field}[${unknown}]`,
    `no boundary is named ${quote(names[unknown])}; the known ones are ${known}.`,
  );
}

export function fixedNodes(mesh: Mesh, { boundary = [] }: Problem): NodeValues {
  const values = new Map<number, number>();
  boundary.forEach(({ on, dirichlet }, k) => {
    if (dirichlet === undefined) return;
    const valueAt = pointData(mesh, dirichlet, `boundary[${k}].dirichlet`);
    for (const node of namedFacets(mesh, on, `boundary[${k}].on`).nodes)
      values.set(node, valueAt(mesh.points, 3 * node));
  });
  return { nodes: Int32Array.from(values.keys()), values: Float64Array.from(values.values()) };
}

/** Where two entries name the same facet, the later holds. */
export function addFluxes(mesh: Mesh, { boundary = [], mass }: Problem, load: Float64Array): void {
  const taken = new FaceTable();
  for (const [k, { on, neumann }] of [...boundary.entries()].reverse()) {
    if (neumann === undefined) continue;
    const valueAt = pointData(mesh, neumann, `boundary[${k}].neumann`);
    forEachCellMass(
      mesh.points,
      [namedFacets(mesh, on, `boundary[${k}].on`, taken)],
      mass === 'lumped',
      (nodes, local) => {
        nodes.forEach((column, j) => {
          const flux = valueAt(mesh.points, 3 * column);
          nodes.forEach((row, i) => (load[row] += local[i * nodes.length + j] * flux));
        });
      },
    );
  }
}

/** The cells or facets that the control acts on, and its values' places. */
export function meshControls(
  mesh: Mesh,
  control: Control,
  fixed: NodeValues,
): { blocks: Block[]; places: Pick<Controls, 'nodes' | 'cells'> } {
  const blocks =
    control.kind === 'distributed'
      ? cellsInRegion(mesh, control.region, 'control.region')
      : [namedFacets(mesh, control.on as Places, 'control.on')];
  const cellwise = control.space === 'cellwise';
  const forEachCell = (visit: (nodes: Int32Array) => void): void => {
    for (const { size, nodes } of blocks) {
      if (!cellwise) visit(nodes);
      else
        for (let first = 0; first < nodes.length; first += size)
          visit(nodes.subarray(first, first + size));
    }
  };
  const places = controlsOnCells(
    mesh.points.length / 3,
    forEachCell,
    cellwise,
    control.kind === 'dirichlet' ? fixed.nodes : undefined,
  );
  const isFixed = new Set(fixed.nodes);
  if (
    places.nodes.length === 0 ||
    (control.kind === 'neumann' && places.nodes.every((node) => isFixed.has(node)))
  ) {
    const cause =
      blocks[0].nodes.length > 0
        ? 'a Dirichlet condition fixes all of the controlled boundary'
        : 'choose a boundary for the control to act on';
    throw new ProblemError('control.on', `there are no controls: ${cause}.`);
  }
  return { blocks, places };
}

/** A cellwise control's bounds are taken at the centre of its cell. */
export function meshBounds(
  mesh: Mesh,
  control: Control,
  { nodes, cells }: Pick<Controls, 'nodes' | 'cells'>,
): Box {
  const placeOf = (k: number): number[] =>
    centreOf(
      mesh.points,
      cells ? cells.nodes.subarray(cells.start[k], cells.start[k + 1]) : nodes.subarray(k, k + 1),
    );
  const valuesOf = (side: keyof Box, values: Float64Array): void => {
    const common = control[side];
    if (typeof common === 'number') values.fill(common);
    else if (common !== undefined) {
      const valueAt = pointData(mesh, common, `control.${side}`);
      values.forEach((_, k) => (values[k] = valueAt(placeOf(k), 0)));
    }
    control.bounds?.forEach(({ on, [side]: datum }, entry) => {
      if (datum === undefined) return;
      const valueAt = pointData(mesh, datum, `control.bounds[${entry}].${side}`);
      const named = new Set(namedFacets(mesh, on, `control.bounds[${entry}].on`).nodes);
      nodes.forEach((node, k) => named.has(node) && (values[k] = valueAt(mesh.points, 3 * node)));
    });
  };
  return makeBounds(nodes.length, valuesOf, (k) => describePlace(placeOf(k).slice(0, mesh.space)));
}
