import type { Hit, Selection } from '../../state/view.ts';
import type { Picture } from './picture.ts';
import type { Projection } from './renderer.ts';

/** The vertex, or else the edge, within `reach` pixels. A marked vertex is a larger target. */
export function hitAt(
  picture: Picture,
  project: Projection,
  left: number,
  top: number,
  reach: number,
): Hit | null {
  const { geometry, curves, vertexValues } = picture;
  const marked = new Set(picture.markers.map(({ vertex }) => vertex));
  let hit: Hit | null = null;
  let nearest = reach;
  for (let vertex = 0; vertex < geometry.x.length; vertex++) {
    const [x, y] = project(geometry.x[vertex], geometry.y[vertex], vertexValues[vertex]);
    const distance =
      Math.hypot(x - left, y - top) - (marked.has(vertex) ? picture.markerSize / 4 : 0);
    if (distance < nearest) [hit, nearest] = [{ vertex }, distance];
  }
  if (hit) return hit;

  let nearestSquare = (0.8 * reach) ** 2;
  for (let edge = 0; edge < geometry.from.length; edge++) {
    const [start, end] = [curves.first[edge], curves.first[edge + 1] - 1];
    let a = project(curves.x[start], curves.y[start], curves.value[start]);
    for (let i = start + 1; i <= end; i++) {
      const b = project(curves.x[i], curves.y[i], curves.value[i]);
      const dx = b[0] - a[0];
      const dy = b[1] - a[1];
      const t = Math.min(
        1,
        Math.max(0, ((left - a[0]) * dx + (top - a[1]) * dy) / (dx * dx + dy * dy) || 0),
      );
      const square = (a[0] + t * dx - left) ** 2 + (a[1] + t * dy - top) ** 2;
      if (square < nearestSquare)
        [hit, nearestSquare] = [{ edge, s: (i - 1 + t - start) / (end - start) }, square];
      a = b;
    }
  }
  return hit;
}

export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The vertices in a rectangle, and the edges between them. */
export function within(
  { geometry, vertexValues }: Picture,
  project: Projection,
  box: Rectangle,
): Selection {
  const inside = Array.from(geometry.x, (x, v) => {
    const [left, top] = project(x, geometry.y[v], vertexValues[v]);
    return (
      left >= box.left &&
      left <= box.left + box.width &&
      top >= box.top &&
      top <= box.top + box.height
    );
  });
  return {
    vertices: [...inside.keys()].filter((v) => inside[v]),
    edges: [...geometry.from.keys()].filter(
      (e) => inside[geometry.from[e]] && inside[geometry.to[e]],
    ),
  };
}

/** What lies under the pointer, and the value there. On an edge that is the nearest true sample. */
export function readOut(
  { scene: { graph }, curves, samples, vertexValues }: Picture,
  hit: Hit,
): { place: string; value: number } {
  if ('vertex' in hit)
    return { place: `Vertex ${graph.ids[hit.vertex]}`, value: vertexValues[hit.vertex] };
  const { edge } = hit;
  const s = Math.round(hit.s * samples) / samples;
  const value =
    curves.value[
      curves.first[edge] + Math.round(s * (curves.first[edge + 1] - curves.first[edge] - 1))
    ];
  const name = `Edge ${graph.ids[graph.from[edge]]} – ${graph.ids[graph.to[edge]]}`;
  return { place: Number.isNaN(value) ? name : `${name}, s = ${Number(s.toFixed(3))}`, value };
}
