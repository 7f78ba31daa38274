// A steady problem with controls at vertices, on exact elements. With the target d linear on an interval,
//   y − d = (y₀ − d₀) ψ₀ + (y₁ − d₁) ψ₁ + ρ,
// where the bubble ρ is zero at both ends and has the source f − b d′ − c d. So the misfit is that of the nodal
// values in the ψ's mass matrix, and a part that is linear in them.
import { isSymmetric, type Formulation } from '../../formulation/formulation.ts';
import { FORMS, type Form } from '../../physics/term.ts';
import type { Equations, Residuals } from '../matrices.ts';
import { condense } from './condense.ts';
import { EdgeData } from './edgeData.ts';
import type { EdgeField, EdgeMatrix } from './edgeMatrix.ts';
import { addFluxes, edgeResidual } from './edgeResidual.ts';
import { checkRange } from './elements.ts';
import { ExactElements, type ExactElement } from './exactElement.ts';
import type { GraphDiscretiser } from './graphDiscretiser.ts';
import { regionOf } from './intervalControls.ts';
import { nodeOnEdge, widthAt } from './mesh.ts';

function addMass({ coupling, rowSum }: EdgeMatrix, at: number, { gram }: ExactElement): void {
  coupling[at] = -gram[1];
  rowSum[at] += gram[0] + gram[1];
  rowSum[at + 1] = gram[4] + gram[5];
}

function addOperator(
  { coupling, rowSum, drift }: EdgeMatrix,
  at: number,
  { forward, backward, loads }: ExactElement,
  c: number,
): void {
  coupling[at] = (forward + backward) / 2;
  if (drift) drift[at] = (backward - forward) / 2;
  rowSum[at] += c * (loads[0] + loads[1]);
  rowSum[at + 1] = c * (loads[2] + loads[3]);
}

export class ExactEdges {
  /** Without the terms at vertices. */
  readonly stiffness: EdgeMatrix;
  readonly mass: EdgeMatrix;
  readonly observed: EdgeMatrix;
  readonly load: Float64Array;
  /** The squared misfit is the nodal values' one, plus 2 bubbleLoad' y + bubbleCost. */
  private readonly bubbleLoad: Float64Array;
  private bubbleCost = 0;
  private readonly target: EdgeField;
  private posed: Formulation;

  constructor(
    private readonly space: GraphDiscretiser,
    newMatrix: (symmetric?: boolean) => EdgeMatrix,
  ) {
    this.posed = space.formulation;
    this.stiffness = newMatrix(isSymmetric(this.posed));
    this.mass = newMatrix();
    this.observed = this.posed.observation.region ? newMatrix() : this.mass;
    const { grid, starts, coupling } = this.mass;
    this.load = grid.workspace.vector(space.nodeCount);
    this.bubbleLoad = grid.workspace.vector(space.nodeCount);
    this.target = { starts, values: grid.workspace.vector(coupling.length) };
    this.integrate(true);
  }

  equations(): Equations {
    const { stiffness, observed, target, load, bubbleLoad } = this;
    const { workspace } = stiffness.grid;
    const residuals: Residuals = {
      stateResidual(state, out) {
        workspace.assign(out, load);
        if (state) stiffness.multiplyAdd(state, out, -1);
        return 0;
      },
      adjointResidual(state, adjoint, out) {
        edgeResidual(observed, target, state, stiffness, adjoint, out);
        if (adjoint) stiffness.addDrift(adjoint, out, -1, true);
        workspace.axpy(-1, bubbleLoad, out);
        return 0;
      },
    };
    return {
      ...residuals,
      setData: (formulation) => {
        if (formulation.problem === this.posed.problem) return;
        this.posed = formulation;
        this.integrate(false);
      },
      misfit: (state) =>
        Math.sqrt(
          Math.max(
            0,
            observed.distance(state, target) ** 2 +
              2 * workspace.dot(bubbleLoad, state) +
              this.bubbleCost,
          ),
        ),
      condense: (scratch, moreScratch) =>
        condense(observed, stiffness, residuals, scratch, moreScratch),
    };
  }

  /** Each edge's elements. Neighbours in the list with equal coefficients share them. */
  private elementsByEdge(): (e: number) => ExactElements {
    const { terms, mesh } = this.space;
    const reader = (form: Form): ((e: number) => number) => {
      const data = terms.find(({ term }) => term.form === form)?.data;
      return (e) => {
        if (!data) return 0;
        data.sampleEnds(e, 0);
        checkRange(mesh.graph, data, e, 1);
        return data.starts[0];
      };
    };
    const [diffusion, advection, reaction] = [FORMS.gradient, FORMS.transport, FORMS.mass].map(
      reader,
    );
    let last: ExactElements | undefined;
    return (e) => {
      const a = diffusion(e);
      const b = advection(e);
      const c = reaction(e);
      if (last?.a !== a || last.b !== b || last.c !== c) last = new ExactElements(a, b, c);
      return last;
    };
  }

  /** Writes the loads, and the matrices too if asked: the elements are not kept. */
  private integrate(withMatrices: boolean): void {
    const { stiffness, mass, observed, load, bubbleLoad } = this;
    const { loads, observation } = this.posed;
    const { mesh, roles } = this.space;
    const source = new EdgeData(mesh, loads[0].coefficients[0]);
    const wanted = new EdgeData(mesh, observation.target[0]);
    const isObserved = regionOf(mesh, observation.region);
    const elementsOf = this.elementsByEdge();
    const f = new Float64Array(mesh.mostIntervals + 1);
    const d = this.target.values;
    let cost = 0;
    load.fill(0);
    bubbleLoad.fill(0);
    for (let e = 0; e < mesh.intervals.length; e++) {
      const elements = elementsOf(e);
      const { b, c } = elements;
      const slack = 4 * Number.EPSILON * mesh.graph.length[e];
      source.sample(e, f, 0, 0);
      wanted.sample(e, d, mass.starts[e], 0);
      for (let i = 0, at = mass.starts[e]; i < mesh.intervals[e]; i++, at++) {
        const width = widthAt(mesh, e, i);
        const element = elements.of(width, Math.min(slack, width / 1024));
        const { loads: L, gram: G } = element;
        const left = nodeOnEdge(mesh, e, i);
        const right = nodeOnEdge(mesh, e, i + 1);
        load[left] += L[0] * f[i] + L[1] * f[i + 1];
        load[right] += L[2] * f[i] + L[3] * f[i + 1];
        if (withMatrices) {
          addOperator(stiffness, at, element, c);
          addMass(mass, at, element);
        }
        if (!isObserved(e, i)) continue;
        if (withMatrices && observed !== mass) addMass(observed, at, element);
        const carried = (b * (d[at + 1] - d[at])) / width;
        const r0 = f[i] - carried - c * d[at];
        const r1 = f[i + 1] - carried - c * d[at + 1];
        const onLeft = G[2] * r0 + G[3] * r1;
        const onRight = G[6] * r0 + G[7] * r1;
        bubbleLoad[left] += onLeft;
        bubbleLoad[right] += onRight;
        cost +=
          r0 * (G[10] * r0 + 2 * G[11] * r1) +
          G[15] * r1 * r1 -
          2 * (onLeft * d[at] + onRight * d[at + 1]);
      }
    }
    this.bubbleCost = cost;
    addFluxes(roles.valuesAt(loads, 0), load);
  }
}
