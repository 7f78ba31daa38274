// The graph or mesh of the open problem, and where a graph's vertices are drawn.
import { proxy } from 'comlink';
import { create } from 'zustand';
import { DATASETS, type Dataset } from '../../domain/datasets.ts';
import type { Graph } from '../../domain/graph.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import type { Sheet } from '../../domain/mesh/sheet.ts';
import type { NamedBytes } from '../../formats/archive.ts';
import { DATASET_FIELD } from '../../formats/dataset.ts';
import { listedGraph } from '../../problem/buildGraph.ts';
import type { Geometry } from '../../problem/geometry.ts';
import { meshArrays } from '../../problem/meshArrays.ts';
import {
  isMeshDomain,
  type Domain,
  type GraphDomain,
  type MeshDomain,
} from '../../problem/problem.ts';
import type { Positions } from '../engine/layout.ts';
import { failureOf, type Failure } from '../engine/outcome.ts';
import { domainWorker, Stopped } from '../engine/workerClient.ts';
import { useDocument } from './document.ts';
import { notify } from './notices.ts';

export interface Scene {
  domain: GraphDomain;
  graph: Graph;
  positions: Positions;
  /** Changes when the views should fit the picture anew. */
  framing: number;
}

interface SceneState {
  /** The last graph that could be built. It may lag behind the problem; see `currentScene`. */
  scene?: Scene;
  /** Likewise the last mesh. There is one or the other. */
  meshed?: { domain: MeshDomain; mesh: Mesh; sheet: Sheet };
  busy?: 'Meshing' | 'Loading the graph' | 'Laying out the graph';
  failure?: Failure;
}

export const useScene = create<SceneState>(() => ({}));

/** Above this, Cytoscape would block the page: three draws the plan, and edges cannot be edited. */
export const MOST_EDITABLE_EDGES = 5000;

const worker = domainWorker();
const dropped = new Map<string, NamedBytes[]>();
const PATIENCE_MILLISECONDS = 400;
let busySince = 0;
let framings = 0;

/** The scene, if it is that of the open problem. */
export function currentScene(): Scene | undefined {
  const { scene } = useScene.getState();
  return scene?.domain === useDocument.getState().problem.domain ? scene : undefined;
}

export function currentGeometry(): Geometry | undefined {
  const { meshed } = useScene.getState();
  return meshed?.domain === useDocument.getState().problem.domain
    ? meshed.mesh
    : currentScene()?.graph;
}

export function sameEdges(a: Graph, b: Graph): boolean {
  const same = (x: Int32Array, y: Int32Array): boolean =>
    x.length === y.length && x.every((v, e) => v === y[e]);
  return a === b || (a.ids.length === b.ids.length && same(a.from, b.from) && same(a.to, b.to));
}

async function build(domain: Domain, isEdit: boolean): Promise<void> {
  // A small mesh is made sooner than a new worker starts.
  const { busy: before } = useScene.getState();
  if (before && (before !== 'Meshing' || performance.now() > busySince + PATIENCE_MILLISECONDS))
    worker.stop();
  if (!before) busySince = performance.now();
  const isOpen = (): boolean => domain === useDocument.getState().problem.domain;
  try {
    if (isMeshDomain(domain)) {
      useScene.setState({ busy: 'Meshing', failure: undefined, scene: undefined });
      const meshed = {
        domain,
        ...(await worker.call((api) =>
          api.mesh(domain.kind === 'mesh' ? meshArrays(domain) : domain),
        )),
      };
      busySince = performance.now();
      return void (isOpen() && useScene.setState({ meshed, busy: undefined }));
    }
    useScene.setState({ meshed: undefined });
    let graph: Graph;
    if (domain.kind === 'graph') graph = listedGraph(domain);
    else {
      useScene.setState({ busy: 'Loading the graph', failure: undefined });
      const files = domain.kind === 'dataset' ? dropped.get(domain.name) : undefined;
      graph = await worker.call((api) => api.build(domain, document.baseURI, files));
    }
    const show = (positions: Positions, busy?: SceneState['busy']): void => {
      if (!isOpen()) return;
      const framing = isEdit && positions === graph ? framings : ++framings;
      useScene.setState({ scene: { domain, graph, positions, framing }, busy, failure: undefined });
    };
    if (!graph.x.some(Number.isNaN)) return show(graph);
    useScene.setState({ busy: 'Laying out the graph' });
    const listener = proxy((positions: Positions) => show(positions, 'Laying out the graph'));
    show(await worker.call((api) => api.layOut(graph, listener)));
  } catch (error) {
    if (!(error instanceof Stopped) && isOpen())
      useScene.setState({ busy: undefined, failure: failureOf(error) });
  }
}

export function missingDataset(): Dataset | undefined {
  const { domain } = useDocument.getState().problem;
  const missing = domain.kind === 'dataset' && useScene.getState().failure?.field === DATASET_FIELD;
  return missing ? DATASETS[domain.name] : undefined;
}

export async function acceptDataset(files: NamedBytes[]): Promise<void> {
  const { domain } = useDocument.getState().problem;
  if (domain.kind !== 'dataset') return;
  const kept = await worker.call((api) => api.remember(domain.name, files));
  if (!kept)
    notify({
      text: 'The browser could not store the dataset; it will be asked for again.',
      trouble: true,
    });
  dropped.set(domain.name, files);
  await build(domain, false);
}

export function startScene(): void {
  useDocument.subscribe(({ id, problem: { domain } }, before) => {
    if (domain !== before.problem.domain)
      void build(domain, id === before.id && domain.kind === 'graph');
  });
  void build(useDocument.getState().problem.domain, false);
}
