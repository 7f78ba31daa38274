import { components, type Graph } from '../../domain/graph.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, factorBytes, type Analysis } from '../../linalg/sparse/analysis.ts';
import { checkLengths, describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import { EDGE_DATA, type EdgeDatum, type Problem } from '../../problem/problem.ts';
import type { Controls, Discretisation, Model, NodeValues } from '../model.ts';
import { condense } from './condense.ts';
import { EdgeData } from './data.ts';
import { EdgeGrid } from './edgeGrid.ts';
import type { EdgeField, EdgeMatrix } from './edgeMatrix.ts';
import { assembleMatrices } from './elements.ts';
import { forEachRun, meshGraph, nodeOnEdge, planRuns, type GraphMesh, type Runs } from './mesh.ts';
import { graphResiduals } from './residuals.ts';
import { assignRoles } from './vertexRoles.ts';

/** P1 elements on a metric graph. */
export class GraphModel implements Model {
  readonly mesh: GraphMesh;
  readonly nodeCount: number;
  readonly condensedCount: number;
  readonly controls: Controls;
  readonly boundsOf: Model['boundsOf'];
  readonly fixed: NodeValues;
  readonly warnings: string[];
  readonly data: Record<EdgeDatum, EdgeData>;
  private readonly fluxes: NodeValues;
  private readonly dirichlet: Int32Array;
  private readonly lumped: boolean;
  private readonly runs: Record<'matrices' | 'source' | 'target', Runs>;
  private vertexAnalysis?: Analysis;

  constructor(problem: Problem, whole: Graph) {
    checkLengths(whole, problem.domain);
    const { graph, controls, boundsOf, fixed, fluxes, warnings } = assignRoles(problem, whole);
    const mesh = (this.mesh = meshGraph(graph, problem.mesh));
    this.nodeCount = mesh.nodeCount;
    this.condensedCount = graph.ids.length;
    this.controls = controls;
    this.boundsOf = boundsOf;
    this.fixed = fixed;
    this.fluxes = fluxes;
    this.warnings = warnings;
    this.dirichlet = Int32Array.from([...controls.nodes, ...fixed.nodes]);
    this.lumped = problem.mass === 'lumped';

    const [diffusion, reaction, source, target] = EDGE_DATA.map(
      (key) => new EdgeData(mesh, problem, key),
    );
    this.data = { diffusion, reaction, source, target };
    const sameLength = (e: number): boolean => graph.length[e] === graph.length[e - 1];
    this.runs = {
      matrices: planRuns(mesh, (e) => sameLength(e) && diffusion.repeats(e) && reaction.repeats(e)),
      source: planRuns(mesh, (e) => source.repeats(e)),
      target: planRuns(mesh, (e) => target.repeats(e)),
    };
  }

  bytes(step: Parameters<Model['bytes']>[0]): number {
    const { matrices, source, target } = this.runs;
    const edges = this.mesh.intervals.length;
    const eliminating = (tableSize: number): number => 8 * (3 * tableSize + 4 * edges);
    const factoring = (): number => factorBytes(this.analyseVertices()) + 16 * this.condensedCount;
    const unshared = this.nodeCount + 2 * edges;
    switch (step) {
      case 'assemble': {
        const entries = 4 * matrices.size + source.size + target.size + this.mesh.mostIntervals;
        return 8 * entries + 12 * edges + EdgeGrid.bytes(edges);
      }
      case 'condense':
        return eliminating(matrices.size) + 32 * edges + 16 * this.condensedCount + factoring();
      case 'inverse':
        return eliminating(matrices.size) + factoring();
      case 'shiftedInverse':
        return 16 * unshared + 4 * edges + eliminating(unshared) + factoring();
    }
  }

  /** Edge interiors go first, which fills in nothing; then the vertices by minimum degree. */
  analyseNodePairs(): Analysis {
    const { mesh, nodeCount, condensedCount } = this;
    const interiorCount = nodeCount - condensedCount;
    const from = new Int32Array(interiorCount + mesh.intervals.length);
    const to = new Int32Array(from.length);
    for (let e = 0, k = 0; e < mesh.intervals.length; e++) {
      for (let i = 0; i < mesh.intervals[e]; i++, k++) {
        from[k] = nodeOnEdge(mesh, e, i);
        to[k] = nodeOnEdge(mesh, e, i + 1);
      }
    }
    const vertexOrder = analyse(
      patternOfPairs(condensedCount, mesh.graph.from, mesh.graph.to),
    ).order;
    const order = new Int32Array(nodeCount).map((_, k) => condensedCount + k);
    order.set(vertexOrder, interiorCount);
    return analyse(patternOfPairs(nodeCount, from, to), 2, order);
  }

  assemble(workspace: Workspace): Discretisation {
    const grid = new EdgeGrid(workspace, this.mesh, this.dirichlet, () => this.analyseVertices());
    const coefficients = { ...this.data, lumped: this.lumped };
    const { mass, stiffness } = assembleMatrices(grid, this.runs.matrices, coefficients);
    this.checkAnchored(stiffness);

    const target = this.sample(workspace, 'target');
    const source = this.sample(workspace, 'source');
    const residuals = graphResiduals({ mass, stiffness, source, target, fluxes: this.fluxes });
    return {
      ...residuals,
      nodeCount: this.nodeCount,
      mass,
      stiffness,
      misfit: (state) => mass.distance(state, target),
      condense: (scratch, moreScratch) =>
        condense(mass, stiffness, residuals, scratch, moreScratch),
    };
  }

  describeNode(node: number): string {
    const { graph, firstInterior } = this.mesh;
    if (node < graph.ids.length) return `vertex ${quote(graph.ids[node])}`;
    return describeEdge(
      graph,
      firstInterior.findLastIndex((first) => first <= node),
    );
  }

  private analyseVertices(): Analysis {
    if (this.vertexAnalysis) return this.vertexAnalysis;
    const { from, to } = this.mesh.graph;
    const skipped = new Uint8Array(this.condensedCount);
    for (const v of this.dirichlet) skipped[v] = 1;
    return (this.vertexAnalysis = analyse(patternOfPairs(skipped.length, from, to, skipped)));
  }

  private sample(workspace: Workspace, key: 'source' | 'target'): EdgeField {
    const starts = workspace.copyOfIntegers(this.runs[key].starts);
    const values = workspace.vector(this.runs[key].size);
    forEachRun(starts, (e, start) => this.data[key].sample(e, values, start));
    return { starts, values };
  }

  /** Without a Dirichlet vertex or a reaction, a component's state is free up to a constant. */
  private checkAnchored({ starts, rowSum }: EdgeMatrix): void {
    const { graph, intervals } = this.mesh;
    const root = components(graph);
    const anchored = new Uint8Array(root.length);
    for (const v of this.dirichlet) anchored[root[v]] = 1;
    for (let e = 0; e < intervals.length; e++) {
      const part = root[graph.from[e]];
      for (let i = 0; i <= intervals[e] && !anchored[part]; i++) {
        if (rowSum[starts[e] + i] !== 0) anchored[part] = 1;
      }
    }
    const loose = root.find((part) => !anchored[part]);
    if (loose === undefined) return;
    const members = quoteSome(graph.ids.filter((_, v) => root[v] === loose));
    throw new ProblemError(
      'equation.reaction',
      `the component with the vertices ${members} has neither a reaction nor a Dirichlet vertex, ` +
        'so its state is not determined. Give it a control, a fixed value or a positive reaction.',
    );
  }
}
