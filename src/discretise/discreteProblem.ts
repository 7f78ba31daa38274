import { isMesh, type Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { GraphModel } from './graph/graphDiscretiser.ts';
import { MeshModel } from './mesh/meshDiscretiser.ts';

export type AnyModel = GraphModel | MeshModel;

export function buildModel(problem: Problem, geometry: Geometry): AnyModel {
  return isMesh(geometry) ? new MeshModel(problem, geometry) : new GraphModel(problem, geometry);
}
