import { atNodes } from '../discretise/controlMatrices.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { nodeOnEdge, shareAt } from '../discretise/graph/mesh.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import { mapValues } from '../domain/columns.ts';
import { arcLengths, pointAlong, polylineOf } from '../domain/courses.ts';
import type { Graph } from '../domain/graph.ts';
import { orientedBlocks } from '../domain/mesh/orientation.ts';
import { completePositions, type Positions } from '../domain/standInPositions.ts';
import { VTK_TYPES, type PointFields } from '../formats/fields.ts';
import type { SolvedFields } from '../optimise/answer.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { Snapshot } from './snapshot.ts';
import { graphTarget, meshTarget } from './targets.ts';

export type { Positions };

/** At one time step. `positions` belongs to a whole graph, and stands in where a vertex has no position. */
export function pointFields(
  { geometry, space, prepared: { system } }: SolvedFields,
  positions?: Positions,
  step = system.discrete.steps.count - 1,
): PointFields {
  const snapshot = new Snapshot(space, system, step);
  const { state, adjoint, time } = snapshot;
  const u = snapshot.controlValues();
  const { target, nodeAt, ...grid } =
    space instanceof MeshDiscretiser
      ? meshGrid(space, meshTarget(space, system, time))
      : graphGrid(space as GraphDiscretiser, system, time, geometry as Graph, positions);
  const atPoints = (nodal: Float64Array): Float64Array => target.map((_, i) => nodal[nodeAt(i)]);
  const multiplier = snapshot.stateMultiplier();
  const stress = snapshot.stress();
  const fields = {
    state: atPoints(state),
    ...(system.discrete.formulation.observation.tracked && {
      target,
      misfit: target.map((value, i) => state[nodeAt(i)] - value),
    }),
    adjoint: atPoints(adjoint),
    control: atPoints(
      (space.controls.actuators?.field(u, time) ?? atNodes(space, u)).map((value) => value || 0),
    ),
    ...(multiplier && { state_multiplier: atPoints(multiplier) }),
    ...(stress && { von_mises: stress }),
    ...(space.flow && { velocity: atPoints(state), pressure: space.flow.pressureOf(state) }),
  };
  return {
    ...grid,
    fields,
    cellFields: space.controls.cells && {
      control: cellValues({ ...grid, nodeAt }, space, u),
    },
    time: system.discrete.formulation.time ? time : undefined,
  };
}

/** A cellwise control on all cells. The controlled ones come in the same order, though their points may not. */
function cellValues(
  { connectivity, offsets, nodeAt }: Omit<Grid, 'target'>,
  { components, controls }: Discretiser,
  u: Float64Array,
): Float64Array {
  const { start, nodes } = controls.cells!;
  const values = new Float64Array(components * offsets.length);
  for (let cell = 0, k = 0; cell < offsets.length && k < u.length; cell++) {
    const points = connectivity.subarray(offsets[cell - 1] ?? 0, offsets[cell]);
    const controlled = nodes.subarray(start[k], start[k] + points.length);
    if (!points.every((point) => controlled.includes(nodeAt(components * point)))) continue;
    values.set(u.subarray(k, k + components), components * cell);
    k += components;
  }
  return values;
}

interface Grid extends Omit<PointFields, 'fields'> {
  target: Float64Array;
  /** The node for each place in a field. */
  nodeAt(place: number): number;
}

function meshGrid(space: MeshDiscretiser, target: Float64Array): Grid {
  const { mesh } = space;
  const connectivity = new Int32Array(
    mesh.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0),
  );
  const [offsets, types]: number[][] = [[], []];
  for (const { shape, size, nodes } of orientedBlocks(mesh)) {
    const first = offsets.at(-1) ?? 0;
    connectivity.set(nodes, first);
    for (let end = size; end <= nodes.length; end += size) {
      offsets.push(first + end);
      types.push(VTK_TYPES[size === 6 ? 'quadraticTriangle' : shape]);
    }
  }
  return {
    points: mesh.points,
    connectivity,
    offsets: Int32Array.from(offsets),
    types: Uint8Array.from(types),
    target,
    ownData: () => ({
      points: mesh.columns?.points ?? new Map(),
      cells: mesh.columns?.cells ?? new Map(),
    }),
    labelTitles: ['node'],
    labels: (node) => [node],
    nodeAt: (place) => place,
  };
}

/** Every node of every edge. A vertex comes once for each of its edges, since the target may jump there. */
function graphGrid(
  space: GraphDiscretiser,
  system: OptimalitySystem,
  time: number,
  graph: Graph,
  layout?: Positions,
): Grid {
  const { mesh } = space;
  const targetData = graphTarget(space, system);
  const cellCount = mesh.intervals.reduce((a, b) => a + b);
  const count = cellCount + mesh.intervals.length;
  const target = new Float64Array(count);
  const along = new Float64Array(count);
  const points = new Float64Array(3 * count);
  const edgeOf = new Int32Array(count);
  const nodeOf = new Int32Array(count);
  const connectivity = new Int32Array(2 * cellCount);
  const placed = { ...graph, ...completePositions(graph, layout) };

  let point = 0;
  let cell = 0;
  mesh.intervals.forEach((n, e) => {
    targetData.sample(e, target, point, time);
    const line = polylineOf(placed, e);
    const lengths = arcLengths(line);
    for (let i = 0; i <= n; i++, point++) {
      const node = nodeOnEdge(mesh, e, i);
      along[point] = shareAt(mesh, e, i);
      points.set(pointAlong(line, along[point], lengths).point, 3 * point);
      edgeOf[point] = e;
      nodeOf[point] = node;
      if (i < n) connectivity.set([point, point + 1], 2 * cell++);
    }
  });
  return {
    points,
    connectivity,
    offsets: new Int32Array(cellCount).map((_, k) => 2 * k + 2),
    types: new Uint8Array(cellCount).fill(VTK_TYPES.line),
    target,
    nodeAt: (i) => nodeOf[i],
    ownData: () => ({
      points: mapValues(graph.columns?.points ?? new Map<string, Float64Array>(), (values) =>
        along.map(
          (s, i) => (1 - s) * values[graph.from[edgeOf[i]]] + s * values[graph.to[edgeOf[i]]],
        ),
      ),
      cells: mapValues(graph.columns?.cells ?? new Map<string, Float64Array>(), (values) =>
        new Float64Array(cellCount).map((_, k) => values[edgeOf[connectivity[2 * k]]]),
      ),
    }),
    labelTitles: ['edge', 'from', 'to', 's'],
    labels: (i) => [
      edgeOf[i],
      graph.ids[graph.from[edgeOf[i]]],
      graph.ids[graph.to[edgeOf[i]]],
      along[i],
    ],
  };
}
