import { WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import { firstTime, type Bound, type Formulation } from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { concatenate } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { patternWhere, withoutDiagonal } from '../../linalg/pattern.ts';
import { analyse, type Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { absoluteRowSums, multiplied, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Load } from '../../physics/term.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Discretiser, Elimination, Flow, Limits, NodeValues } from '../discretiser.ts';
import type { SpaceMatrices } from '../matrices.ts';
import { valueAtNode } from '../mesh/coefficients.ts';
import { placeOf } from '../mesh/data.ts';
import { MeshDiscretiser } from '../mesh/meshDiscretiser.ts';
import { meshLimits } from '../mesh/meshRoles.ts';
import { piecesOf } from '../pieces.ts';
import { flowMatrices } from './flowMatrices.ts';
import { checkNetFlux } from './netFlux.ts';
import { TaylorHood } from './taylorHood.ts';

/** Stokes flow on triangles. The velocity is a field like any other, and the pressure's nodes follow its own. */
export class FlowDiscretiser extends MeshDiscretiser {
  declare flow: Flow;
  private readonly elements: TaylorHood;
  /** The pressure is counted in this unit, which makes it about as large as the velocity. */
  private readonly scale: number;
  /** The pressures that are fixed at zero. It is not yet set while the velocity's roles are found. */
  private readonly pinned?: Int32Array;
  private readonly pieceAt: Int32Array;
  private eliminated?: Elimination;
  private readonly analyses = new Map<string, Analysis>();

  constructor(formulation: Formulation, base: Mesh, earlier?: MeshDiscretiser) {
    if (base.space !== 2 || base.blocks.some(({ shape }) => shape !== 'triangle'))
      throw new ProblemError(
        'equation.kind',
        'Stokes flow needs a mesh of triangles in the plane.',
      );
    super(formulation, base, earlier);
    const { corners, first } = (this.elements = new TaylorHood(this.grid));
    const { length, diffusion, capacity } = this.magnitudes;
    this.scale = Math.max(
      diffusion / length,
      (capacity * length) / (formulation.time?.end ?? Infinity),
    );
    this.nodeCount = first + corners;
    this.pieceAt = piecesOf(this.mesh).root;
    if (!formulation.time) this.checkAnchored();

    // Where the velocity is known all round, the pressure is known only up to a constant.
    const fixed = maskOf(first, super.fixedNodes(formulation.fixed, firstTime(formulation)).nodes);
    const [open, steered] = [this.isDirichlet, fixed].map((isHeld) =>
      this.piecesWithFreeSide(isHeld),
    );
    const gauges = this.pieceAt
      .slice(0, corners)
      .map((piece) => (open.has(piece) ? -1 : first + piece));
    const distinct = [...new Set(gauges)].filter((node) => node >= 0);
    this.pinned = Int32Array.from(distinct.filter((node) => !steered.has(node - first)));
    this.flow = {
      gauges,
      floating: distinct.filter((node) => steered.has(node - first)),
      pressureMatrix: (which) => this.pressureMatrix(which),
      analysisOf: (part) => this.analysis(part),
      prolongations: () => this.prolongations(),
      pressureOf: (state) => this.pressureOf(state),
    };
    this.footprint = this.widened(this.footprint);
  }

  override fixedNodes(fixed: Load[], t: number): NodeValues {
    const own = super.fixedNodes(fixed, t);
    const { pinned, pieceAt, fieldNodes, warnings } = this;
    if (!pinned?.length) return own;
    const warning = checkNetFlux(this.mesh, own, (point) =>
      pinned.includes(fieldNodes + pieceAt[point]) ? pieceAt[point] : -1,
    );
    if (warning && !warnings.some((other) => other.startsWith(warning.slice(0, 20))))
      warnings.push(warning);
    return {
      nodes: concatenate(Int32Array, [own.nodes, pinned]),
      values: concatenate(Float64Array, [own.values, new Float64Array(pinned.length)]),
    };
  }

  override stateLimits(bounds: Bound, t: number): Limits {
    const everywhere = { blocks: this.mesh.blocks, places: { nodes: identity(this.fieldNodes) } };
    const { lower, upper } = meshLimits(this, [bounds], everywhere, t, 'stateBounds');
    const lengthened = (limits: Float64Array, none: number): Float64Array =>
      concatenate(Float64Array, [limits, new Float64Array(this.elements.corners).fill(none)]);
    return { lower: lengthened(lower, -Infinity), upper: lengthened(upper, Infinity) };
  }

  override elimination(): Elimination {
    const { elements, isDirichlet, flow } = this;
    return (this.eliminated ??= {
      pattern: withoutDiagonal(elements.pattern),
      order: elements.order(isDirichlet, flow.floating),
    });
  }

  override assemble(workspace: Workspace): SpaceMatrices {
    const isDirichlet = maskOf(this.nodeCount, this.pinned!);
    isDirichlet.set(this.isDirichlet);
    const solvers = {
      isDirichlet,
      analysis: () => this.analysis('whole'),
      prolongations: () => [],
    };
    return flowMatrices(workspace, super.assemble(workspace), this.elements, this.scale, solvers);
  }

  override describeNode(node: number): string {
    return super.describeNode(node < this.fieldNodes ? node : 2 * (node - this.fieldNodes));
  }

  private checkAnchored(): void {
    const anchored = this.anchoredNodes();
    const held = new Set(this.pieceAt.filter((_, point) => anchored[2 * point]));
    const loose = this.pieceAt.find((piece) => !held.has(piece));
    if (loose !== undefined)
      throw new ProblemError(
        'boundary',
        `nothing holds the fluid around ${placeOf(this.mesh, loose)}, so it may drift at any speed. Make one of its boundaries a wall, with "dirichlet": 0.`,
      );
  }

  private piecesWithFreeSide(isHeld: Uint8Array): Set<number> {
    const { nodes } = this.mesh.boundaries.get(WHOLE_BOUNDARY)!;
    return new Set(nodes.filter((point) => !isHeld[2 * point]).map((point) => this.pieceAt[point]));
  }

  private analysis(part: 'whole' | 'velocity' | 'pressure'): Analysis {
    if (!this.analyses.has(part)) {
      const { pattern, order } = this.elimination();
      const { fieldNodes } = this;
      const isKept = (i: number, j: number): boolean =>
        part === 'pressure'
          ? i >= fieldNodes && j >= fieldNodes
          : i < fieldNodes && j < fieldNodes && (i & 1) === (j & 1);
      // Each component is eliminated as a whole, so that its supernodes stay together.
      const apart = (): Int32Array =>
        concatenate(
          Int32Array,
          [0, 1].map((c) => order.filter((node) => (node & 1) === c)),
        );
      this.analyses.set(
        part,
        part === 'whole'
          ? { ...analyse(pattern, order), isIndefinite: true }
          : analyse(patternWhere(pattern, isKept), part === 'velocity' ? apart() : order),
      );
    }
    return this.analyses.get(part)!;
  }

  private prolongations(): SparseRows[] {
    const [finest, ...others] = this.grid.prolongations();
    const start = new Int32Array(this.nodeCount + 1).fill(finest.index.length);
    start.set(finest.start);
    return [{ ...finest, rows: this.nodeCount, start }, ...others];
  }

  private pressureMatrix(which: 'mass' | 'laplacian'): SparseRows {
    const {
      elements,
      scale,
      terms: [viscosity],
    } = this;
    if (which === 'mass') {
      const atMidpoints = (cell: number): number =>
        [3, 4, 5].reduce((sum, k) => sum + valueAtNode(viscosity, 0, 6 * cell + k), 0) / 3;
      return elements.pressureMatrix('mass', (cell) => scale ** 2 / atMidpoints(cell));
    }
    // Where fluid may leave, the pressure is as good as given. A doubled diagonal says so.
    const laplacian = elements.pressureMatrix('stiffness', () => scale ** 2);
    const { start, index, values } = laplacian;
    const { nodes } = this.mesh.boundaries.get(WHOLE_BOUNDARY)!;
    const open = nodes.filter((_, k) => k % 3 < 2 && !this.isDirichlet[2 * nodes[k - (k % 3) + 2]]);
    for (const point of new Set(open))
      values[index.indexOf(elements.first + point, start[elements.first + point])] *= 2;
    return laplacian;
  }

  private pressureOf(state: Float64Array): Float64Array {
    const { elements, flow, scale } = this;
    const pressure = state.slice(elements.first, this.nodeCount);
    if (flow.gauges.some((gauge) => gauge >= 0)) {
      const areas = absoluteRowSums(elements.pressureMatrix('mass', () => 1)).subarray(
        elements.first,
      );
      const [sums, totals] = [0, 1].map(() => new Float64Array(elements.corners));
      pressure.forEach((value, corner) => {
        sums[this.pieceAt[corner]] += areas[corner] * value;
        totals[this.pieceAt[corner]] += areas[corner];
      });
      flow.gauges.forEach(
        (gauge, corner) =>
          gauge >= 0 &&
          (pressure[corner] -= sums[this.pieceAt[corner]] / totals[this.pieceAt[corner]]),
      );
    }
    return multiplied(this.grid.hierarchy.prolongations.at(-1)!, pressure).map(
      (value) => scale * value,
    );
  }

  private widened(velocity: Discretiser['footprint']): Discretiser['footprint'] {
    const { nodeCount } = this;
    const entries = this.elements.pattern.neighbours.length;
    const inverse = (): number => 8 * entries + exactInverseBytes(this.analysis('whole'));
    return {
      ...velocity,
      assembly: velocity.assembly + SparseMatrix.bytes(nodeCount, entries) + 24 * nodeCount,
      keptRows: nodeCount,
      stepMatrix: velocity.stepMatrix + 8 * entries,
      inverse,
      shiftedInverse: inverse,
    };
  }
}
