import { components, type Graph } from '../../domain/graph.ts';
import {
  firstTime,
  hasPlainMisfit,
  type Bound,
  type Formulation,
  type Located,
  type Site,
} from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { concatenate } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, type Analysis } from '../../linalg/sparse/analysis.ts';

import { sparingOrder } from '../../linalg/sparse/minimumDegree.ts';
import { identity } from '../../linalg/unionFind.ts';
import { FORMS, isConstant, type Load, type Term } from '../../physics/term.ts';
import { checkLengths } from '../../problem/buildGraph.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import { ProblemError, quoteSome } from '../../problem/errors.ts';
import type { Formula } from '../../problem/formula.ts';
import type { GraphDomain } from '../../problem/problem.ts';
import { actuatorLimits, actuatorPlaces, idleActuators, steeredNodes } from '../actuators.ts';
import { pecletWarnings, unanchored } from '../checks.ts';
import type { ControlledCells } from '../controlMatrices.ts';
import type {
  ControlPlaces,
  Discretiser,
  Elimination,
  Limits,
  NodeValues,
} from '../discretiser.ts';
import type { SpaceMatrices } from '../matrices.ts';
import type { CellPatch, Patch, Spot } from '../patch.ts';
import { piecesOf, pieceWarnings } from '../pieces.ts';
import { magnitudesOf, probedPlaces, type Magnitudes, type Probe } from '../scales.ts';
import { singularParts } from '../singularParts.ts';
import { describeNode, valueOnEdge } from './data.ts';
import { EdgeData, nodalLimits } from './edgeData.ts';
import { EdgeGrid } from './edgeGrid.ts';
import { pecletNumber, type EdgeTerm } from './elements.ts';
import { graphFootprint } from './graphFootprint.ts';
import { graphMatrices } from './graphMatrices.ts';
import { graphSpot, intervalPatch, vertexPatch } from './graphPatches.ts';
import { intervalControls, regionOf, type Acting } from './intervalControls.ts';
import { meshGraph, nodeOnEdge, planRuns, vertexNear, type GraphMesh, type Runs } from './mesh.ts';

import { assignRoles, type VertexRoles } from './vertexRoles.ts';

/** Past a dense block of this size a factor takes seconds. A planar graph, where CG is slow, stays below it. */
const mostFront = (vertices: number): number => Math.max(2500, 4 * Math.sqrt(vertices));

const FILLS_IN =
  'A factor on the vertices would fill in, so their systems are solved by iteration, to rounding.';

/** P1 elements on a metric graph, or the exact ones that its division asks for. */
export class GraphDiscretiser implements Discretiser {
  readonly domain: Formulation['domain'];
  readonly dimension = 1;
  readonly components = 1;
  readonly massSpectrum: [number, number] = [0.5, 1.5];
  readonly mesh: GraphMesh;
  readonly nodeCount: number;
  readonly fieldNodes: number;
  readonly meshSize: number;
  readonly magnitudes: Magnitudes;
  readonly controls: ControlPlaces;
  readonly controlCodimension: number;
  readonly isExact?: boolean;
  readonly pieces: number;
  readonly isHeldByLaw: boolean;
  readonly singularPart?: (node: number) => number;
  readonly footprint: Discretiser['footprint'] & { condensation(): number };
  readonly warnings: string[];
  readonly roles: VertexRoles;
  readonly controlled?: ControlledCells;
  readonly controlLimits: Discretiser['controlLimits'];
  /** Those along the edges. */
  readonly terms: EdgeTerm[];
  readonly capacity?: EdgeTerm;
  /** For each vertex with a term of its own, the edge whose tables hold it. */
  readonly carriers = new Map<number, number>();
  readonly runs: Record<'matrices' | 'source' | 'target', Runs>;
  private readonly dirichlet: Int32Array;
  /** Of the vertices' pattern, for symmetric matrices and for others. */
  private readonly analyses: Map<boolean, Analysis | null>;

  constructor(
    readonly formulation: Formulation,
    whole: Graph,
    earlier?: GraphDiscretiser,
  ) {
    const { problem, stateBounds, time, observation } = formulation;
    const t = firstTime(formulation);
    this.domain = formulation.domain;
    checkLengths(whole, problem.domain as GraphDomain);
    this.roles = assignRoles(formulation, whole);
    const { graph, atVertices, fixed } = this.roles;
    const mesh = (this.mesh = earlier?.mesh ?? meshGraph(graph, problem.mesh));
    // The exact need is weighed later; this keeps the loops below from running for ever.
    checkMeshSize(
      mesh.nodeCount * (atVertices && !stateBounds && hasPlainMisfit(formulation) ? 0.3 : 4),
      'mesh',
    );
    this.nodeCount = this.fieldNodes = mesh.nodeCount;
    this.isExact = mesh.division?.isExact;
    this.meshSize = mesh.totalLength / (mesh.nodeCount - graph.ids.length + graph.from.length);
    this.analyses = earlier?.analyses ?? new Map();

    const acting = atVertices ?? this.findControls();
    this.controls = acting.places;
    this.controlled = acting.controlled;
    this.controlLimits = acting.limits;
    this.dirichlet =
      formulation.control.kind === 'dirichlet'
        ? concatenate(Int32Array, [acting.places.nodes, fixed])
        : fixed;

    const onEdges = (term: Term): EdgeTerm => ({
      term,
      data: new EdgeData(mesh, term.coefficients[0]),
    });
    this.terms = formulation.terms.filter(({ boundary }) => !boundary).map(onEdges);
    this.capacity = time?.capacity && onEdges(time.capacity);
    const vertexTerms = this.roles.valuesAt(formulation.terms, t);
    this.runs = {
      matrices: this.planMatrixRuns(vertexTerms.nodes),
      source: new EdgeData(mesh, formulation.loads[0].coefficients[0]).runs(),
      target: new EdgeData(mesh, observation.target[0]).runs(),
    };
    this.magnitudes = this.findMagnitudes(t);
    const isNonlinear = formulation.nonlinear.length > 0;
    if (!time && !isNonlinear) this.singularPart = this.findSingularParts(vertexTerms);
    this.isHeldByLaw =
      !time &&
      isNonlinear &&
      this.dirichlet.length === 0 &&
      !formulation.terms.some(({ form }) => form === FORMS.mass);
    this.footprint = graphFootprint(this, (symmetric) => this.analyseVertices(symmetric));
    this.controlCodimension = formulation.control.kind === 'distributed' ? 0 : 1;
    const pieces = piecesOf(graph);
    this.pieces = pieces.firsts.length;
    const steered =
      this.pieces > 1
        ? steeredNodes(this.controls).map((node) => vertexNear(mesh, node))
        : this.controls.nodes;
    this.warnings = [
      ...this.roles.warnings,
      ...pieceWarnings(pieces, steered, (v) => describeNode(mesh, v)),
      ...(this.controls.actuators
        ? idleActuators(this.controls, maskOf(this.nodeCount, fixed))
        : []),
      ...(formulation.stabilised || this.isExact || problem.mesh?.accuracy
        ? []
        : pecletWarnings(pecletNumber(mesh, this.terms, t))),
    ];
  }

  fixedNodes(fixed: Load[], t: number): NodeValues {
    return this.roles.valuesAt(fixed, t);
  }

  stateLimits(bounds: Bound, t: number): Limits {
    return nodalLimits(this.mesh, bounds, t);
  }

  fillsIn(): boolean {
    return this.analyseVertices(true) === null;
  }

  /** Edge interiors go first, which fills in nothing; then the vertices by minimum degree. */
  elimination(): Elimination {
    const { mesh, nodeCount } = this;
    const vertexCount = mesh.graph.ids.length;
    const interiorCount = nodeCount - vertexCount;
    const from = new Int32Array(interiorCount + mesh.intervals.length);
    const to = new Int32Array(from.length);
    for (let e = 0, k = 0; e < mesh.intervals.length; e++) {
      for (let i = 0; i < mesh.intervals[e]; i++, k++) {
        from[k] = nodeOnEdge(mesh, e, i);
        to[k] = nodeOnEdge(mesh, e, i + 1);
      }
    }
    const vertexOrder = sparingOrder(
      patternOfPairs(vertexCount, mesh.graph.from, mesh.graph.to),
      4 * mostFront(vertexCount),
    );
    if (!vertexOrder)
      throw new ProblemError(
        'solver.method',
        'a factor of this graph would fill in, and is too large for memory. Use "auto".',
      );
    const order = identity(nodeCount, vertexCount);
    order.set(vertexOrder, interiorCount);
    return { pattern: patternOfPairs(nodeCount, from, to), order };
  }

  assemble(workspace: Workspace): SpaceMatrices {
    return graphMatrices(
      this,
      new EdgeGrid(workspace, this.mesh, this.dirichlet, (symmetric) =>
        this.analyseVertices(symmetric),
      ),
    );
  }

  describeNode(node: number): string {
    return describeNode(this.mesh, node);
  }

  patches({ region, boundary }: Site): Patch[] {
    return boundary
      ? [vertexPatch(this.mesh.graph, this.roles.verticesOf(boundary))]
      : this.cells(region);
  }

  cells(region?: Formula): CellPatch[] {
    return [intervalPatch(this.mesh, regionOf(this.mesh, region), this.formulation.lumped)];
  }

  patchesOfTerms(terms: Load[]): Patch[][] {
    const lists = terms.map(({ boundary }) => boundary && this.roles.verticesOf(boundary));
    const owners = new Map(
      lists.flatMap((list = new Int32Array(), k) => Array.from(list, (v) => [v, k] as const)),
    );
    return lists.map((list, k) =>
      list
        ? [
            vertexPatch(
              this.mesh.graph,
              Int32Array.from(new Set(list)).filter((v) => owners.get(v) === k),
            ),
          ]
        : this.patches({}),
    );
  }

  locate(points: Located[]): Spot[] {
    return points.map((point) => graphSpot(this.mesh, point));
  }

  private findControls(): Acting {
    const { mesh, formulation } = this;
    if (!formulation.control.actuators) return intervalControls(mesh, formulation);
    const places = actuatorPlaces(this, formulation);
    return { places, limits: (bounds, t) => actuatorLimits(bounds, places.nodes.length, t) };
  }

  /** Also chooses the `carriers` of the vertices with terms. */
  private planMatrixRuns(vertices: Int32Array): Runs {
    const { mesh, carriers } = this;
    const { from, to, length, ids } = mesh.graph;
    const hasTerm = maskOf(ids.length, vertices);
    for (let e = 0; vertices.length > 0 && e < from.length; e++)
      for (const v of [from[e], to[e]]) if (hasTerm[v]) carriers.set(v, e);
    const carries = maskOf(from.length + 1, Int32Array.from(carriers.values()));
    const data = [...this.terms, ...(this.capacity ? [this.capacity] : [])]
      .filter(({ term }) => !isConstant(term))
      .map((term) => term.data);
    const mayShare = !this.formulation.observation.region && !this.formulation.stabilised;
    return planRuns(
      mesh,
      (e) =>
        mayShare &&
        length[e] === length[e - 1] &&
        !carries[e] &&
        !carries[e - 1] &&
        data.every((each) => each.repeats(e)),
    );
  }

  private findMagnitudes(t: number): Magnitudes {
    const { graph, totalLength } = this.mesh;
    // Three places an edge, none of them at a likely jump.
    const probe = ({ term, data }: EdgeTerm): Probe => ({
      term,
      values: probedPlaces(isConstant(term) ? 1 : 3 * graph.from.length).map((place) => {
        const e = Math.floor(place / 3);
        return [valueOnEdge(data.formula(e), graph, e, ((place % 3) + Math.SQRT1_2) / 3, t)];
      }),
    });
    const atVertices = this.formulation.terms
      .filter(({ boundary }) => boundary)
      .map((term) => ({
        term,
        values: Array.from(this.roles.valuesAt([term], t).values, (value) => [value]),
      }));
    return magnitudesOf(
      totalLength / graph.from.length,
      [...this.terms.map(probe), ...atVertices],
      this.capacity ? [probe(this.capacity)] : [],
    );
  }

  private findSingularParts({ nodes, values }: NodeValues): Discretiser['singularPart'] {
    const { mesh } = this;
    const { graph } = mesh;
    const reaction = this.terms.find(({ term }) => term.form === FORMS.mass);
    if (reaction && isConstant(reaction.term)) return undefined;
    const root = components(graph);
    const anchors = [...this.dirichlet, ...nodes.filter((_, k) => values[k] !== 0)];
    const anchored = maskOf(
      root.length,
      Int32Array.from(anchors, (v) => root[v]),
    );
    for (let e = 0; reaction && e < graph.from.length; e++)
      anchored[root[graph.from[e]]] ||= Number(!reaction.data.vanishesOn(e));
    const controlled = steeredNodes(this.controls).map((node) => vertexNear(mesh, node));
    const parts = singularParts(root, anchored, controlled, (loose) =>
      unanchored(
        `the component with the vertices ${quoteSome(graph.ids.filter((_, v) => root[v] === loose))}`,
        'vertex',
      ),
    );
    return parts && ((node) => parts[vertexNear(mesh, node)]);
  }

  private analyseVertices(symmetric: boolean): Analysis | null {
    if (!this.analyses.has(symmetric)) {
      const { from, to, ids } = this.mesh.graph;
      const pattern = patternOfPairs(ids.length, from, to, maskOf(ids.length, this.dirichlet));
      const order = sparingOrder(pattern, mostFront(pattern.size));
      const widths = symmetric ? undefined : new Uint8Array(pattern.size).fill(2);
      this.analyses.set(symmetric, order ? analyse(pattern, order, widths) : null);
    }
    const analysis = this.analyses.get(symmetric)!;
    if (!analysis && !this.warnings.includes(FILLS_IN)) this.warnings.push(FILLS_IN);
    return analysis;
  }
}
