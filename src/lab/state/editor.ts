// The editor's commands, the same for mouse, touch, keyboard and the inspector's buttons.
import { pointAlong } from '../../domain/courses.ts';
import { incidentEdges } from '../../domain/paths.ts';
import { withoutControls } from '../edits/conditions.ts';
import {
  addVertex,
  asDrawing,
  connect,
  moveVertices,
  namesChangedBySplit,
  remove,
  splitEdge,
  type Drawing,
  type Place,
} from '../edits/drawing.ts';
import { setRole, vertexRoles, withListedRoles } from '../edits/roles.ts';
import { geometryOf, gridStep, isStraight, pointOnEdge } from '../geometry/edgeCourses.ts';
import { onGrid } from '../geometry/roundStep.ts';
import { edit, useDocument } from './document.ts';
import { notify } from './notices.ts';
import { currentScene, MOST_EDITABLE_EDGES, sameEdges, useScene, type Scene } from './scene.ts';
import { NOTHING, select, useView, type Hit, type Selection } from './view.ts';

function selection(): Selection {
  return useView.getState().selection;
}

export function isEditable({ graph }: Scene): boolean {
  return graph.from.length <= MOST_EDITABLE_EDGES;
}

/** Changes the drawing, and returns its new scene. A generated or loaded graph becomes a drawing. */
export function draw(
  change: (drawing: Drawing, scene: Scene) => Drawing,
  gesture?: string,
): Scene | undefined {
  const scene = currentScene();
  if (!scene) return undefined;
  if (!isEditable(scene)) {
    notify({
      text: `A graph of more than ${MOST_EDITABLE_EDGES} edges cannot be redrawn here; its vertices’ roles can be changed.`,
    });
    return undefined;
  }
  edit((problem) => change(asDrawing(problem, scene.graph, scene.positions), scene), gesture);
  return currentScene();
}

/** On the grid if that is switched on, and otherwise without digits that no hand can mean. */
function settle(place: Place, scene: Scene): Place {
  const step = gridStep(scene) / (useView.getState().snap ? 1 : 100);
  return { x: onGrid(place.x, step), y: onGrid(place.y, step) };
}

function selectNewest(scene: Scene | undefined): void {
  if (scene) select({ vertices: [scene.graph.ids.length - 1] });
}

/** The one selected vertex, from which the next edge is drawn. */
function pen(): number | undefined {
  const { vertices } = selection();
  return vertices.length === 1 ? vertices[0] : undefined;
}

function addAt(place: Place): void {
  const from = pen();
  selectNewest(
    draw((drawing, scene) => {
      const grown = addVertex(drawing, settle(place, scene));
      return from === undefined ? grown : connect(grown, [from, drawing.domain.vertices.length]);
    }),
  );
}

/** At the first free place to the right of the selected vertex, or of the origin. */
export function addNearby(): void {
  const scene = currentScene();
  if (!scene) return;
  const { x, y } = scene.positions;
  const step = 2 * gridStep(scene);
  const v = pen() ?? x.length - 1;
  const place = { x: x[v] ?? 0, y: y[v] ?? 0 };
  while (x.some((other, w) => Math.hypot(other - place.x, y[w] - place.y) < step / 4))
    place.x += step;
  addAt(place);
}

/** Joins the selected vertices in the order of picking; a single one gets a loop. */
export function connectSelection(): void {
  const { vertices } = selection();
  if (vertices.length === 0) return;
  if (
    draw((drawing) => connect(drawing, vertices.length > 1 ? vertices : [vertices[0], vertices[0]]))
  )
    select({ vertices });
}

export function split(edge: number, at = 0.5): void {
  const s = Math.min(0.95, Math.max(0.05, Math.round(20 * at) / 20));
  selectNewest(
    draw((drawing, scene) => {
      const geometry = geometryOf(scene);
      const [x, y] = pointOnEdge(geometry, edge, s);
      const length = scene.graph.length[edge];
      const measured =
        drawing.domain.edges[edge].length === undefined && isStraight(geometry, edge);
      const course = geometry.courses.get(edge);
      return splitEdge(
        drawing,
        edge,
        s,
        { x: x / geometry.aspect, y },
        measured ? undefined : [s * length, (1 - s) * length],
        course && pointAlong(course.line, s, course.lengths).before - 1,
      );
    }),
  );
  const changed = namesChangedBySplit(useDocument.getState().problem);
  if (changed.length > 0)
    notify({
      text: `Each part of the edge now has its own ${changed.join(' and ')}, so formulas that use ${changed.length > 1 ? 'them' : 'it'} give other values there.`,
    });
}

export function removeSelection({ vertices, edges }: Selection = selection()): void {
  if (vertices.length + edges.length > 0) draw((drawing) => remove(drawing, vertices, edges));
}

/** Takes vertex v to a place, and the other selected ones along if it is one of them. */
export function moveTo(v: number, place: Place, gesture?: string): void {
  const { vertices } = selection();
  draw((drawing, scene) => {
    const { x, y } = scene.positions;
    const goal = settle(place, scene);
    const along = (w: number): Place =>
      w === v ? goal : { x: x[w] + goal.x - x[v], y: y[w] + goal.y - y[v] };
    return moveVertices(
      drawing,
      new Map((vertices.includes(v) ? vertices : [v]).map((w) => [w, along(w)])),
    );
  }, gesture);
}

export function nudge(right: number, up: number): void {
  const scene = currentScene();
  const [v] = selection().vertices;
  if (!scene || v === undefined) return;
  const step = gridStep(scene);
  moveTo(v, { x: scene.positions.x[v] + right * step, y: scene.positions.y[v] + up * step });
}

/** Makes them all controls, or frees them if they all are. */
export function toggleControls(vertices: number[] = selection().vertices): void {
  const graph = currentScene()?.graph;
  if (!graph || vertices.length === 0) return;
  const roles = vertexRoles(useDocument.getState().problem, graph);
  const ids = vertices.map((v) => graph.ids[v]);
  if (vertices.every((v) => roles.get(v) === 'control'))
    edit((problem) => withoutControls(withListedRoles(problem, graph), ids));
  else edit((problem) => setRole(problem, graph, ids, 'control'));
}

export function selectAll(): void {
  const graph = currentScene()?.graph;
  if (graph) select({ vertices: [...graph.ids.keys()], edges: [...graph.from.keys()] });
}

export function selectNextVertex(step: 1 | -1, extend: boolean): void {
  const count = currentScene()?.graph.ids.length;
  if (!count) return;
  const { vertices } = selection();
  const next = ((vertices.at(-1) ?? (step > 0 ? -1 : 0)) + step + count) % count;
  // When extending, the newest vertex is a cursor that moves on, and the earlier ones stay.
  const kept = extend ? vertices.slice(0, Math.max(1, vertices.length - 1)) : [];
  select({ vertices: [...kept.filter((v) => v !== next), next] });
}

/** The selected vertex's first edge, or the edge after the selected one. */
export function selectNextEdge(): void {
  const graph = currentScene()?.graph;
  if (!graph?.from.length) return;
  const { vertices, edges } = selection();
  const atVertex = incidentEdges(graph)[vertices[0]]?.[0];
  select({ edges: [atVertex ?? ((edges.at(-1) ?? -1) + 1) % graph.from.length] });
}

function toggled(list: number[], item: number): number[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

function pick(hit: Hit | null, extend: boolean): void {
  const base = extend ? selection() : NOTHING;
  if (!hit) select(base);
  else if ('vertex' in hit) select({ ...base, vertices: toggled(base.vertices, hit.vertex) });
  else select({ ...base, edges: toggled(base.edges, hit.edge) });
}

function drawAt(hit: Hit | null, place: Place | null): void {
  const from = pen();
  if (!hit) return place ? addAt(place) : select(NOTHING);
  if ('edge' in hit) return split(hit.edge, hit.s);
  if (from === hit.vertex) return select(NOTHING);
  if (from !== undefined) draw((drawing) => connect(drawing, [from, hit.vertex]));
  select({ vertices: [hit.vertex] });
}

/** A click or a tap, with the present tool. `place` is null in a view that cannot be drawn in. */
export function tap(hit: Hit | null, place: Place | null, extend: boolean): void {
  const { tool } = useView.getState();
  if (extend) pick(hit, true);
  else if (tool === 'draw') drawAt(hit, place);
  else if (tool === 'control' && hit && 'vertex' in hit) toggleControls([hit.vertex]);
  else if (tool === 'erase' && hit) {
    removeSelection(
      'vertex' in hit ? { vertices: [hit.vertex], edges: [] } : { vertices: [], edges: [hit.edge] },
    );
  } else pick(hit, tool === 'box' && hit !== null);
}

export function startEditor(): void {
  // A selection names places in the lists, which mean nothing once the lists have changed.
  useScene.subscribe(({ scene }, { scene: before }) => {
    if (scene && before && !sameEdges(scene.graph, before.graph)) select(NOTHING);
  });
}
