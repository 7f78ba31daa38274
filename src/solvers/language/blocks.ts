// One block of a preconditioner, from its expression.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { sharedBySteps, stepOf } from '../../discretise/time/steps.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import { SingularDenseError } from '../../linalg/denseFactor.ts';
import { maskOf, PivotError } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Applied, PlannedBlock } from '../preconditioners/preconditioner.ts';
import type { Expression } from './algebra.ts';
import { isBare, multipleOfK, planInverse, timesNumber } from './factors.ts';
import { planOnPart } from './flowFactors.ts';
import { Interpreter, type FactorMaker } from './interpreter.ts';
import { fingerprint } from './leaves.ts';
import { factorOf, NeedsFinder, type Factor, type Needs } from './needs.ts';
import type { Space } from './symbols.ts';
import { ExpressionFault } from './syntax.ts';

export function needsOf(
  block: Expression,
  formulation: Formulation,
  way: 'toSolve' | 'toList' = 'toSolve',
): Needs {
  const finder = new NeedsFinder(formulation);
  finder[way](block);
  return finder;
}

/** Its `build` gives what makes an interpreter for the present sets. */
export function planInterpreter(
  { factors, vectors }: Needs,
  discrete: DiscreteProblem,
  isOwn: boolean,
): { bytes: number; build(system: OptimalitySystem): () => Interpreter } {
  const planned = [...factors.values()].map((factor) => ({
    factor,
    ...(factor.part ? planOnPart : planInverse)(factor, discrete),
  }));
  const bytesOf = (space: Space): number =>
    8 * (space === 'nodes' ? discrete.nodeCount : discrete.controls.nodes.length) + 64;
  return {
    bytes:
      planned.reduce((sum, { bytes }) => sum + bytes, 0) +
      vectors.reduce((sum, space) => sum + bytesOf(space), 0),
    build(system) {
      const makers = planned.map(({ factor, build }): [string, FactorMaker] => {
        const blaming = <T>(work: () => T): T => (isOwn ? blamingFactor(factor, work) : work());
        const make = blaming(() => build(system));
        return [factor.key, (interpreter) => blaming(() => make(interpreter))];
      });
      return () => new Interpreter(system, new Map(makers));
    },
  };
}

/** A preset's factors are definite unless the problem is at fault. The user's own need not be. */
function blamingFactor<T>({ span, solver }: Factor, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PivotError || error instanceof SingularDenseError)) throw error;
    const other = solver === 'ichol' ? ', or its incomplete factor is' : '';
    throw new ExpressionFault(span, `this matrix is singular or not positive definite${other}`);
  }
}

export function planBlock(
  block: Expression,
  discrete: DiscreteProblem,
  isOwn: boolean,
): PlannedBlock {
  const { formulation } = discrete;
  const needs = needsOf(block, formulation);
  const { bytes, build } = planInterpreter(needs, discrete, isOwn);
  const leading = leadingFactor(block, formulation);
  // A shift stands for no change of a Dirichlet control, so only K itself can correct the equations.
  const takesK =
    leading &&
    !isBare(leading, 'K') &&
    formulation.control.kind === 'dirichlet' &&
    !formulation.singular;
  return {
    bytes: bytes + (takesK ? discrete.footprint.inverse() : 0),
    build(system) {
      const interpreterFor = build(system);
      const ofK = takesK ? system.matrices.stiffness.inverse() : undefined;
      return () => {
        const interpreter = interpreterFor();
        const apply = interpreter.solver(block);
        if (!leading || ofK) return { apply, stateInverse: ofK };
        const multiple = multipleOfK(leading, interpreter);
        const stateInverse = timesNumber(
          system.workspace,
          interpreter.inverseOf(leading),
          multiple,
        );
        return { apply, stateInverse, gainOf: gainsOf(leading, interpreter) };
      };
    },
  };
}

/** The factor with K that a Schur complement starts with. */
function leadingFactor(block: Expression, formulation: Formulation): Factor | undefined {
  if (block.kind === 'scaled') return leadingFactor(block.of, formulation);
  const first = block.kind === 'product' ? block.parts[0] : block;
  if (first.isDiagonal || first.kind === 'inverse') return undefined;
  const factor = factorOf(first, formulation);
  return factor.ofK.length > 0 ? factor : undefined;
}

/** The shift over the coupling, by their rows' sizes at each control's node. It is found when it is first needed. */
function gainsOf(factor: Factor, interpreter: Interpreter): Applied['gainOf'] {
  const { system } = interpreter;
  const { space, controls, discrete } = system;
  if (factor.shift.length === 0 || !space.coupling || controls.actuators) return undefined;
  const { list, key } = interpreter.entriesOfSum(
    factor.shift,
    1 / multipleOfK(factor, interpreter),
  );
  const count = discrete.space.controls.nodes.length;
  const isFree = maskOf(system.places.length, system.free);
  const gainsAt = (step: number): Float64Array => {
    const [shift, coupling] = [0, 1].map(() => new Float64Array(space.nodeCount));
    list(step, (i, _, value) => (shift[i] += Math.abs(value)));
    space.coupling!.entries(
      (k, node, value) => (coupling[node] += isFree[step * count + k] * Math.abs(value)),
    );
    return shift.map(
      (size, node) => coupling[node] && size / (discrete.steps.tau * coupling[node]),
    );
  };
  let gains: Float64Array[] | undefined;
  return (k) => {
    gains ??= sharedBySteps(
      discrete.steps.count,
      (step) => `${key(step)} ${fingerprint(stepOf(isFree, count, step))}`,
      gainsAt,
    );
    return gains[Math.floor(k / count)][controls.nodes[k] % space.nodeCount];
  };
}
