import { boxProlongations } from '../../domain/mesh/box.ts';
import { cellCount, dimensionOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { multigridBytes } from '../../linalg/multigrid/multigrid.ts';
import { maskOf } from '../../linalg/operator.ts';
import { componentsOf, withoutDiagonal } from '../../linalg/pattern.ts';
import { analyse, type Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { nestedDissectionOrder } from '../../linalg/sparse/nestedDissection.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Control, Problem } from '../../problem/problem.ts';
import { traitsOf, type Traits } from '../../problem/traits.ts';
import { unanchored } from '../checks.ts';
import { controlMatrixBytes } from '../controlMatrices.ts';
import type {
  Limits,
  Controls,
  InnerSolver,
  Model,
  NodeValues,
  SpaceMatrices,
  SpaceModel,
} from '../matrices.ts';
import { scalesOf, type Magnitudes, type Scales } from '../scales.ts';
import { firstTime, steadySteps } from '../time/steps.ts';
import { boxMassBytes } from './boxMass.ts';
import { stencilBytes } from './boxMatrix.ts';
import {
  forEachSide,
  meshCoefficients,
  meshMagnitudes,
  pecletNumber,
  reactionAt,
  type Coefficients,
} from './coefficients.ts';
import { nodesOfPoints, onEachComponent } from './components.ts';
import { cellsInRegion, nodalData, placeOf } from './data.ts';
import { checkHeld, lockingWarning } from './elasticity.ts';
import { massSpectrum } from './element.ts';
import { buildHierarchy, type Hierarchy } from './hierarchy.ts';
import { meshMatrices } from './meshMatrices.ts';
import type { MeshSolvers } from './meshMatrix.ts';
import { MeshPattern } from './meshPattern.ts';
import { fixedNodes, meshBounds, meshControls } from './meshRoles.ts';

/** The mesh size is a mean over about this many cells. */
const SIZE_SAMPLES = 2000;

/** Lagrange elements on a mesh. */
export class MeshModel implements SpaceModel {
  readonly steps = steadySteps();
  readonly space: SpaceModel = this;
  readonly components: number;
  readonly magnitudes: Magnitudes;
  readonly scales: Scales;
  /** On a box of Q1 cells, numbered as one. */
  readonly cheapMassInverse: boolean;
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
  readonly stateBounds?: Limits;
  readonly warnings: string[];
  /** At the first time step. */
  readonly target: Float64Array;
  /** The cells or facets that the control acts on. */
  readonly controlled: Block[];
  readonly observedCells: Block[];
  readonly coefficients: Coefficients;
  private readonly pattern: MeshPattern;
  /** As `floatingPart` has it, if any part floats. */
  private readonly parts?: Int32Array;
  private readonly solvers: MeshSolvers;
  private readonly analyses = new Map<boolean, Analysis>();
  private eliminated?: ReturnType<Model['elimination']>;
  private prolongations?: SparseRows[];

  constructor(
    readonly problem: Problem,
    base: Mesh,
  ) {
    this.hierarchy = buildHierarchy(base, problem.mesh);
    const mesh = (this.mesh = this.hierarchy.meshes.at(-1)!);
    this.dimension = dimensionOf(mesh);
    const [traits, t] = [traitsOf(problem), firstTime(problem)];
    this.components = traits.elastic ? 2 : 1;
    this.nodeCount = this.condensedCount = (this.components * mesh.points.length) / 3;
    this.cheapMassInverse =
      mesh.box !== undefined &&
      mesh.blocks[0].size === 2 ** this.dimension &&
      !traits.elastic &&
      !traits.lumped;
    this.massSpectrum = massSpectrum(mesh.blocks);
    let [total, count] = [0, 0];
    forEachSide(
      mesh,
      (_a, _b, length) => {
        total += length;
        count++;
      },
      Math.ceil(cellCount(mesh.blocks) / SIZE_SAMPLES),
    );
    this.meshSize = total / count / (problem.mesh?.degree ?? 1);

    this.coefficients = meshCoefficients(mesh, problem.equation, t);
    this.magnitudes = meshMagnitudes(base, mesh, this.coefficients);
    this.scales = scalesOf(this);
    this.target = this.targetAt(t);
    this.observedCells = cellsInRegion(mesh, problem.observation, 'observation');
    this.fixed = fixedNodes(this, problem, t);
    const { blocks, places } = meshControls(this, problem.control, this.fixed);
    this.controlled = blocks;
    this.controls = { ...places, ...meshBounds(this, problem.control, places, t) };
    if (traits.stateBounded) this.stateBounds = this.stateBoundsAt(t);
    this.pattern = new MeshPattern(this);
    const isDirichlet = maskOf(this.nodeCount, this.fixed.nodes);
    if (problem.control.kind === 'dirichlet')
      for (const node of places.nodes) isDirichlet[node] = 1;
    this.solvers = {
      isDirichlet,
      analysis: (symmetric) => this.analysis(symmetric),
      prolongations: () => this.coarsenings(),
    };
    // Refinement keeps the first points and the pieces, so the given mesh tells.
    if (traits.elastic && !(base.box && isDirichlet.includes(1))) checkHeld(base, isDirichlet);
    if (!traits.elastic && !traits.unsteady) this.parts = this.findFloatingParts();
    this.traits = { ...traits, floating: this.parts !== undefined };

    this.warnings = [...(base.notes ?? [])];
    const locking =
      traits.elastic && problem.mesh?.degree !== 2 && lockingWarning(this.coefficients);
    if (locking) this.warnings.push(locking);
    const peclet = this.traits.advection
      ? pecletNumber(mesh, this.coefficients, problem.mesh?.degree ?? 1)
      : 0;
    if (peclet > 1) {
      this.warnings.push(
        `The mesh Péclet number is ${Number(peclet.toPrecision(3))}, above 1, so the state may oscillate. Refine the mesh.`,
      );
    }
  }

  targetAt(t: number): Float64Array {
    return nodalData(this, this.problem.target, 'target', t);
  }

  fixedAt(t: number): Float64Array {
    return fixedNodes(this, this.problem, t).values;
  }

  boundsOf(control: Control, t = firstTime(this.problem)): Limits {
    return meshBounds(this, control, this.controls, t);
  }

  stateBoundsAt(t: number): Limits {
    return meshBounds(
      this,
      this.problem.stateBounds!,
      { nodes: identity(this.nodeCount) },
      t,
      'stateBounds',
    );
  }

  floatingPart(node: number): number {
    return this.parts?.[node] ?? -1;
  }

  bytes(task: Parameters<SpaceModel['bytes']>[0], inner: InnerSolver = 'exact'): number {
    const { nodeCount, traits, controls } = this;
    const { entries } = this.pattern;
    if (task === 'condense') return 0;
    if (task === 'stepMatrix') return 8 * entries + 4 * nodeCount;
    if (task === 'massInverse' && this.cheapMassInverse) return boxMassBytes(this.mesh.box!);
    if (task === 'target') return 8 * nodeCount;
    if (task === 'assemble') {
      const masses =
        (traits.partlyObserved ? 2 : 1) * (traits.lumped ? 16 * nodeCount : 8 * entries);
      const control = traits.controlsEveryNode
        ? 0
        : controlMatrixBytes(controls, this.pattern.entriesInRows(controls.nodes));
      const stencils = this.mesh.box ? 2 * stencilBytes(this.mesh.box) : 0;
      return (
        SparseMatrix.bytes(nodeCount, entries) + masses + control + stencils + 8 * 7 * nodeCount
      );
    }
    const symmetric = task === 'massInverse' || !traits.advection;
    return (
      8 * entries +
      (inner === 'exact'
        ? exactInverseBytes(this.analysis(symmetric))
        : multigridBytes(nodeCount, entries, inner === 'gmg' && traits.box))
    );
  }

  elimination(): ReturnType<Model['elimination']> {
    if (this.eliminated) return this.eliminated;
    const { components, mesh } = this;
    const ofPoints = withoutDiagonal(this.pattern.ofPoints());
    const order = nodesOfPoints(nestedDissectionOrder(ofPoints, mesh.points), components);
    const pattern = components === 1 ? ofPoints : withoutDiagonal(this.pattern.ofNodes());
    return (this.eliminated = { pattern, order });
  }

  assemble(workspace: Workspace): SpaceMatrices {
    return meshMatrices(workspace, this, this.pattern, this.solvers);
  }

  describeNode(node: number): string {
    return placeOf(this.mesh, Math.floor(node / this.components));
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
    ].map((P) => onEachComponent(P, this.components)));
  }

  private findFloatingParts(): Int32Array | undefined {
    const { variable } = this.coefficients;
    if (!variable && reactionAt(this.coefficients, 0) !== 0) return undefined;
    // A box is in one piece.
    if (this.hierarchy.meshes[0].box && this.solvers.isDirichlet.includes(1)) return undefined;
    const root = componentsOf(this.pattern.ofPoints());
    const [anchored, steered] = [new Uint8Array(root.length), new Uint8Array(root.length)];
    this.solvers.isDirichlet.forEach((fixed, node) => (anchored[root[node]] ||= fixed));
    for (const { size, nodes } of this.mesh.blocks) {
      const samples = this.coefficients.ofCells[size];
      for (let k = 0; k < nodes.length; k++)
        if (reactionAt(this.coefficients, samples[k]) !== 0) anchored[root[nodes[k]]] = 1;
    }
    if (root.every((part) => anchored[part])) return undefined;
    for (const node of this.controls.nodes) steered[root[node]] = 1;
    const loose = root.find((part) => !anchored[part] && !steered[part]);
    if (loose !== undefined)
      throw unanchored(`the part of the mesh around ${this.describeNode(loose)}`, 'boundary');
    return root.map((part) => (anchored[part] ? -1 : part));
  }
}
