import { boxProlongations } from '../../domain/mesh/box.ts';
import { cellCount, dimensionOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { multigridBytes } from '../../linalg/multigrid/multigrid.ts';
import { maskOf } from '../../linalg/operator.ts';
import { componentsOf, withoutDiagonal, type Pattern } from '../../linalg/pattern.ts';
import { analyse, type Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { nestedDissectionOrder } from '../../linalg/sparse/nestedDissection.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Control, Problem } from '../../problem/problem.ts';
import { traitsOf, type Traits } from '../../problem/traits.ts';
import { unanchored } from '../checks.ts';
import { controlMatrices, controlMatrixBytes } from '../controlMatrices.ts';
import type {
  Box,
  Controls,
  Discretisation,
  InnerSolver,
  Model,
  NodeValues,
  Step,
} from '../model.ts';
import { assembleCells, cellPattern } from './assembly.ts';
import { forEachCellMass } from './cellIntegrator.ts';
import {
  forEachSide,
  meshCoefficients,
  pecletNumber,
  reactionAt,
  type Coefficients,
} from './coefficients.ts';
import { cellsInRegion, nodalData, placeOf } from './data.ts';
import { massSpectrum } from './element.ts';
import { buildHierarchy, type Hierarchy } from './hierarchy.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';
import { addFluxes, fixedNodes, meshBounds, meshControls } from './meshRoles.ts';

/** The mesh size is a mean over about this many cells. */
const SIZE_SAMPLES = 2000;

/** Lagrange elements on a mesh. */
export class MeshModel implements Model {
  readonly hierarchy: Hierarchy;
  readonly mesh: Mesh;
  readonly traits: Traits;
  readonly dimension: number;
  readonly nodeCount: number;
  readonly condensedCount: number;
  readonly meshSize: number;
  readonly massSpectrum: [number, number];
  readonly controls: Controls;
  readonly fixed: NodeValues;
  readonly warnings: string[];
  readonly target: Float64Array;
  /** The cells or facets that the control acts on. */
  readonly controlled: Block[];
  private readonly coefficients: Coefficients;
  /** With the diagonal. */
  private readonly pattern: Pattern;
  private readonly parts: Int32Array;
  private readonly solvers: MeshSolvers;
  private readonly analyses = new Map<boolean, Analysis>();
  private eliminated?: ReturnType<Model['elimination']>;
  private prolongations?: SparseRows[];

  constructor(
    private readonly problem: Problem,
    base: Mesh,
  ) {
    this.hierarchy = buildHierarchy(base, problem.mesh);
    const mesh = (this.mesh = this.hierarchy.meshes.at(-1)!);
    this.dimension = dimensionOf(mesh);
    this.nodeCount = this.condensedCount = mesh.points.length / 3;
    this.massSpectrum = massSpectrum(mesh.blocks);
    let [total, count] = [0, 0];
    forEachSide(
      mesh,
      (_a, _b, length) => ([total, count] = [total + length, count + 1]),
      Math.ceil(cellCount(mesh.blocks) / SIZE_SAMPLES),
    );
    this.meshSize = total / count / (problem.mesh?.degree ?? 1);

    this.coefficients = meshCoefficients(mesh, problem.equation);
    this.target = nodalData(mesh, problem.target, 'target');
    this.fixed = fixedNodes(mesh, problem);
    const { blocks, places } = meshControls(mesh, problem.control, this.fixed);
    this.controlled = blocks;
    this.controls = { ...places, ...meshBounds(mesh, problem.control, places) };
    this.pattern = cellPattern(mesh);
    const isDirichlet = maskOf(this.nodeCount, this.fixed.nodes);
    if (problem.control.kind === 'dirichlet')
      for (const node of places.nodes) isDirichlet[node] = 1;
    this.solvers = {
      isDirichlet,
      analysis: (symmetric) => this.analysis(symmetric),
      prolongations: () => this.coarsenings(),
    };
    this.parts = this.findFloatingParts();
    this.traits = { ...traitsOf(problem), floating: this.parts.some((part) => part >= 0) };

    this.warnings = [...(base.notes ?? [])];
    const peclet = this.traits.advection
      ? pecletNumber(mesh, this.coefficients, problem.mesh?.degree ?? 1)
      : 0;
    if (peclet > 1) {
      this.warnings.push(
        `The mesh Péclet number is ${Number(peclet.toPrecision(3))}, above 1, so the state may oscillate. Refine the mesh.`,
      );
    }
  }

  boundsOf(control: Control): Box {
    return meshBounds(this.mesh, control, this.controls);
  }

  floatingPart(node: number): number {
    return this.parts[node];
  }

  bytes(step: Step, inner: InnerSolver = 'exact'): number {
    const { nodeCount, traits, controls } = this;
    const entries = this.pattern.neighbours.length;
    if (step === 'condense') return 0;
    if (step === 'assemble') {
      const masses =
        (traits.partlyObserved ? 2 : 1) * (traits.lumped ? 16 * nodeCount : 8 * entries);
      const nodal = controls.nodes.reduce(
        (sum, node) => sum + this.pattern.start[node + 1] - this.pattern.start[node],
        0,
      );
      const control = this.controlsEveryNode() ? 0 : controlMatrixBytes(controls, nodal);
      return SparseMatrix.bytes(nodeCount, entries) + masses + control + 8 * 6 * nodeCount;
    }
    const symmetric = step === 'massInverse' || !traits.advection;
    return (
      8 * entries +
      (inner === 'exact'
        ? exactInverseBytes(this.analysis(symmetric))
        : multigridBytes(nodeCount, entries))
    );
  }

  elimination(): ReturnType<Model['elimination']> {
    if (this.eliminated) return this.eliminated;
    const pattern = withoutDiagonal(this.pattern);
    return (this.eliminated = { pattern, order: nestedDissectionOrder(pattern, this.mesh.points) });
  }

  assemble(workspace: Workspace): Discretisation {
    const { mesh, problem, nodeCount, traits, solvers } = this;
    const { lumped } = traits;
    const zeros = (start: Int32Array, index: Int32Array): SparseMatrix => {
      const pattern = {
        start: workspace.copyOfIntegers(start),
        index: workspace.copyOfIntegers(index),
      };
      return new SparseMatrix(workspace, {
        rows: nodeCount,
        columns: nodeCount,
        ...pattern,
        values: workspace.vector(index.length),
      });
    };
    const stiffness = new MeshMatrix(
      zeros(this.pattern.start, this.pattern.neighbours),
      !traits.advection,
      solvers,
    );
    const newMass = (): MeshMatrix =>
      new MeshMatrix(
        lumped ? zeros(identity(nodeCount + 1), identity(nodeCount)) : stiffness.withValues(),
        true,
        solvers,
      );
    const mass = newMass();
    assembleCells(mesh.points, mesh.blocks, lumped, mass.data, {
      matrix: stiffness.data,
      coefficients: this.coefficients,
    });
    const observed = traits.partlyObserved ? newMass() : mass;
    if (observed !== mass)
      assembleCells(
        mesh.points,
        cellsInRegion(mesh, problem.observation, 'observation'),
        lumped,
        observed.data,
      );

    const [load, targetLoad, gap, weighted] = [0, 1, 2, 3].map(() => workspace.vector(nodeCount));
    const target = workspace.copyOf(this.target);
    mass.multiply(nodalData(mesh, problem.equation?.source ?? 0, 'equation.source', gap), load);
    addFluxes(mesh, problem, load);
    observed.multiply(target, targetLoad);
    const control = this.controlsEveryNode()
      ? { controlMass: mass, coupling: mass }
      : controlMatrices(workspace, nodeCount, traits.control, this.controls, (visit) =>
          forEachCellMass(mesh.points, this.controlled, lumped, visit),
        );

    return {
      ...{ nodeCount, mass, observed, stiffness, ...control },
      stateResidual(state, out) {
        out.set(load);
        if (state) stiffness.multiplyAdd(state, out, -1);
        return 0;
      },
      adjointResidual(state, adjoint, out) {
        out.set(targetLoad);
        if (state) observed.multiplyAdd(state, out, -1);
        if (adjoint) stiffness.transposedAdd(adjoint, out, -1);
        return 0;
      },
      misfit(state) {
        workspace.combine(gap, 1, state, -1, target);
        observed.multiply(gap, weighted);
        return Math.sqrt(Math.max(0, workspace.dot(gap, weighted)));
      },
    };
  }

  describeNode(node: number): string {
    return placeOf(this.mesh, node);
  }

  /** Then N and C are both the mass matrix itself. */
  private controlsEveryNode(): boolean {
    return this.controlled === this.mesh.blocks && !this.controls.cells;
  }

  private analysis(symmetric: boolean): Analysis {
    const { pattern, order } = this.elimination();
    const analysis =
      this.analyses.get(symmetric) ??
      analyse(pattern, order, symmetric ? undefined : new Uint8Array(pattern.size).fill(2));
    this.analyses.set(symmetric, analysis);
    return analysis;
  }

  private coarsenings(): SparseRows[] {
    const {
      meshes: [{ box }],
      prolongations,
    } = this.hierarchy;
    return (this.prolongations ??= [
      ...prolongations.toReversed(),
      ...(box ? boxProlongations(box) : []),
    ]);
  }

  private findFloatingParts(): Int32Array {
    const root = componentsOf(this.pattern);
    const [anchored, steered] = [new Uint8Array(root.length), new Uint8Array(root.length)];
    root.forEach((part, node) => {
      if (this.solvers.isDirichlet[node] || reactionAt(this.coefficients, node) !== 0)
        anchored[part] = 1;
    });
    for (const node of this.controls.nodes) steered[root[node]] = 1;
    const loose = root.find((part) => !anchored[part] && !steered[part]);
    if (loose !== undefined)
      throw unanchored(`the part of the mesh around ${this.describeNode(loose)}`, 'boundary');
    return root.map((part) => (anchored[part] ? -1 : part));
  }
}
