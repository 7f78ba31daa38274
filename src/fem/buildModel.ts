import { isMesh, type Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { GraphModel } from './graph/graphModel.ts';
import { MeshModel } from './mesh/meshModel.ts';

export type AnyModel = GraphModel | MeshModel;

export function buildModel(problem: Problem, geometry: Geometry): AnyModel {
  return isMesh(geometry) ? new MeshModel(problem, geometry) : new GraphModel(problem, geometry);
}
