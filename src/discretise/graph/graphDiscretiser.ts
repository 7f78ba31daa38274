import type { Graph } from '../../domain/graph.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { concatenate } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, factorBytes, type Analysis } from '../../linalg/sparse/analysis.ts';
import { sparingOrder } from '../../linalg/sparse/minimumDegree.ts';
import { identity } from '../../linalg/unionFind.ts';
import { checkLengths } from '../../problem/buildGraph.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import { ProblemError } from '../../problem/errors.ts';
import {
  EDGE_DATA,
  type EdgeDatum,
  type GraphDomain,
  type Problem,
} from '../../problem/problem.ts';
import { traitsOf, type Traits } from '../../problem/traits.ts';
import { controlMatrixBytes, type ControlledCells } from '../controlMatrices.ts';
import type {
  Limits,
  Controls,
  Model,
  NodeValues,
  SpaceMatrices,
  SpaceModel,
} from '../matrices.ts';
import { magnitudesOf, scalesOf, type Magnitudes, type Scales } from '../scales.ts';
import { firstTime, steadySteps } from '../time/steps.ts';
import { describeNode, EdgeData, nodalBounds, valueOnEdge } from './data.ts';
import { EdgeGrid } from './edgeGrid.ts';
import { findFloatingParts } from './singularParts.ts';
import { graphMatrices } from './graphMatrices.ts';
import { intervalControls } from './intervalControls.ts';
import { meshGraph, nodeOnEdge, planRuns, vertexNear, type GraphMesh, type Runs } from './mesh.ts';
import { ITERATED_VECTORS } from './vertexInverse.ts';
import { assignRoles, type VertexRoles } from './vertexRoles.ts';

/** Past a dense block of this size a factor takes seconds. A planar graph, where CG is slow, stays below it. */
const mostFront = (vertices: number): number => Math.max(2500, 4 * Math.sqrt(vertices));

/** P1 elements on a metric graph. */
export class GraphModel implements SpaceModel {
  readonly steps = steadySteps();
  readonly space: SpaceModel = this;
  readonly components = 1;
  readonly magnitudes: Magnitudes;
  readonly scales: Scales;
  readonly cheapMassInverse = true;
  readonly mesh: GraphMesh;
  readonly traits: Traits;
  readonly dimension = 1;
  readonly nodeCount: number;
  readonly condensedCount: number;
  readonly meshSize: number;
  readonly massSpectrum: [number, number] = [0.5, 1.5];
  readonly controls: Controls;
  readonly boundsOf: SpaceModel['boundsOf'];
  readonly fixed: NodeValues;
  readonly stateBounds?: Limits;
  readonly warnings: string[];
  readonly data: Record<EdgeDatum, EdgeData>;
  readonly conditionsAt: VertexRoles['conditionsAt'];
  /** The intervals that a distributed control acts on. */
  readonly controlled?: ControlledCells;
  readonly runs: Record<'matrices' | 'source' | 'target', Runs>;
  private readonly dirichlet: Int32Array;
  /** For each vertex, as `floatingPart` has it, if any part floats. */
  private readonly parts?: Int32Array;
  private vertexAnalysis?: Analysis | null;

  constructor(
    readonly problem: Problem,
    whole: Graph,
  ) {
    checkLengths(whole, problem.domain as GraphDomain);
    const { graph, atVertices, fixed, conditionsAt, warnings } = assignRoles(problem, whole);
    const mesh = (this.mesh = meshGraph(graph, problem.mesh));
    const traits = traitsOf(problem);
    // The exact need is weighed later; this keeps the loops below from running for ever.
    checkMeshSize(mesh.nodeCount * (atVertices && !traits.stateBounded ? 0.3 : 4), 'mesh');
    this.nodeCount = mesh.nodeCount;
    this.condensedCount = atVertices && !traits.stateBounded ? graph.ids.length : mesh.nodeCount;
    this.meshSize = mesh.totalLength / (mesh.nodeCount - graph.ids.length + graph.from.length);
    this.fixed = fixed;
    this.conditionsAt = conditionsAt;
    this.warnings = warnings;

    const acting = atVertices ?? intervalControls(mesh, problem.control, traits.lumped);
    if ('controlled' in acting) this.controlled = acting.controlled;
    this.boundsOf = (control, t = firstTime(problem)) => acting.boundsOf(control, t);
    this.controls = { ...acting.places, ...this.boundsOf(problem.control) };
    if (traits.stateBounded) this.stateBounds = this.stateBoundsAt(firstTime(problem));
    this.dirichlet =
      traits.control === 'dirichlet'
        ? concatenate(Int32Array, [acting.places.nodes, fixed.nodes])
        : fixed.nodes;

    const [diffusion, reaction, source, target] = EDGE_DATA.map(
      (key) => new EdgeData(mesh, problem, key),
    );
    this.data = { diffusion, reaction, source, target };
    this.magnitudes = magnitudesOf(
      mesh.totalLength / graph.from.length,
      3 * graph.from.length,
      (place) => {
        const e = Math.floor(place / 3);
        const at = (data: EdgeData): number =>
          valueOnEdge(data.formula(e), graph, e, ((place % 3) + 0.4) / 3, firstTime(problem));
        return { diffusion: at(diffusion), reaction: at(reaction), speed: 0 };
      },
    );
    this.scales = scalesOf(this);
    const sameLength = (e: number): boolean => graph.length[e] === graph.length[e - 1];
    this.runs = {
      matrices: planRuns(
        mesh,
        (e) =>
          !traits.partlyObserved && sameLength(e) && diffusion.repeats(e) && reaction.repeats(e),
      ),
      source: source.runs(),
      target: target.runs(),
    };
    if (!problem.time)
      this.parts = findFloatingParts(mesh, reaction, this.dirichlet, this.controls.nodes);
    this.traits = { ...traits, floating: this.parts !== undefined };
  }

  fixedAt(t: number): Float64Array {
    return this.conditionsAt('dirichlet', t).values;
  }

  stateBoundsAt(t: number): Limits {
    return nodalBounds(this.mesh, this.problem.stateBounds!, t);
  }

  fillsIn(): boolean {
    return this.analyseVertices() === null;
  }

  floatingPart(node: number): number {
    return this.parts?.[vertexNear(this.mesh, node)] ?? -1;
  }

  bytes(task: Parameters<SpaceModel['bytes']>[0]): number {
    const { matrices, source, target } = this.runs;
    const edges = this.mesh.intervals.length;
    const eliminating = (tableSize: number): number => 8 * (3 * tableSize + 4 * edges);
    const factoring = (): number => {
      const analysis = this.analyseVertices();
      return (
        (analysis ? factorBytes(analysis) : 0) + 8 * ITERATED_VECTORS * this.mesh.graph.ids.length
      );
    };
    const unshared = this.nodeCount + 2 * edges;
    switch (task) {
      case 'stepMatrix':
        return 32 * matrices.size + 4 * edges;
      case 'target':
        return 8 * target.size + 4 * edges;
      case 'assemble': {
        const control = controlMatrixBytes(
          this.controls,
          this.controls.ids?.length ?? 3 * unshared,
        );
        const entries =
          (this.traits.partlyObserved ? 6 : 4) * matrices.size + source.size + target.size;
        const nearControls = 3 * 20 * edges;
        const passing = this.traits.unsteady ? 8 * (unshared + edges) : 0;
        return 8 * entries + 12 * edges + EdgeGrid.bytes(edges) + nearControls + control + passing;
      }
      case 'condense':
        return eliminating(matrices.size) + 32 * edges + 16 * this.condensedCount + factoring();
      case 'massInverse':
      case 'inverse':
        return eliminating(matrices.size) + factoring();
      case 'shiftedInverse':
        return 16 * unshared + 4 * edges + eliminating(unshared) + factoring();
    }
  }

  /** Edge interiors go first, which fills in nothing; then the vertices by minimum degree. */
  elimination(): ReturnType<Model['elimination']> {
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
    const grid = new EdgeGrid(workspace, this.mesh, this.dirichlet, () => this.analyseVertices());
    return graphMatrices(this, grid);
  }

  describeNode(node: number): string {
    return describeNode(this.mesh, node);
  }

  private analyseVertices(): Analysis | null {
    if (this.vertexAnalysis !== undefined) return this.vertexAnalysis;
    const { from, to } = this.mesh.graph;
    const skipped = maskOf(this.mesh.graph.ids.length, this.dirichlet);
    const pattern = patternOfPairs(skipped.length, from, to, skipped);
    const order = sparingOrder(pattern, mostFront(pattern.size));
    if (!order)
      this.warnings.push(
        'A factor on the vertices would fill in, so their systems are solved by CG, to rounding.',
      );
    return (this.vertexAnalysis = order ? analyse(pattern, order) : null);
  }
}
