// Which nodes are fixed, where a term acts, and where the control does.
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { joinFacets, WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import { centreOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import type { Bound, Formulation } from '../../formulation/formulation.ts';
import { concatenate } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import { constantOf, type Boundary, type Coefficient, type Load } from '../../physics/term.ts';
import { describePlace, ProblemError, quote } from '../../problem/errors.ts';
import type { Places } from '../../problem/problem.ts';
import { ambiguous, makeLimits, TIGHTER } from '../checks.ts';
import { controlsOnCells } from '../controlMatrices.ts';
import type { ControlPlaces, Limits, NodeValues } from '../discretiser.ts';
import { forEachCellComponent, nodesOfPoints } from './components.ts';
import {
  atCentres,
  cellsInRegion,
  differsByCell,
  inCells,
  nodalData,
  placeOf,
  type Field,
} from './data.ts';

const MOST_NAMES_LISTED = 40;

export function namedFacets(mesh: Mesh, { on, field }: Boundary, taken?: FaceTable): Block[] {
  if (on === WHOLE_BOUNDARY && !taken) return [mesh.boundaries.get(on)!];
  const names = on === WHOLE_BOUNDARY ? [on] : on;
  const unknown = names.findIndex((name) => !mesh.boundaries.has(name));
  if (unknown < 0) return joinFacets(mesh, names, taken);
  const known = [...mesh.boundaries.keys()].slice(0, MOST_NAMES_LISTED).map(quote).join(', ');
  throw new ProblemError(
    `${field}[${unknown}]`,
    `no boundary is named ${quote(names[unknown])}; the known ones are ${known}.`,
  );
}

/** Each term with its cells or facets. Where two terms of one name have the same facet, the later gets it. */
export function placedTerms<Kind extends Load>(
  mesh: Mesh,
  terms: Kind[],
): { term: Kind; blocks: Block[] }[] {
  const taken = new Map<string, FaceTable>();
  const placed = terms.toReversed().map((term) => {
    if (!term.boundary) return { term, blocks: mesh.blocks };
    if (!taken.has(term.name)) taken.set(term.name, new FaceTable());
    return { term, blocks: namedFacets(mesh, term.boundary, taken.get(term.name)) };
  });
  return placed.reverse();
}

/** Calls `visit` with each `wanted` node of each cell, and the value that the cell gives it. */
function forEachNodeValue(
  { mesh, components }: Field,
  blocks: Block[],
  coefficients: Coefficient[],
  t: number,
  visit: (node: number, value: number) => void,
  wanted?: Uint8Array,
): void {
  for (const cells of blocks) {
    const values = coefficients.map(({ formula }) =>
      inCells(mesh, formula, cells, t, { lenient: true }),
    );
    for (let k = 0; k < cells.nodes.length; k++) {
      for (let c = 0; c < components; c++) {
        const node = components * cells.nodes[k] + c;
        if (wanted && !wanted[node]) continue;
        // The strict evaluation throws, and names the cause.
        if (!Number.isFinite(values[c][k])) inCells(mesh, coefficients[c].formula, cells, t);
        visit(node, values[c][k]);
      }
    }
  }
}

export function fixedNodes(on: Field, fixed: Load[], t: number): NodeValues {
  const { mesh, components } = on;
  const nodes: number[] = [];
  const values: number[] = [];
  // A node's place in the lists counts from 1. `entries` has the last condition that named it.
  const places = new Int32Array((components * mesh.points.length) / 3);
  const entries: number[] = [];
  fixed.forEach(({ boundary, coefficients }, k) => {
    forEachNodeValue(on, namedFacets(mesh, boundary!), coefficients, t, (node, value) => {
      places[node] ||= nodes.push(node);
      const place = places[node] - 1;
      if (entries[place] === k && values[place] !== value) {
        const where = placeOf(mesh, Math.floor(node / components));
        throw ambiguous(coefficients[node % components].formula, 'cells', where, [
          values[place],
          value,
        ]);
      }
      entries[place] = k;
      values[place] = value;
    });
  });
  return { nodes: new Int32Array(nodes), values: new Float64Array(values) };
}

/** The cells or facets that the control acts on, and its values' places. */
export function meshControls(
  { mesh, components }: Field,
  { control, problem }: Formulation,
  fixed: Int32Array,
): { blocks: Block[]; places: ControlPlaces } {
  const { kind, cellwise } = control;
  const blocks =
    kind === 'distributed'
      ? cellsInRegion(mesh, control.region)
      : namedFacets(mesh, { on: problem.control.on as Places, field: 'control.on' });
  if (kind !== 'distributed' && blocks.length > 1)
    throw new ProblemError(
      'control.on',
      'a control acts on points, on curves or on surfaces, but not on two of these: their norms have different units.',
    );
  const nodeCount = (components * mesh.points.length) / 3;
  if (control.everyNode) return { blocks, places: { nodes: identity(nodeCount) } };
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
    kind === 'dirichlet' ? fixed : undefined,
  );
  const isFixed = new Set(kind === 'neumann' ? fixed : []);
  if (places.nodes.every((node) => isFixed.has(node))) {
    const cause =
      blocks[0]?.nodes.length > 0
        ? 'a Dirichlet condition fixes all of the controlled boundary'
        : 'choose a boundary for the control to act on';
    throw new ProblemError('control.on', `there are no controls: ${cause}.`);
  }
  return { blocks, places };
}

/** For values on the nodes of `blocks`. A cellwise control's bounds are taken at the centre of its cell. */
export function meshLimits(
  on: Field,
  bounds: Bound[],
  { blocks, places: { nodes, cells } }: { blocks: Block[]; places: ControlPlaces },
  t: number,
  field?: string,
): Limits {
  const { mesh, components } = on;
  const write = (
    values: Float64Array,
    coefficients: Coefficient[],
    side: keyof Limits,
    { boundary }: Bound,
  ): void => {
    const constant = constantOf(coefficients[0]);
    if (!boundary && components === 1 && constant !== undefined) return void values.fill(constant);
    if (cells) {
      coefficients.forEach(({ formula }, c) => {
        const ofCells = concatenate(
          Float64Array,
          blocks.map((part) => atCentres(mesh, formula, part, t)),
        );
        ofCells.forEach((value, cell) => (values[components * cell + c] = value));
      });
      return;
    }
    if (blocks === mesh.blocks && !coefficients.some(({ formula }) => differsByCell(formula)))
      return void nodalData(on, coefficients, t, values);
    const tightest = new Float64Array((components * mesh.points.length) / 3).fill(NaN);
    forEachNodeValue(
      on,
      boundary ? namedFacets(mesh, boundary) : blocks,
      coefficients,
      t,
      (node, value) => {
        tightest[node] = Number.isNaN(tightest[node])
          ? value
          : TIGHTER[side](tightest[node], value);
      },
      maskOf(tightest.length, nodes),
    );
    nodes.forEach((node, k) => Number.isNaN(tightest[node]) || (values[k] = tightest[node]));
  };
  const describe = (k: number): string => {
    const own = cells
      ? cells.nodes.subarray(cells.start[k], cells.start[k + 1])
      : nodes.subarray(k, k + 1);
    return describePlace(
      centreOf(
        mesh.points,
        own.map((node) => Math.floor(node / components)),
      ).slice(0, mesh.space),
    );
  };
  return makeLimits(nodes.length, bounds, write, describe, field);
}
