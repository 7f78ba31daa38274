import type { Graph } from '../../../domain/graph.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { findOnGraph } from '../../../problem/graphPositions.ts';
import type { Position } from '../../../problem/problem.ts';
import { pointOnEdge } from '../../geometry/edgeCourses.ts';
import type { Hit } from '../../state/view.ts';
import type { PinView } from '../Pins.tsx';
import { hitAt } from './picking.ts';
import type { Picture } from './picture.ts';
import type { Projection } from './renderer.ts';

/** In pixels: a pin goes to a vertex that is this near, and otherwise to the nearest edge within the second. */
const VERTEX_REACH = 8;
const FURTHEST_REACH = 64;

/** Looking a position up goes through all edges, and a pin is drawn many times a second. */
const known = new WeakMap<Graph, Map<string, ReturnType<typeof findOnGraph> | undefined>>();

function lookUp(graph: Graph, at: Position): ReturnType<typeof findOnGraph> | undefined {
  const places = known.get(graph) ?? new Map();
  known.set(graph, places);
  const key = JSON.stringify(at);
  try {
    if (!places.has(key)) places.set(key, findOnGraph(graph, at, ''));
  } catch (error) {
    // The solver says what is wrong with it.
    if (!(error instanceof ProblemError)) throw error;
    places.set(key, undefined);
  }
  return places.get(key);
}

export function graphPinView(picture: Picture, project: Projection): PinView {
  const {
    scene: { graph },
    geometry,
  } = picture;
  return {
    pixelOf(at) {
      const found = lookUp(graph, at);
      if (!found) return undefined;
      const [x, y] =
        'vertex' in found
          ? [geometry.x[found.vertex], geometry.y[found.vertex]]
          : pointOnEdge(geometry, found.edge, found.s);
      return project(x, y, NaN);
    },
    positionAt(pixel, vertexOnly) {
      let hit: Hit | null = null;
      for (let reach = VERTEX_REACH; !hit && reach <= FURTHEST_REACH; reach *= 2)
        hit = hitAt(picture, project, ...pixel, reach);
      if (!hit) return undefined;
      if ('vertex' in hit) return graph.ids[hit.vertex];
      const [from, to] = [graph.from, graph.to].map((ends) => graph.ids[ends[hit.edge]]);
      return vertexOnly ? (hit.s < 0.5 ? from : to) : { from, to, s: Number(hit.s.toFixed(2)) };
    },
  };
}
