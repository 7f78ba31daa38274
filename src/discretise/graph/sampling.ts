// Fields at evenly spaced points of edges: `samples` + 1 values an edge, ends included.
import type { EdgeData } from './edgeData.ts';
import { nodeOnEdge, positionAt, type GraphMesh } from './mesh.ts';

/** Linear between whole positions. */
export function interpolated(valueAt: (i: number) => number, position: number): number {
  const i = Math.floor(position);
  const left = valueAt(i);
  return position === i ? left : left + (position - i) * (valueAt(i + 1) - left);
}

function sampleEdges(
  mesh: GraphMesh,
  edges: ArrayLike<number>,
  samples: number,
  valueAt: (e: number, i: number) => number,
): Float64Array {
  const out = new Float64Array(edges.length * (samples + 1));
  for (let k = 0, at = 0; k < edges.length; k++) {
    const e = edges[k];
    const n = mesh.intervals[e];
    const onEdge = (i: number): number => valueAt(e, i);
    for (let j = 0; j <= samples; j++) {
      const position = mesh.division ? positionAt(mesh, e, j / samples) : (j * n) / samples;
      out[at++] = interpolated(onEdge, position);
    }
  }
  return out;
}

export function sampleNodal(
  mesh: GraphMesh,
  values: Float64Array,
  edges: ArrayLike<number>,
  samples: number,
): Float64Array {
  return sampleEdges(mesh, edges, samples, (e, i) => values[nodeOnEdge(mesh, e, i)]);
}

export function sampleData(
  mesh: GraphMesh,
  data: EdgeData,
  edges: ArrayLike<number>,
  samples: number,
  t: number,
): Float64Array {
  const nodal = new Float64Array(mesh.mostIntervals + 1);
  let loaded = -2;
  return sampleEdges(mesh, edges, samples, (e, i) => {
    const same =
      !mesh.division &&
      e === loaded + 1 &&
      mesh.intervals[e] === mesh.intervals[loaded] &&
      data.repeats(e);
    if (e !== loaded && !same) data.sample(e, nodal, 0, t);
    loaded = e;
    return nodal[i];
  });
}
