// Which nodes are fixed, where a flux is given, and where the control acts.
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { joinFacets, WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import { centreOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { identity } from '../../linalg/unionFind.ts';
import { describePlace, ProblemError, quote } from '../../problem/errors.ts';
import type { Control, Places, Problem } from '../../problem/problem.ts';
import { makeBounds } from '../checks.ts';
import { controlsOnCells } from '../controlMatrices.ts';
import type { Limits, Controls, NodeValues } from '../matrices.ts';
import { cellMasses, forEachCellComponent, nodesOfPoints } from './components.ts';
import { cellsInRegion, nodeData, type Field } from './data.ts';

const MOST_NAMES_LISTED = 40;

function namedFacets(mesh: Mesh, on: Places, field: string, taken?: FaceTable): Block {
  if (on === WHOLE_BOUNDARY && !taken) return mesh.boundaries.get(on)!;
  const names = on === WHOLE_BOUNDARY ? [on] : on;
  const unknown = names.findIndex((name) => !mesh.boundaries.has(name));
  if (unknown < 0) return joinFacets(mesh, names, taken);
  const known = [...mesh.boundaries.keys()].slice(0, MOST_NAMES_LISTED).map(quote).join(', ');
  throw new ProblemError(
    `${field}[${unknown}]`,
    `no boundary is named ${quote(names[unknown])}; the known ones are ${known}.`,
  );
}

export function fixedNodes(on: Field, { boundary = [] }: Problem, t: number): NodeValues {
  const nodes: number[] = [];
  const values: number[] = [];
  // A node's place in the lists counts from 1. `entries` has the last condition that named it.
  const places = new Int32Array((on.components * on.mesh.points.length) / 3);
  const entries: number[] = [];
  boundary.forEach(({ on: names, dirichlet }, k) => {
    if (dirichlet === undefined) return;
    const valueAt = nodeData(on, dirichlet, `boundary[${k}].dirichlet`, t);
    const facets = namedFacets(on.mesh, names, `boundary[${k}].on`);
    for (const node of nodesOfPoints(facets.nodes, on.components)) {
      const place = (places[node] ||= nodes.push(node)) - 1;
      if (entries[place] === k) continue;
      entries[place] = k;
      values[place] = valueAt(node);
    }
  });
  return { nodes: new Int32Array(nodes), values: new Float64Array(values) };
}

/** Where two entries name the same facet, the later holds. */
export function addFluxes(
  on: Field,
  { boundary = [], mass }: Problem,
  t: number,
  load: Float64Array,
): void {
  const taken = new FaceTable();
  for (const [k, { on: places, neumann }] of [...boundary.entries()].reverse()) {
    if (neumann === undefined) continue;
    const valueAt = nodeData(on, neumann, `boundary[${k}].neumann`, t);
    const facets = namedFacets(on.mesh, places, `boundary[${k}].on`, taken);
    cellMasses(
      on,
      [facets],
      mass === 'lumped',
    )((nodes, local) => {
      for (let j = 0; j < nodes.length; j++) {
        const flux = valueAt(nodes[j]);
        for (let i = 0; i < nodes.length; i++) load[nodes[i]] += local[i * nodes.length + j] * flux;
      }
    });
  }
}

/** The cells or facets that the control acts on, and its values' places. */
export function meshControls(
  { mesh, components }: Field,
  control: Control,
  fixed: NodeValues,
): { blocks: Block[]; places: Pick<Controls, 'nodes' | 'cells'> } {
  const blocks =
    control.kind === 'distributed'
      ? cellsInRegion(mesh, control.region, 'control.region')
      : [namedFacets(mesh, control.on as Places, 'control.on')];
  const cellwise = control.space === 'cellwise';
  const nodeCount = (components * mesh.points.length) / 3;
  if (blocks === mesh.blocks && !cellwise)
    return { blocks, places: { nodes: identity(nodeCount) } };
  const forEachCell = (visit: (nodes: Int32Array) => void): void => {
    for (const cells of blocks) {
      if (cellwise) forEachCellComponent(cells, components, visit);
      else visit(nodesOfPoints(cells.nodes, components));
    }
  };
  const places = controlsOnCells(
    nodeCount,
    forEachCell,
    cellwise,
    control.kind === 'dirichlet' ? fixed.nodes : undefined,
  );
  const isFixed = new Set(control.kind === 'neumann' ? fixed.nodes : []);
  if (places.nodes.every((node) => isFixed.has(node))) {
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
  on: Field,
  { bounds = [], ...common }: Pick<Control, 'lower' | 'upper' | 'bounds'>,
  { nodes, cells }: Pick<Controls, 'nodes' | 'cells'>,
  t: number,
  field = 'control',
): Limits {
  const { mesh, components } = on;
  const placeOf = (k: number): number[] => {
    const own = cells
      ? cells.nodes.subarray(cells.start[k], cells.start[k + 1])
      : nodes.subarray(k, k + 1);
    return centreOf(
      mesh.points,
      own.map((node) => Math.floor(node / components)),
    );
  };
  const valuesOf = (side: keyof Limits, values: Float64Array): void => {
    const data = common[side];
    if (typeof data === 'number') values.fill(data);
    else if (data !== undefined) {
      const valueAt = nodeData(on, data, `${field}.${side}`, t);
      nodes.forEach((node, k) => (values[k] = valueAt(node, cells && placeOf(k))));
    }
    bounds.forEach(({ on: places, [side]: own }, entry) => {
      if (own === undefined) return;
      const valueAt = nodeData(on, own, `${field}.bounds[${entry}].${side}`, t);
      const named = new Set(
        nodesOfPoints(namedFacets(mesh, places, `${field}.bounds[${entry}].on`).nodes, components),
      );
      nodes.forEach((node, k) => named.has(node) && (values[k] = valueAt(node)));
    });
  };
  return makeBounds(
    nodes.length,
    valuesOf,
    (k) => describePlace(placeOf(k).slice(0, mesh.space)),
    field,
  );
}
