// The problem file, version 1. `docs/problem-file.md` describes it, and `schema.ts` checks it.
import type { DatasetName } from '../domain/datasets.ts';
import type { GeneratorKind } from '../domain/generators/index.ts';
import type { VertexRule } from '../domain/vertexRules.ts';
import type { Datum } from './formula.ts';

export interface Vertex {
  id: string;
  x?: number;
  y?: number;
}

/** The data that an edge may override. */
export const EDGE_DATA = ['diffusion', 'reaction', 'source', 'target'] as const;
export type EdgeDatum = (typeof EDGE_DATA)[number];

export interface Edge extends Partial<Record<EdgeDatum, Datum>> {
  from: string;
  to: string;
  length?: number;
}

export interface ListedGraph {
  kind: 'graph';
  vertices: Vertex[];
  edges: Edge[];
  /** x and y are longitude and latitude, and distances are in kilometres. */
  geographic?: boolean;
}

export interface DatasetGraph {
  kind: 'dataset';
  name: DatasetName;
  lengths?: 'unit' | 'geographic';
}

export interface GeneratedGraph {
  kind: GeneratorKind;
  [parameter: string]: number | string | undefined;
}

export type Domain = ListedGraph | DatasetGraph | GeneratedGraph;

export interface Equation {
  kind?: 'scalar';
  diffusion?: Datum;
  advection?: 0;
  reaction?: Datum;
  source?: Datum;
}

export interface BoundaryCondition {
  on: string[];
  dirichlet?: Datum;
  neumann?: Datum;
}

export interface Bounds {
  lower?: Datum;
  upper?: Datum;
}

export interface Control extends Bounds {
  kind: 'dirichlet';
  on: string[] | VertexRule;
  /** Bounds of single controls, in place of `lower` and `upper`. */
  bounds?: (Bounds & { on: string[] })[];
}

export interface SolverChoice {
  method?: string;
  preconditioner?: string;
  tolerance?: number;
  maxIterations?: number;
  restart?: number;
}

export interface Problem {
  version: 1;
  title?: string;
  domain: Domain;
  mesh?: { intervals?: number; h?: number };
  equation?: Equation;
  boundary?: BoundaryCondition[];
  control: Control;
  target: Datum;
  beta: number;
  mass?: 'consistent' | 'lumped';
  solver?: SolverChoice;
}

export const DEFAULT_INTERVALS = 16;
