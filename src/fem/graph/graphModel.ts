import { components, type Graph } from '../../domain/graph.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { maskOf } from '../../linalg/operator.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, factorBytes, type Analysis } from '../../linalg/sparse/analysis.ts';
import { checkLengths, describeEdge } from '../../problem/buildGraph.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import { quote, quoteSome } from '../../problem/errors.ts';
import {
  EDGE_DATA,
  type EdgeDatum,
  type GraphDomain,
  type Problem,
} from '../../problem/problem.ts';
import { traitsOf, type Traits } from '../../problem/traits.ts';
import { unanchored } from '../checks.ts';
import { controlMatrices, controlMatrixBytes, type ControlledCells } from '../controlMatrices.ts';
import type { Controls, Discretisation, Model, NodeValues, Step } from '../model.ts';
import { condense } from './condense.ts';
import { EdgeData } from './data.ts';
import { EdgeGrid } from './edgeGrid.ts';
import type { EdgeField } from './edgeMatrix.ts';
import { assembleMatrices, restrictMass } from './elements.ts';
import { intervalControls, regionOf } from './intervalControls.ts';
import {
  edgeOfNode,
  forEachRun,
  meshGraph,
  nodeOnEdge,
  planRuns,
  type GraphMesh,
  type Runs,
} from './mesh.ts';
import { graphResiduals } from './residuals.ts';
import { assignRoles } from './vertexRoles.ts';

/** P1 elements on a metric graph. */
export class GraphModel implements Model {
  readonly mesh: GraphMesh;
  readonly traits: Traits;
  readonly dimension = 1;
  readonly nodeCount: number;
  readonly condensedCount: number;
  readonly meshSize: number;
  readonly massSpectrum: [number, number] = [0.5, 1.5];
  readonly controls: Controls;
  readonly boundsOf: Model['boundsOf'];
  readonly fixed: NodeValues;
  readonly warnings: string[];
  readonly data: Record<EdgeDatum, EdgeData>;
  private readonly fluxes: NodeValues;
  private readonly controlled: ControlledCells;
  private readonly dirichlet: Int32Array;
  /** For each vertex, as `floatingPart` has it. */
  private readonly parts: Int32Array;
  private readonly runs: Record<'matrices' | 'source' | 'target', Runs>;
  private vertexAnalysis?: Analysis;

  constructor(
    private readonly problem: Problem,
    whole: Graph,
  ) {
    checkLengths(whole, problem.domain as GraphDomain);
    const { graph, atVertices, fixed, fluxes, warnings } = assignRoles(problem, whole);
    const mesh = (this.mesh = meshGraph(graph, problem.mesh));
    const traits = traitsOf(problem);
    // The exact need is weighed later; this keeps the loops below from running for ever.
    checkMeshSize(mesh.nodeCount * (atVertices ? 0.3 : 4), 'mesh');
    this.nodeCount = mesh.nodeCount;
    this.condensedCount = atVertices ? graph.ids.length : mesh.nodeCount;
    this.meshSize =
      graph.length.reduce((a, b) => a + b) /
      (mesh.nodeCount - graph.ids.length + graph.from.length);
    this.fixed = fixed;
    this.fluxes = fluxes;
    this.warnings = warnings;

    const acting = atVertices
      ? {
          ...atVertices,
          controlled: ((visit) =>
            atVertices.places.nodes.forEach((v) => visit([v], [1]))) satisfies ControlledCells,
        }
      : intervalControls(mesh, problem.control, traits.lumped);
    this.controlled = acting.controlled;
    this.boundsOf = acting.boundsOf;
    this.controls = { ...acting.places, ...acting.boundsOf(problem.control) };
    this.dirichlet = Int32Array.from([
      ...(traits.control === 'dirichlet' ? acting.places.nodes : []),
      ...fixed.nodes,
    ]);

    const [diffusion, reaction, source, target] = EDGE_DATA.map(
      (key) => new EdgeData(mesh, problem, key),
    );
    this.data = { diffusion, reaction, source, target };
    const sameLength = (e: number): boolean => graph.length[e] === graph.length[e - 1];
    this.runs = {
      matrices: planRuns(
        mesh,
        (e) =>
          !traits.partlyObserved && sameLength(e) && diffusion.repeats(e) && reaction.repeats(e),
      ),
      source: planRuns(mesh, (e) => source.repeats(e)),
      target: planRuns(mesh, (e) => target.repeats(e)),
    };
    this.parts = this.findFloatingParts();
    this.traits = { ...traits, floating: this.parts.some((part) => part >= 0) };
  }

  floatingPart(node: number): number {
    return this.parts[this.vertexNear(node)];
  }

  bytes(step: Step): number {
    const { matrices, source, target } = this.runs;
    const edges = this.mesh.intervals.length;
    const eliminating = (tableSize: number): number => 8 * (3 * tableSize + 4 * edges);
    const factoring = (): number => factorBytes(this.analyseVertices()) + 16 * this.parts.length;
    const unshared = this.nodeCount + 2 * edges;
    switch (step) {
      case 'assemble': {
        const control = controlMatrixBytes(
          this.controls,
          this.controls.ids?.length ?? 3 * unshared,
        );
        const entries =
          (this.traits.partlyObserved ? 6 : 4) * matrices.size +
          source.size +
          target.size +
          this.mesh.mostIntervals;
        return 8 * entries + 12 * edges + EdgeGrid.bytes(edges) + control;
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
    const vertexOrder = analyse(patternOfPairs(vertexCount, mesh.graph.from, mesh.graph.to)).order;
    const order = new Int32Array(nodeCount).map((_, k) => vertexCount + k);
    order.set(vertexOrder, interiorCount);
    return { pattern: patternOfPairs(nodeCount, from, to), order };
  }

  assemble(workspace: Workspace): Discretisation {
    const grid = new EdgeGrid(workspace, this.mesh, this.dirichlet, () => this.analyseVertices());
    const coefficients = { ...this.data, lumped: this.traits.lumped };
    const { mass, stiffness } = assembleMatrices(grid, this.runs.matrices, coefficients);
    const { observation } = this.problem;
    const observed =
      observation === undefined
        ? mass
        : restrictMass(mass, regionOf(this.mesh, observation, 'observation'));

    const target = this.sample(workspace, 'target');
    const source = this.sample(workspace, 'source');
    const residuals = graphResiduals({
      mass,
      observed,
      stiffness,
      source,
      target,
      fluxes: this.fluxes,
    });
    return {
      ...residuals,
      ...controlMatrices(
        workspace,
        this.nodeCount,
        this.traits.control,
        this.controls,
        this.controlled,
      ),
      observed,
      nodeCount: this.nodeCount,
      mass,
      stiffness,
      misfit: (state) => observed.distance(state, target),
      condense: (scratch, moreScratch) =>
        condense(observed, stiffness, residuals, scratch, moreScratch),
    };
  }

  describeNode(node: number): string {
    const { graph } = this.mesh;
    if (node < graph.ids.length) return `vertex ${quote(graph.ids[node])}`;
    return describeEdge(graph, edgeOfNode(this.mesh, node));
  }

  private vertexNear(node: number): number {
    const { graph } = this.mesh;
    return node < graph.ids.length ? node : graph.from[edgeOfNode(this.mesh, node)];
  }

  private analyseVertices(): Analysis {
    if (this.vertexAnalysis) return this.vertexAnalysis;
    const { from, to } = this.mesh.graph;
    const skipped = maskOf(this.mesh.graph.ids.length, this.dirichlet);
    return (this.vertexAnalysis = analyse(patternOfPairs(skipped.length, from, to, skipped)));
  }

  private sample(workspace: Workspace, key: 'source' | 'target'): EdgeField {
    const starts = workspace.copyOfIntegers(this.runs[key].starts);
    const values = workspace.vector(this.runs[key].size);
    forEachRun(starts, (e, start) => this.data[key].sample(e, values, start));
    return { starts, values };
  }

  private findFloatingParts(): Int32Array {
    const { graph } = this.mesh;
    const root = components(graph);
    const anchored = maskOf(
      root.length,
      this.dirichlet.map((v) => root[v]),
    );
    for (let e = 0; e < graph.from.length; e++) {
      const part = root[graph.from[e]];
      if (!anchored[part] && !this.data.reaction.vanishesOn(e)) anchored[part] = 1;
    }
    const parts = root.map((part) => (anchored[part] ? -1 : part));
    if (parts.every((part) => part < 0)) return parts;
    const steered = maskOf(
      root.length,
      this.controls.nodes.map((node) => root[this.vertexNear(node)]),
    );
    const loose = parts.find((part) => part >= 0 && !steered[part]);
    if (loose === undefined) return parts;
    throw unanchored(
      `the component with the vertices ${quoteSome(graph.ids.filter((_, v) => root[v] === loose))}`,
      'vertex',
    );
  }
}
