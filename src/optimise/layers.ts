// A cheap check of every answer. A layer is unresolved if the equation has one that is thinner than a cell, and the
// answer does change steeply across that cell.
import { isPecletWarning } from '../discretise/checks.ts';
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import { layerWidths } from '../discretise/graph/division.ts';
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { nodeOnEdge, widthAt } from '../discretise/graph/mesh.ts';
import { placeOf } from '../discretise/mesh/data.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import { layerWidth } from '../discretise/scales.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { distanceBetween, SHAPES } from '../domain/mesh/mesh.ts';
import { hasActiveSets } from '../formulation/formulation.ts';
import { describeEdge } from '../problem/buildGraph.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';

/** A change by this share of a field's range is steep, and by the next a jump. */
const STEEP = 0.4;
const JUMP = 0.8;
/** A range below this share of the field's size may be the solver's noise. */
const FLAT = 1e-6;
/** A mesh's cells are looked at only if this many times their mean size exceeds the layer. */
const SPREAD = 2;
/** Nodes that are this many widths apart miss a layer. */
const TOO_FAR = 1.5;

interface Layer {
  change: number;
  /** The distance between two nodes, and the layer's width. */
  spacing: number;
  width: number;
  place: string;
}

/**
 * A free distributed control gives the optimal state a layer of its own where the target cannot be followed. For a small
 * beta that is thin on any mesh, so it counts only where the field jumps by nearly all of its range.
 */
function controlLayer({ formulation, space }: DiscreteProblem, share: number): number {
  const { control, problem, observation, stateBounds } = formulation;
  if (
    share < JUMP ||
    control.kind !== 'distributed' ||
    !observation.tracked ||
    stateBounds ||
    hasActiveSets(formulation)
  )
    return Infinity;
  return (4 * space.magnitudes.diffusion ** 2 * problem.beta) ** 0.25;
}

/** Layers lie at the ends of edges. */
function onGraph(discrete: DiscreteProblem, field: Float64Array, range: number): Layer | undefined {
  const { mesh } = discrete.space as GraphDiscretiser;
  const widthOn = layerWidths(discrete.formulation, mesh.graph);
  let worst: (Omit<Layer, 'place'> & { edge: number }) | undefined;
  for (let e = 0; e < mesh.intervals.length; e++) {
    for (let end = 0; end < 2; end++) {
      const i = end * (mesh.intervals[e] - 1);
      const change = Math.abs(field[nodeOnEdge(mesh, e, i)] - field[nodeOnEdge(mesh, e, i + 1)]);
      if (change <= (worst?.change ?? STEEP * range)) continue;
      const spacing = widthAt(mesh, e, i);
      const width = Math.min(
        widthOn(e, (i + 0.5) / mesh.intervals[e]),
        controlLayer(discrete, change / range),
      );
      if (spacing > TOO_FAR * width) worst = { change, spacing, width, edge: e };
    }
  }
  return worst && { ...worst, place: `on ${describeEdge(mesh.graph, worst.edge)}` };
}

function onMesh(discrete: DiscreteProblem, field: Float64Array, range: number): Layer | undefined {
  const { mesh, meshSize, magnitudes } = discrete.space as MeshDiscretiser;
  const { time, problem } = discrete.formulation;
  const { diffusion, speed, reaction, capacity } = magnitudes;
  const ofEquation = layerWidth(diffusion, speed, reaction + (time ? capacity / time.end : 0));
  const widthFor = (share: number): number => Math.min(ofEquation, controlLayer(discrete, share));
  if (SPREAD * meshSize <= widthFor(1)) return undefined;
  let worst: (Omit<Layer, 'place'> & { point: number }) | undefined;
  for (const { shape, size, nodes } of mesh.blocks) {
    for (const [from, to] of SHAPES[shape].edges) {
      for (let first = 0; first < nodes.length; first += size) {
        const a = nodes[first + from];
        const b = nodes[first + to];
        const change = Math.abs(field[a] - field[b]);
        if (change <= (worst?.change ?? STEEP * range)) continue;
        const spacing = distanceBetween(mesh.points, a, b) / (problem.mesh?.degree ?? 1);
        const width = widthFor(change / range);
        if (spacing > TOO_FAR * width) worst = { change, spacing, width, point: a };
      }
    }
  }
  return worst && { ...worst, place: `near ${placeOf(mesh, worst.point)}` };
}

export function layerWarnings({ discrete, workspace, state, adjoint }: OptimalitySystem): string[] {
  const { space, steps, formulation } = discrete;
  if (formulation.problem.mesh?.accuracy || space.components > 1 || space.isExact) return [];
  if (space.warnings.some(isPecletWarning)) return [];
  const fields = [
    { name: 'state', values: stepOf(state, space.nodeCount, steps.count - 1) },
    ...(formulation.control.kind === 'distributed'
      ? [{ name: 'adjoint', values: stepOf(adjoint, space.nodeCount, 0) }]
      : []),
  ];
  for (const { name, values } of fields) {
    const [lowest, highest] = workspace.extremes(values);
    const range = highest - lowest;
    if (!(range > FLAT * Math.max(-lowest, highest))) continue;
    const layer = (space instanceof MeshDiscretiser ? onMesh : onGraph)(discrete, values, range);
    if (!layer) continue;
    const [width, spacing] = [layer.width, layer.spacing].map((size) =>
      Number(size.toPrecision(2)),
    );
    return [
      `A layer about ${width} wide is not resolved ${layer.place}, where the nodes are ${spacing} apart. The ${name} may oscillate or be far off: ask for an accuracy.`,
    ];
  }
  return [];
}
