// A whole preconditioner from its blocks.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { stepOf } from '../../discretise/time/steps.ts';
import {
  hasActiveSets,
  isWhollyObserved,
  type Formulation,
} from '../../formulation/formulation.ts';
import {
  lowerHalf,
  maskOf,
  placesWhere,
  scatter,
  zeroAt,
  type EntryVisitor,
  type Operator,
} from '../../linalg/operator.ts';
import { Breakdown } from '../breakdown.ts';
import { ControlToState } from '../controlToState.ts';
import { planFactor } from '../methods/direct.ts';
import { arrange, blockDiagonalCost } from '../preconditioners/arrangements.ts';
import type { PlannedBlock } from '../preconditioners/preconditioner.ts';
import { firstOf, regular, unless, without } from '../refusals.ts';
import { isListed, transposeOf, type Expression } from './algebra.ts';
import { needsOf, planBlock, planInterpreter } from './blocks.ts';
import type { Program } from './check.ts';
import { NeedsFinder } from './needs.ts';
import { ExpressionFault } from './syntax.ts';

/** PRESB needs the control's term of the Schur complement to be a multiple of M. */
export const presbRefusal = firstOf(
  unless(
    ({ control }) => !control.everyNode,
    'is for a nodal distributed control on the whole domain',
  ),
  unless(
    (formulation) => hasActiveSets(formulation) || formulation.stateBounds,
    'takes no bounds or sparsity',
  ),
  unless(
    (formulation) => !isWhollyObserved(formulation),
    'needs the whole domain observed, at every time step',
  ),
  without('observations', 'nonlinear', 'smoothness'),
);

/** Throws if the program cannot be carried out. */
export function checkForm({ form, blocks, text }: Program, formulation: Formulation): void {
  const isFactored = form === 'constraint' && blocks[0];
  const refusal =
    form === 'presb'
      ? presbRefusal(formulation)
      : form === 'constraint' && !isFactored && regular(formulation);
  if (form === 'eliminated' && formulation.control.kind === 'dirichlet')
    throw new ExpressionFault(text.result.span, 'a Dirichlet control cannot be eliminated');
  if (refusal) throw new ExpressionFault(text.result.span, `this form ${refusal}`);
  for (const block of blocks) {
    if (block && isFactored && !isListed(block, formulation))
      throw new ExpressionFault(
        block.span,
        'unless the state’s block is 0, P is factored whole, so its blocks may hold only mass matrices and diagonals',
      );
    if (block) needsOf(block, formulation, isFactored ? 'toList' : 'toSolve');
  }
}

export function planProgram(
  { form, blocks }: Program,
  discrete: DiscreteProblem,
  isOwn: boolean,
): PlannedBlock {
  if (form === 'constraint' && blocks[0])
    return factoredConstraint(blocks as Expression[], discrete, isOwn);
  const planned = blocks.flatMap((block) => (block ? planBlock(block, discrete, isOwn) : []));
  if (form === 'constraint') return triangularConstraint(discrete, planned[0]);
  if (form === 'eliminated') return withControlsEliminated(discrete, planned);
  if (form === 'presb') return presb(discrete, planned[0], blocks[1]!, isOwn);
  return arrange(discrete, blockDiagonalCost(discrete, planned[0], planned[1]), planned[2], form);
}

/** T' diag(A, G, S) T, where T puts u − inv(G) C' p for u. It is block diagonal for the system that is left without the controls. */
function withControlsEliminated(discrete: DiscreteProblem, blocks: PlannedBlock[]): PlannedBlock {
  return {
    bytes: blocks.reduce(
      (sum, { bytes }) => sum + bytes,
      8 * (discrete.nodeCount + discrete.controls.nodes.length) + 128,
    ),
    build(system) {
      const { workspace, nodeCount } = system;
      const coupling = system.matrices.coupling!;
      const makers = blocks.map(({ build }) => build(system));
      const load = workspace.vector(nodeCount);
      const pushed = workspace.vector(system.places.length);
      return () => {
        const [solveState, solveControls, solveAdjoint] = makers.map((make) => make().apply);
        const isActive = maskOf(system.places.length, system.free).map((isFree) => 1 - isFree);
        const active = placesWhere(isActive.length, (k) => isActive[k]);
        const apply: Operator = (r, out) => {
          const [u, p] = [system.controlsOf(out), system.split(out)[1]];
          solveState(r.subarray(0, nodeCount), out.subarray(0, nodeCount));
          solveControls(system.controlsOf(r), u);
          workspace.assign(load, system.split(r)[1]);
          coupling.transposedAdd(u, load);
          zeroAt(load, system.dirichlet);
          solveAdjoint(load, p);
          workspace.assign(pushed, system.controlsOf(r));
          coupling.multiplyAdd(p, pushed);
          zeroAt(pushed, active);
          solveControls(pushed, u);
        };
        return { apply };
      };
    },
  };
}

/** [0, 0, K'; 0, G, -C'; K, -C, 0], which takes one solve each with K', G and K. */
function triangularConstraint(discrete: DiscreteProblem, ofControls: PlannedBlock): PlannedBlock {
  const { nodeCount, controls, footprint } = discrete;
  return {
    bytes:
      ofControls.bytes +
      footprint.inverse() +
      8 * (ControlToState.VECTORS + 1) * nodeCount +
      24 * controls.nodes.length,
    build(system) {
      const { workspace, places } = system;
      const controlsFor = ofControls.build(system);
      const K = system.stiffnessInverse();
      const Z = new ControlToState(system, system.matrices, K);
      const nodal = workspace.vector(nodeCount);
      const [load, u] = [0, 1].map(() => workspace.vector(places.length));
      return () => {
        const solveControls = controlsFor().apply;
        const isFree = maskOf(places.length, system.free);
        const apply: Operator = (r, out) => {
          const y = out.subarray(0, nodeCount);
          workspace.assign(nodal, r.subarray(0, nodeCount));
          zeroAt(nodal, system.dirichlet);
          Z.applyTransposed(nodal, load, system.split(out)[1]);
          for (let k = 0; k < load.length; k++) load[k] = isFree[k] * (load[k] + r[places[k]]);
          solveControls(load, u);
          Z.apply(u, y, system.split(r)[1], false);
          scatter(u, places, out);
        };
        return { apply, stateInverse: K };
      };
    },
  };
}

/** [G, B'; B, 0], by a sparse factor. */
function factoredConstraint(
  blocks: Expression[],
  discrete: DiscreteProblem,
  isOwn: boolean,
): PlannedBlock {
  const whole = planFactor(discrete);
  const planned = blocks.map((block) =>
    planInterpreter(needsOf(block, discrete.formulation, 'toList'), discrete, isOwn),
  );
  return {
    bytes: whole.bytes + planned[0].bytes + planned[1].bytes,
    build(system) {
      const factorise = whole.build(system);
      const interpreters = planned.map(({ build }) => build(system));
      return () => {
        const listers = blocks.map((block, k) => interpreters[k]().entriesOf(block).list);
        const listCost = (visit: EntryVisitor): void => {
          const size = system.space.nodeCount;
          const count = discrete.space.controls.nodes.length;
          const isDirichlet = maskOf(system.nodeCount, system.dirichlet);
          for (let step = 0; step < discrete.steps.count; step++) {
            const places = system.places.subarray(step * count);
            listers[0](
              step,
              lowerHalf(
                (i, j, value) =>
                  isDirichlet[i] ||
                  isDirichlet[j] ||
                  visit(step * size + i, step * size + j, value),
              ),
            );
            listers[1](
              step,
              lowerHalf((k, l, value) => visit(places[k], places[l], value)),
            );
          }
        };
        try {
          return { apply: factorise(listCost) };
        } catch (error) {
          if (!(error instanceof Breakdown)) throw error;
          throw new ExpressionFault(
            [blocks[0].span[0], blocks[1].span[1]],
            'with these blocks P is singular',
          );
        }
      };
    },
  };
}

/** The system itself, but with L inv(M) L' for its Schur complement. Two solves with L invert it; see `methods/schurCg.ts`. */
function presb(
  discrete: DiscreteProblem,
  ofControls: PlannedBlock,
  shifted: Expression,
  isOwn: boolean,
): PlannedBlock {
  const [forward, backward] = [shifted, transposeOf(shifted)];
  const finder = new NeedsFinder(discrete.formulation);
  [forward, backward].forEach((block) => finder.toSolve(block));
  const planned = planInterpreter(finder, discrete, isOwn);
  const { nodeCount, steps, space } = discrete;
  return {
    bytes:
      ofControls.bytes + planned.bytes + 8 * (2 * nodeCount + discrete.controls.nodes.length) + 256,
    build(system) {
      const { workspace, matrices } = system;
      const controlsFor = ofControls.build(system);
      const interpreterFor = planned.build(system);
      const [load, t] = [0, 1].map(() => workspace.vector(nodeCount));
      const pushed = workspace.vector(system.places.length);
      return () => {
        const interpreter = interpreterFor();
        const [solve, solveTransposed] = [forward, backward].map((block) =>
          interpreter.solver(block),
        );
        const solveControls = controlsFor().apply;
        const E = steps.stateWeights.map(
          (weight, k) => steps.tau / Math.sqrt(system.beta * weight * steps.controlWeights[k]),
        );
        const addE = (x: Float64Array, out: Float64Array): void =>
          E.forEach((factor, k) =>
            workspace.axpy(factor, stepOf(x, space.nodeCount, k), stepOf(out, space.nodeCount, k)),
          );
        const apply: Operator = (r, out) => {
          const [y, u, p] = [
            out.subarray(0, nodeCount),
            system.controlsOf(out),
            system.split(out)[1],
          ];
          solveControls(system.controlsOf(r), u);
          workspace.assign(load, system.split(r)[1]);
          matrices.coupling!.transposedAdd(u, load);
          addE(r, load);
          zeroAt(load, system.dirichlet);
          solve(load, t);
          workspace.assign(load, r.subarray(0, nodeCount));
          matrices.mass.multiplyAdd(t, load, -1);
          zeroAt(load, system.dirichlet);
          solveTransposed(load, p);
          workspace.assign(y, t);
          addE(p, y);
          workspace.assign(pushed, system.controlsOf(r));
          matrices.coupling!.multiplyAdd(p, pushed);
          solveControls(pushed, u);
        };
        return { apply };
      };
    },
  };
}
