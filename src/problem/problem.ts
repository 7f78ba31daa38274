// The problem file, version 1. `docs/problem-file.md` describes it, and `schema.ts` checks it.
import type { DatasetName } from '../domain/datasets.ts';
import type { GeneratorKind } from '../domain/generators/index.ts';
import type { Figure } from '../domain/mesh/outline.ts';
import type { VertexRule } from '../domain/vertexRules.ts';

/** A number, or a formula. */
export type Datum = number | string;

/** Its keys are the user's text, "__proto__" too. Read it with `Object.entries` or `valueNamed`. */
export type Named<Value> = Record<string, Value>;

export function valueNamed<Value>(
  named: Named<Value> | undefined,
  name: string,
): Value | undefined {
  return named && Object.hasOwn(named, name) ? named[name] : undefined;
}

export interface Vertex {
  id: string;
  x?: number;
  y?: number;
  z?: number;
  data?: Named<number>;
  tags?: Named<string>;
}

/** The data that an edge may override. */
export const EDGE_DATA = ['diffusion', 'reaction', 'source', 'target'] as const;
export type EdgeDatum = (typeof EDGE_DATA)[number];

export interface Edge extends Partial<Record<EdgeDatum, Datum>> {
  from: string;
  to: string;
  length?: number;
  /** The points that it passes through between its ends. */
  via?: number[][];
  data?: Named<number>;
  tags?: Named<string>;
}

export interface ListedGraph {
  kind: 'graph';
  vertices: Vertex[];
  edges: Edge[];
  /** x and y are longitude and latitude, and distances are in kilometres. */
  geographic?: boolean;
  /** The name of the lengths' unit. On the globe, "m", "ft" and "mi" also replace the kilometre. */
  unit?: string;
}

export function hasHeights({ vertices }: ListedGraph): boolean {
  return vertices.some(({ z }) => z !== undefined);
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

export type GraphDomain = ListedGraph | DatasetGraph | GeneratedGraph;

/** A value for each point or cell, or null where there is none; and lists of cells. */
export interface MeshData {
  pointData?: Named<(number | null)[]>;
  cellData?: Named<(number | null)[]>;
  regions?: Named<number[]>;
}

export interface BoxMesh extends MeshData {
  kind: 'box';
  cells: number[];
  element?: 'Q1' | 'P1';
}

export interface ListedMesh extends MeshData {
  kind: 'mesh';
  points: number[][];
  cells: number[][];
  boundaries?: Record<string, number[][]>;
}

export interface DrawnMesh {
  kind: 'drawn';
  figures: Figure[];
  size: number;
}

export type MeshDomain = BoxMesh | ListedMesh | DrawnMesh;
export type Domain = GraphDomain | MeshDomain;

export function isMeshDomain(domain: Domain): domain is MeshDomain {
  return domain.kind === 'box' || domain.kind === 'mesh' || domain.kind === 'drawn';
}

/** A datum, or for elasticity a list with one for each component. */
export type Data = Datum | Datum[];

/** A scalar equation has the first three coefficients, and elasticity (plane strain) the next two. */
export interface Equation {
  kind?: 'scalar' | 'elasticity' | 'stokes';
  viscosity?: Datum;
  diffusion?: Datum | Datum[][];
  /** A list on a mesh. On a graph, one datum, counted from an edge's `from` to its `to`. */
  advection?: Datum | Datum[];
  reaction?: Datum;
  young?: Datum;
  poisson?: Datum;
  capacity?: Datum;
  source?: Data;
  /** A formula that may use `state`. */
  nonlinear?: Datum;
}

/** Vertex ids on a graph, and boundary names on a mesh, where "all" is the whole boundary. */
export type Places = string[] | 'all';

export interface BoundaryCondition {
  on: Places;
  dirichlet?: Data;
  neumann?: Data;
  robin?: Datum;
  nonlinear?: Datum;
}

export interface Bounds {
  lower?: Data;
  upper?: Data;
}

export type ControlKind = 'dirichlet' | 'neumann' | 'distributed' | 'actuators' | 'none';

/** So far along the edge between two vertices, from 0 to 1. */
export interface EdgePoint {
  from: string;
  to: string;
  s: number;
}

/** Coordinates. On a graph it may also be a vertex id, or a point of an edge. */
export type Position = number[] | string | EdgePoint;

export interface PointSource {
  at: Position;
  /** With elasticity: the force that a control of 1 applies. */
  direction?: number[];
}

export type ActuatorShape = Data | PointSource;

export function isPointSource(shape: ActuatorShape): shape is PointSource {
  return typeof shape === 'object' && !Array.isArray(shape);
}

export interface Control extends Bounds {
  kind: ControlKind;
  on?: Places | VertexRule;
  /** These two are for distributed control. It acts on the cells at whose centre `region` is not 0. */
  space?: 'nodal' | 'cellwise';
  region?: Datum;
  /** Bounds of single controls, in place of `lower` and `upper`. */
  bounds?: (Bounds & { on: string[] })[];
  /** Of actuators. Their bounds and the next three data may be lists with an entry for each. */
  shapes?: ActuatorShape[];
  reference?: Data;
  price?: Data;
  sparsity?: Data;
  smoothness?: { space?: Datum; time?: Datum };
}

/** The control is a value or a flux on the places `on`. */
export function actsOnBoundary({ kind }: { kind: ControlKind }): boolean {
  return kind === 'dirichlet' || kind === 'neumann';
}

/** It covers a `region`, or the places `on`, or the points `at`. At vertices and points its data may be lists. */
export interface Observation {
  region?: Datum;
  on?: Places;
  at?: Position[];
  target?: Data | Data[];
  weight?: Data;
  price?: Data | Data[];
  /** At Dirichlet vertices: the outward flux is observed in the state's place. */
  flux?: boolean;
  when?: 'all' | 'final';
}

export interface StateBounds extends Bounds {
  epsilon: number;
}

export interface Time {
  end: number;
  steps: number;
  initial?: Data;
  scheme?: 'euler' | 'crank-nicolson';
  rule?: 'rectangle' | 'trapezoid' | 'optimize-first';
  observe?: 'all' | 'final';
}

export interface SolverChoice {
  method?: string;
  /** A built-in one's id, a name in `preconditioners`, or an expression. */
  preconditioner?: string;
  /** The user's own, as expressions by name. */
  preconditioners?: Record<string, string>;
  tolerance?: number;
  maxIterations?: number;
  restart?: number;
  /** The parts of a block preconditioner. */
  mass?: string;
  inner?: string;
  /** In a preconditioner, the weight of the time steps that are not observed. */
  gamma?: number;
  /** State bounds: start from coarser meshes, or from so many of them. */
  nested?: boolean | number;
  /** State bounds: lead epsilon down from a large value. */
  continuation?: boolean;
  /** FETI-DP: how many subdomains, or on a box how many along each axis. */
  subdomains?: number | number[];
  krylov?: 'gmres' | 'qmr';
  /** Threads, for FETI-DP's subdomains or for the other methods' kernels. */
  workers?: number;
}

/** A number, or a number with its slider's range and scale. */
export type Parameter = number | { value: number; min?: number; max?: number; log?: boolean };

export function valueOfParameter(parameter: Parameter): number {
  return typeof parameter === 'number' ? parameter : parameter.value;
}

/** A table in time: linear between the times, and constant beyond them. */
export interface Series {
  t: number[];
  values: number[];
}

export interface MeshChoice {
  intervals?: number;
  h?: number;
  refine?: number;
  degree?: 1 | 2;
  /** The relative error allowed in the cost and in the control. The other keys then give the mesh to start from. */
  accuracy?: number;
  stabilise?: 'supg' | 'none';
}

export interface Problem {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  version: 1;
  title?: string;
  parameters?: Named<Parameter>;
  series?: Named<Series>;
  domain: Domain;
  mesh?: MeshChoice;
  equation?: Equation;
  boundary?: BoundaryCondition[];
  control: Control;
  target?: Data;
  /** The misfit counts on the cells at whose centre this is not 0. */
  observation?: Datum;
  observations?: Observation[];
  beta: number;
  stateBounds?: StateBounds;
  time?: Time;
  mass?: 'consistent' | 'lumped';
  solver?: SolverChoice;
}

/** Under an accuracy the scheme of second order is the default, unless the cost has one of backward Euler's rules. */
export function schemeOf({ time, mesh }: Problem): NonNullable<Time['scheme']> {
  const isFree = mesh?.accuracy && (time?.rule ?? 'rectangle') === 'rectangle';
  return time?.scheme ?? (isFree ? 'crank-nicolson' : 'euler');
}

export const DEFAULT_INTERVALS = 16;

/** The state has two components, and so have its data. */
export function isVectorial(equation: Equation | undefined): boolean {
  return equation?.kind === 'elasticity' || equation?.kind === 'stokes';
}
