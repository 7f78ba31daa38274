import { dimensionOf, SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import {
  firstTime,
  hasCheapMassInverse,
  isSymmetric,
  termOf,
  type Bound,
  type Formulation,
  type Located,
  type Site,
} from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { multigridBytes } from '../../linalg/multigrid/multigrid.ts';
import { maskOf } from '../../linalg/operator.ts';
import { componentsOf } from '../../linalg/pattern.ts';
import { exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { identity } from '../../linalg/unionFind.ts';
import { FORMS, isConstant, type Load } from '../../physics/term.ts';
import type { Formula } from '../../problem/formula.ts';
import { actuatorLimits, actuatorPlaces, idleActuators, steeredNodes } from '../actuators.ts';
import { pecletWarnings, unanchored } from '../checks.ts';
import { controlMatrixBytes } from '../controlMatrices.ts';
import type {
  ControlPlaces,
  Discretiser,
  Elimination,
  Flow,
  Limits,
  NodeValues,
} from '../discretiser.ts';
import type { InnerSolver, SpaceMatrices } from '../matrices.ts';
import type { CellPatch, Patch, Spot } from '../patch.ts';
import { piecesOf, pieceWarnings } from '../pieces.ts';
import { magnitudesOf, type Magnitudes, type Probe } from '../scales.ts';
import { singularParts } from '../singularParts.ts';
import { boxMassBytes } from './boxMass.ts';
import { stencilBytes } from './boxMatrix.ts';
import { sampleTerms, valueAtNode, type SampledTerm } from './coefficients.ts';
import { cellsInRegion, placeOf, type Field } from './data.ts';
import { checkHeld, checkPlane, lockingWarning } from './elasticity.ts';
import { massSpectrum } from './element.ts';
import { MeshGrid } from './meshGrid.ts';
import { meshMatrices } from './meshMatrices.ts';
import { meshPatch } from './meshPatches.ts';
import { fixedNodes, meshControls, meshLimits, namedFacets, placedTerms } from './meshRoles.ts';
import { meshSpots } from './meshSpots.ts';
import { pecletNumber } from './peclet.ts';
import { simplexBytes } from './simplices.ts';

/** Lagrange elements on a mesh. */
export class MeshDiscretiser implements Discretiser, Field {
  readonly formulation: Formulation;
  readonly domain: Formulation['domain'];
  readonly grid: MeshGrid;
  readonly mesh: Mesh;
  readonly components: number;
  readonly dimension: number;
  nodeCount: number;
  readonly fieldNodes: number;
  flow?: Flow;
  readonly meshSize: number;
  readonly massSpectrum: [number, number];
  readonly magnitudes: Magnitudes;
  readonly controls: ControlPlaces;
  readonly controlCodimension: number;
  readonly pieces: number;
  readonly isHeldByLaw: boolean;
  readonly singularPart?: (node: number) => number;
  footprint: Discretiser['footprint'];
  readonly warnings: string[];
  /** At the first time step. */
  readonly terms: SampledTerm[];
  readonly capacity?: SampledTerm[];
  /** The cells or facets that the control acts on. */
  readonly controlled: Block[];
  readonly observedCells: Block[];
  protected readonly isDirichlet: Uint8Array;

  constructor(formulation: Formulation, base: Mesh, earlier?: MeshDiscretiser) {
    const { problem, physics, time } = formulation;
    const t = firstTime(formulation);
    this.components = physics.components;
    this.domain = base.lineage
      ? { kind: 'mesh', tensorGrid: false, hasCoarser: this.components === 1 }
      : formulation.domain;
    this.formulation = { ...formulation, domain: this.domain };
    this.grid = earlier?.grid ?? new MeshGrid(base, problem.mesh, this.components);
    const mesh = (this.mesh = this.grid.mesh);
    this.dimension = dimensionOf(mesh);
    this.nodeCount = this.fieldNodes = (this.components * mesh.points.length) / 3;
    this.meshSize = this.grid.meshSize;
    this.massSpectrum = massSpectrum(mesh.blocks);

    const elastic = termOf(formulation, FORMS.strain);
    if (elastic) checkPlane(mesh);
    const probes: Probe[] = [];
    const capacityProbes: Probe[] = [];
    this.terms = sampleTerms(mesh, formulation.terms, t, probes);
    this.capacity = time?.capacity && sampleTerms(mesh, [time.capacity], t, capacityProbes);
    this.magnitudes = magnitudesOf(this.grid.extent, probes, capacityProbes);

    this.observedCells = cellsInRegion(mesh, formulation.observation.region);
    const fixed = this.fixedNodes(formulation.fixed, t).nodes;
    const { blocks, places } = formulation.control.actuators
      ? { blocks: [], places: actuatorPlaces(this, formulation) }
      : meshControls(this, formulation, fixed);
    this.controlled = blocks;
    this.controls = places;
    this.controlCodimension = this.dimension - SHAPES[blocks[0]?.shape ?? 'point'].dimension;
    this.pieces = base.box ? 1 : piecesOf(base).firsts.length;
    this.isDirichlet = maskOf(this.nodeCount, fixed);
    if (formulation.control.kind === 'dirichlet')
      for (const node of places.nodes) this.isDirichlet[node] = 1;

    // A box is in one piece. Refinement keeps the first points and the pieces, so the given mesh tells.
    const isHeldBox = base.box && this.isDirichlet.includes(1);
    if (elastic && !isHeldBox) checkHeld(base, this.anchoredNodes());
    const mayBeSingular = this.components === 1 && !time && !isHeldBox;
    const isNonlinear = formulation.nonlinear.length > 0;
    if (mayBeSingular && !isNonlinear) this.singularPart = this.findSingularParts();
    this.isHeldByLaw = mayBeSingular && isNonlinear && !this.anchoredNodes().includes(1);
    this.footprint = this.measure();

    const locking =
      problem.mesh?.degree === 2
        ? []
        : this.terms
            .filter(({ form }) => form === 'strain')
            .flatMap((term) => lockingWarning(term) ?? []);
    this.warnings = [
      ...(base.notes ?? []),
      ...this.pieceWarnings(),
      ...idleActuators(places, this.isDirichlet),
      ...locking.slice(0, 1),
      ...(formulation.stabilised || problem.mesh?.accuracy
        ? []
        : pecletWarnings(pecletNumber(mesh, this.terms))),
    ];
  }

  fixedNodes(fixed: Load[], t: number): NodeValues {
    return fixedNodes(this, fixed, t);
  }

  controlLimits(bounds: Bound[], t: number): Limits {
    if (this.controls.actuators) return actuatorLimits(bounds, this.controls.nodes.length, t);
    return meshLimits(this, bounds, { blocks: this.controlled, places: this.controls }, t);
  }

  stateLimits(bounds: Bound, t: number): Limits {
    const everywhere = { blocks: this.mesh.blocks, places: { nodes: identity(this.nodeCount) } };
    return meshLimits(this, [bounds], everywhere, t, 'stateBounds');
  }

  fillsIn(): boolean {
    return false;
  }

  elimination(): Elimination {
    return this.grid.elimination();
  }

  assemble(workspace: Workspace): SpaceMatrices {
    const { grid, isDirichlet } = this;
    return meshMatrices(workspace, this, {
      isDirichlet,
      analysis: (symmetric) => grid.analysis(symmetric),
      prolongations: () => grid.prolongations(),
    });
  }

  describeNode(node: number): string {
    return placeOf(this.mesh, Math.floor(node / this.components));
  }

  patches({ region, boundary }: Site): Patch[] {
    return boundary ? this.patchesOf(namedFacets(this.mesh, boundary)) : this.cells(region);
  }

  cells(region?: Formula): CellPatch[] {
    return this.patchesOf(cellsInRegion(this.mesh, region));
  }

  patchesOfTerms(terms: Load[]): Patch[][] {
    return placedTerms(this.mesh, terms).map(({ blocks }) => this.patchesOf(blocks));
  }

  locate(points: Located[]): Spot[] {
    return meshSpots(this.mesh, points);
  }

  private patchesOf(blocks: Block[]): CellPatch[] {
    return blocks.map((cells) => meshPatch(this.mesh, cells, this.formulation.lumped));
  }

  private pieceWarnings(): string[] {
    if (this.pieces === 1) return [];
    const { mesh, components, controls } = this;
    const controlled = steeredNodes(controls).map((node) => Math.floor(node / components));
    return pieceWarnings(
      piecesOf(mesh),
      controlled,
      (point) => `the point ${placeOf(mesh, point)}`,
    );
  }

  private measure(): Discretiser['footprint'] {
    const { nodeCount, formulation, controls, grid, mesh } = this;
    const { entries } = grid.pattern;
    const inverse = (symmetric: boolean, inner: InnerSolver = 'exact'): number =>
      8 * entries +
      (inner === 'exact'
        ? exactInverseBytes(grid.analysis(symmetric))
        : multigridBytes(nodeCount, entries, inner === 'gmg' && formulation.domain.kind === 'box'));
    const masses =
      (formulation.observation.region ? 2 : 1) *
      (formulation.lumped ? 16 * nodeCount : 8 * entries);
    const capacity = this.capacity ? 8 * entries + 4 * nodeCount : 0;
    const control = formulation.control.everyNode
      ? 0
      : controlMatrixBytes(controls, grid.pattern.entriesInRows(controls.nodes));
    const stencils = mesh.box ? 2 * stencilBytes(mesh.box) : 0;
    const ofOperator = (inner?: InnerSolver): number => inverse(isSymmetric(formulation), inner);
    return {
      assembly:
        SparseMatrix.bytes(nodeCount, entries) +
        masses +
        capacity +
        control +
        stencils +
        simplexBytes(mesh) +
        8 * 7 * nodeCount,
      keptRows: nodeCount,
      stepMatrix: 8 * entries + 4 * nodeCount,
      target: 8 * nodeCount,
      massInverse: () =>
        hasCheapMassInverse(formulation) ? boxMassBytes(mesh.box!) : inverse(true),
      inverse: ofOperator,
      shiftedInverse: ofOperator,
    };
  }

  /** The nodes that are fixed, or that a reaction or a Robin condition ties down. */
  protected anchoredNodes(): Uint8Array {
    const anchored = this.isDirichlet.slice();
    for (const term of this.terms.filter(({ form }) => form === 'mass')) {
      const { nodes } = term.cells;
      for (let k = 0; k < nodes.length; k++)
        if (valueAtNode(term, 0, k) !== 0) anchored[this.components * nodes[k]] = 1;
    }
    return anchored;
  }

  private findSingularParts(): Discretiser['singularPart'] {
    const reaction = termOf(this.formulation, FORMS.mass);
    if (reaction && isConstant(reaction)) return undefined;
    if (this.pieces === 1 && this.isDirichlet.includes(1)) return undefined;
    const parts = singularParts(
      componentsOf(this.grid.pattern.ofPoints()),
      this.anchoredNodes(),
      steeredNodes(this.controls),
      (root) => unanchored(`the part of the mesh around ${this.describeNode(root)}`, 'boundary'),
    );
    return parts && ((node) => parts[node]);
  }
}
