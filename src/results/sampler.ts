// From values at the nodes to those that a view draws.
import { sheetOf, type Sheet } from '../domain/mesh/sheet.ts';
import type { AnyModel } from '../discretise/discreteProblem.ts';
import type { GraphModel } from '../discretise/graph/graphDiscretiser.ts';
import { nodeOnEdge } from '../discretise/graph/mesh.ts';
import { sampleData, sampleNodal } from '../discretise/graph/sampling.ts';
import { MeshModel } from '../discretise/mesh/meshDiscretiser.ts';
import { identity } from '../linalg/unionFind.ts';
import { timeDependence } from '../problem/data.ts';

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

const sheets = new WeakMap<MeshModel, Sheet>();

export function sheetOfModel(model: MeshModel): Sheet {
  const sheet = sheets.get(model) ?? sheetOf(model.hierarchy.meshes);
  sheets.set(model, sheet);
  return sheet;
}

function meshSampler(model: MeshModel): Sampler {
  const sheet = sheetOfModel(model);
  const { components, traits } = model;
  const sample = (nodal: ArrayLike<number>): Float64Array =>
    new Float64Array(components * sheet.nodes.length).map(
      (_, k) => nodal[components * sheet.nodes[Math.floor(k / components)] + (k % components)],
    );
  const target = (t: number): Float64Array =>
    sample(traits.unsteady ? model.targetAt(t) : model.target);
  return { samples: 0, sheet, sample, sampleSides: sample, target };
}

function graphSampler({ mesh, data }: GraphModel): Sampler {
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
        const pairs = Math.max(n, samples);
        for (let k = 0; k <= pairs; k++) {
          const side = sides[nodeOnEdge(mesh, e, Math.round((k * n) / pairs))];
          if (side) sampled[e * (samples + 1) + Math.round((k * samples) / pairs)] = side;
        }
      });
      return sampled;
    },
    target: (t) => sampleData(mesh, data.target, edges, samples, t),
  };
}

export function samplerOf(model: AnyModel): Sampler {
  const sampler = model instanceof MeshModel ? meshSampler(model) : graphSampler(model);
  if (!model.traits.unsteady || timeDependence(model.problem).target) return sampler;
  let constant: Float64Array | undefined;
  return { ...sampler, target: (t) => (constant ??= sampler.target(t)) };
}
