import type { Graph } from '../domain/graph.ts';
import type { Mesh } from '../domain/mesh/mesh.ts';
import { buildGraph, type DatasetLoader } from './buildGraph.ts';
import { buildMesh } from './buildMesh.ts';
import { isMeshDomain, type Domain } from './problem.ts';

/** A domain once it is loaded, generated or meshed. */
export type Geometry = Graph | Mesh;

export function isMesh(geometry: Geometry): geometry is Mesh {
  return 'blocks' in geometry;
}

export function buildGeometry(domain: Domain, loadDataset: DatasetLoader): Promise<Geometry> {
  return isMeshDomain(domain) ? buildMesh(domain) : buildGraph(domain, loadDataset);
}
