// From values at the nodes to those that a view draws.
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { nodeOnEdge, positionAt, shareAt } from '../discretise/graph/mesh.ts';
import { sampleData, sampleNodal } from '../discretise/graph/sampling.ts';
import { nodesOfPoints } from '../discretise/mesh/components.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import type { MeshGrid } from '../discretise/mesh/meshGrid.ts';
import { sheetOf, type Sheet } from '../domain/mesh/sheet.ts';
import { identity } from '../linalg/unionFind.ts';
import { usesTime } from '../physics/term.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { graphTarget, meshTarget } from './targets.ts';

const SEGMENT_BUDGET = 30_000;
const MOST_SAMPLES = 64;

/** The components of one point follow one another. */
export interface Sampler {
  samples: number;
  sheet?: Sheet;
  sample(nodal: Float64Array): Float64Array;
  /** For an active set, whose values cannot be interpolated. */
  sampleSides(sides: Int8Array): Float64Array;
  target(t: number): Float64Array;
}

const sheets = new WeakMap<MeshGrid, Sheet>();

export function sheetOfSpace(space: MeshDiscretiser): Sheet {
  const sheet = sheets.get(space.grid) ?? sheetOf(space.grid.hierarchy.meshes);
  sheets.set(space.grid, sheet);
  return sheet;
}

function meshSampler(space: MeshDiscretiser, system: OptimalitySystem): Sampler {
  const sheet = sheetOfSpace(space);
  const { components } = space;
  const nodes = nodesOfPoints(sheet.nodes, components);
  const sample = (nodal: ArrayLike<number>): Float64Array => {
    const sampled = new Float64Array(nodes.length);
    for (let k = 0; k < nodes.length; k++) sampled[k] = nodal[nodes[k]];
    return sampled;
  };
  const target = (t: number): Float64Array => sample(meshTarget(space, system, t));
  return { samples: 0, sheet, sample, sampleSides: sample, target };
}

function graphSampler(space: GraphDiscretiser, system: OptimalitySystem): Sampler {
  const { mesh } = space;
  const edges = identity(mesh.intervals.length);
  const samples = Math.min(
    Math.max(2, Math.floor(SEGMENT_BUDGET / edges.length)),
    MOST_SAMPLES,
    mesh.mostIntervals,
  );
  return {
    samples,
    sample: (nodal) => sampleNodal(mesh, nodal, edges, samples),
    // A set may be a single node between two samples, so each node marks the samples nearest to it.
    sampleSides(sides) {
      const sampled = new Float64Array(edges.length * (samples + 1));
      mesh.intervals.forEach((n, e) => {
        const mark = (node: number, sample: number): void => {
          const side = sides[nodeOnEdge(mesh, e, Math.round(node))];
          if (side) sampled[e * (samples + 1) + Math.round(sample)] = side;
        };
        for (let j = 0; j <= samples; j++) mark(positionAt(mesh, e, j / samples), j);
        for (let i = 0; i <= n; i++) mark(i, samples * shareAt(mesh, e, i));
      });
      return sampled;
    },
    target: (t) => sampleData(mesh, graphTarget(space, system), edges, samples, t),
  };
}

export function samplerOf(system: OptimalitySystem): Sampler {
  const { space, formulation } = system.discrete;
  const sampler =
    space instanceof MeshDiscretiser
      ? meshSampler(space, system)
      : graphSampler(space as GraphDiscretiser, system);
  if (usesTime(formulation.observation.target)) return sampler;
  let constant: Float64Array | undefined;
  return { ...sampler, target: (t) => (constant ??= sampler.target(t)) };
}
