import type { Bound, Formulation, Located, Site } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { Pattern } from '../linalg/pattern.ts';
import type { Analysis } from '../linalg/sparse/analysis.ts';
import type { SparseRows } from '../linalg/sparse/sparseRows.ts';
import type { Load } from '../physics/term.ts';
import type { Formula } from '../problem/formula.ts';
import type { Actuators } from './actuators.ts';
import type { InnerSolver, SpaceMatrices } from './matrices.ts';
import type { CellPatch, Patch, Spot } from './patch.ts';
import type { Magnitudes } from './scales.ts';

/** Infinite where there is no bound. */
export interface Limits {
  lower: Float64Array;
  upper: Float64Array;
}

export interface ControlPlaces {
  /** Each control's node; of a cellwise control, one node of its cell. */
  nodes: Int32Array;
  /** Only of controls at graph vertices. */
  ids?: string[];
  /** Only of cellwise controls: the nodes of cell k start at start[k]. */
  cells?: { start: Int32Array; nodes: Int32Array };
  /** Only of actuators, whose node is the one that they load most. */
  actuators?: Actuators;
}

export interface NodeValues {
  nodes: Int32Array;
  values: Float64Array;
}

/** The bytes of workspace that matrices and their inverses will take. An inverse's need an ordering, and so some time. */
export interface Footprint {
  assembly: number;
  /** The first rows of a residual, which are stored. */
  keptRows: number;
  massInverse(): number;
  inverse(inner?: InnerSolver): number;
  shiftedInverse(inner?: InnerSolver): number;
}

/** What the solvers need to know of a flow's pressure. */
export interface Flow {
  /** For each pressure, the node that fixes the constant in its piece, or -1 if fluid can leave that piece. */
  gauges: Int32Array;
  /** The gauges that are not fixed, since a Dirichlet control closes their piece. K is then singular. */
  floating: number[];
  /** On the pressure's nodes: its mass matrix over the viscosity, or its Laplacian. */
  pressureMatrix(which: 'mass' | 'laplacian'): SparseRows;
  /** Of the velocity's components, each alone, or of the pressure. */
  analysisOf(part: 'velocity' | 'pressure'): Analysis;
  /** For the velocity, from ever coarser meshes. */
  prolongations(): SparseRows[];
  /** At each point, in the user's unit, and with a mean of zero where the flow is enclosed. */
  pressureOf(state: Float64Array): Float64Array;
}

/** Which nodes are coupled, and a good order in which to eliminate them. */
export interface Elimination {
  pattern: Pattern;
  order: Int32Array;
}

/**
 * Finite elements on a graph or a mesh, for one formulation's terms. It knows its sizes before it has any
 * large array. Each component of the state counts as a node, and those of one point follow one another.
 */
export interface Discretiser {
  /** What the solvers may rely on. A refined box may be a box no more. */
  domain: Formulation['domain'];
  dimension: number;
  components: number;
  nodeCount: number;
  /** The first so many nodes are the state's own. A flow's pressures follow them. */
  fieldNodes: number;
  flow?: Flow;
  /** The mean length of a cell's side. */
  meshSize: number;
  /** Bounds on the eigenvalues of a mass matrix over its diagonal. */
  massSpectrum: [low: number, high: number];
  magnitudes: Magnitudes;
  controls: ControlPlaces;
  /** How many dimensions the place of the control has fewer than the domain. */
  controlCodimension: number;
  /** The equation is solved exactly between the nodes. */
  isExact?: boolean;
  /** The number of connected pieces. */
  pieces: number;
  /** Nothing but a nonlinear term keeps K from being singular. */
  isHeldByLaw: boolean;
  /** Unless K is regular: for a node of a component on which it is singular, a number for that component, and else -1. */
  singularPart?(node: number): number;
  /** With what one time step's matrix and target take. */
  footprint: Footprint & { stepMatrix: number; target: number };
  warnings: string[];

  fixedNodes(fixed: Load[], t: number): NodeValues;
  controlLimits(bounds: Bound[], t: number): Limits;
  stateLimits(bounds: Bound, t: number): Limits;
  /** Even a factor of K is out of reach, and its systems are solved by iteration. */
  fillsIn(): boolean;
  elimination(): Elimination;
  assemble(workspace: Workspace): SpaceMatrices;
  describeNode(node: number): string;
  /** The cells of a region, or the facets or vertices of a boundary. */
  patches(place: Site): Patch[];
  /** All cells, or those of a region, in the order that the domain has them. */
  cells(region?: Formula): CellPatch[];
  /** Those of each term. Where two on the boundary meet, the later holds. */
  patchesOfTerms(terms: Load[]): Patch[][];
  locate(points: Located[]): Spot[];
}
