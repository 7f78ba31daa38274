// Spectra of the optimality system with no control at a bound.
// State bounds and nonlinear terms are linearised at the answer.
import { assemble, discretise } from '../discretise/discreteProblem.ts';
import { seededRandom } from '../domain/random.ts';
import { hasPlainMisfit } from '../formulation/formulation.ts';
import { compileKernels } from '../kernels/kernels.ts';
import {
  arnoldiValues,
  denseEigenvalues,
  lanczosVectors,
  ritzValues,
  type Pencil,
} from '../linalg/eigenvalues.ts';
import type { InnerProduct } from '../linalg/krylov/krylov.ts';
import type { Operator } from '../linalg/operator.ts';
import { settleMesh, solveProblem } from '../optimise/solve.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { explainingBreakdown } from '../solvers/breakdown.ts';
import { reserve } from '../solvers/memory.ts';
import { direct, planFactor } from '../solvers/methods/direct.ts';
import { chooseSettings } from '../solvers/methods/settings.ts';
import { naturalProduct } from '../solvers/naturalUnits.ts';
import { OptimalitySystem, systemBytes } from '../solvers/optimalitySystem.ts';
import { exactCost } from '../solvers/preconditioners/costBlocks.ts';
import { none } from '../solvers/preconditioners/index.ts';
import { EXACT_PARTS } from '../solvers/preconditioners/parts.ts';

export type SpectrumOf = 'system' | 'schur';

export interface Spectrum {
  size: number;
  /** All eigenvalues; otherwise Lanczos's Ritz values, and the two bounds are estimates. */
  complete: boolean;
  values: number[];
  /** Only with a preconditioner that is not symmetric. `values` are then the real parts. */
  imaginary?: number[];
  /** In absolute value. */
  smallest: number;
  largest: number;
}

const MOST_DENSE_UNKNOWNS = 700;
const MOST_DENSE_IF_COMPLEX = 250;
const MOST_STEPS = 120;
/** What a vector takes at most, where all eigenvalues are computed. */
const SMALL_VECTOR_BYTES = 2 ** 16;
const LANCZOS_BYTES = 2 ** 30;

export async function spectrum(
  given: Problem,
  domain: Geometry,
  name: string,
  of: SpectrumOf,
  mostDense = MOST_DENSE_UNKNOWNS,
): Promise<Spectrum> {
  const { problem, geometry } = await settleMesh(given, domain);
  const discrete = discretise(problem, geometry);
  const { preconditioner = none, parts = EXACT_PARTS } = chooseSettings(
    { ...problem.solver, method: 'gmres', preconditioner: name },
    discrete,
  );
  const { observation } = discrete.formulation;
  if (of === 'schur' && (observation.region || !hasPlainMisfit(discrete.formulation))) {
    throw new ProblemError(
      'observation',
      observation.region || !observation.tracked
        ? 'there is no Schur complement unless the whole domain is observed.'
        : 'the Schur complement is not formed with further observations or nonlinear terms. Choose the whole system.',
    );
  }
  if (of === 'schur' && preconditioner.keepsConstraint)
    throw new ProblemError(
      '',
      'a constraint preconditioner has no block for the Schur complement. Choose the whole system.',
    );
  const answer =
    (discrete.stateBounds ?? discrete.nonlinear) && (await answerOf(problem, geometry));
  const vectorBytes = systemBytes(discrete);
  const steps = Math.max(20, Math.min(MOST_STEPS, Math.floor(LANCZOS_BYTES / (2 * vectorBytes))));
  const { plan, workspace } = reserve(
    await compileKernels(),
    discrete,
    { ...direct, id: 'spectrum' },
    () => {
      // Unpreconditioned, the small end is far out of Lanczos's reach, and is found from the inverse.
      const factor = preconditioner === none ? planFactor(discrete) : undefined;
      const block = preconditioner.plan!(discrete, parts);
      const cost = of === 'schur' ? exactCost(discrete) : undefined;
      const bytes =
        block.bytes +
        (cost?.bytes ?? 0) +
        (factor?.bytes ?? 0) +
        vectorBytes * (lanczosVectors(steps) + 9) +
        MOST_DENSE_IF_COMPLEX * Math.min(vectorBytes, SMALL_VECTOR_BYTES);
      return { bytes, block, cost, factor };
    },
  );
  const system = new OptimalitySystem(workspace, discrete, assemble(discrete, workspace));
  if (answer) {
    system.x.set(answer);
    system.penalty?.linearise(system.penalty.sidesOf());
    system.matrices.linearisation?.moveTo(system.state, system.adjoint);
  }
  const { state, controls, adjoint } = system.unknownPlaces();
  const restrict = (operator: Operator): Operator =>
    of === 'system' ? operator : adjointBlock(system, operator);

  const result = explainingBreakdown(discrete, (): Spectrum => {
    const pencil: Pencil = {
      workspace,
      length: of === 'system' ? system.x.length : discrete.nodeCount,
      places: of === 'system' ? [...state, ...controls, ...adjoint] : state,
      apply: plan.cost ? schurComplement(system, plan.cost.build(system)().apply) : system.apply,
      precondition: restrict(plan.block.build(system)().apply),
    };
    const size = pencil.places.length;
    if (!preconditioner.symmetric && size > 0) {
      const complete =
        size <= Math.min(mostDense, MOST_DENSE_IF_COMPLEX) && vectorBytes <= SMALL_VECTOR_BYTES;
      return {
        size,
        complete,
        ...inComplexPlane(system, pencil, complete ? size : Math.min(steps, size)),
      };
    }
    if (size <= mostDense) {
      const values = size > 0 ? denseEigenvalues(pencil) : [];
      const sizes = values.map(Math.abs);
      return {
        size,
        complete: true,
        values,
        smallest: Math.min(...sizes),
        largest: Math.max(...sizes),
      };
    }
    const inverse = plan.factor && restrict(plan.factor.build(system)());
    return { size, complete: false, ...estimate(pencil, steps, inverse) };
  });
  workspace.release();
  return result;
}

async function answerOf(problem: Problem, geometry: Geometry): Promise<Float64Array> {
  const { prepared } = await solveProblem({ ...problem, solver: {} }, geometry);
  const x = prepared.system.x.slice();
  prepared.release();
  return x;
}

function inComplexPlane(
  system: OptimalitySystem,
  pencil: Pencil,
  steps: number,
): Omit<Spectrum, 'size' | 'complete'> {
  const isWhole = pencil.length === system.x.length;
  const product: InnerProduct = isWhole
    ? naturalProduct(system)
    : (a, b) => pencil.workspace.dot(a, b);
  const found = arnoldiValues(pencil, steps, product, seededRandom(1));
  // A triangular P has minus the Schur complement for its block.
  const turns = !isWhole && found.values.reduce((a, b) => a + b) < 0;
  const values = turns ? found.values.map((value) => -value).reverse() : found.values;
  const imaginary = turns ? found.imaginary.reverse() : found.imaginary;
  const sizes = values.map((value, k) => Math.hypot(value, imaginary[k]));
  return { values, imaginary, smallest: Math.min(...sizes), largest: Math.max(...sizes) };
}

function estimate(
  pencil: Pencil,
  steps: number,
  inverse?: Operator,
): Omit<Spectrum, 'size' | 'complete'> {
  const ritzOf = (apply: Operator): number[] =>
    ritzValues({ ...pencil, apply }, steps, seededRandom(1));
  const largestOf = (values: number[]): number => Math.max(...values.map(Math.abs));
  const values = ritzOf(pencil.apply);
  const [first, second] = [0, 1].map(() => pencil.workspace.vector(pencil.length));
  // An indefinite matrix has stray Ritz values near zero; its square has none.
  const squared: Operator = (x, out) => {
    pencil.apply(x, first);
    pencil.precondition(first, second);
    pencil.apply(second, out);
  };
  let smallest = values[0];
  if (inverse) smallest = 1 / largestOf(ritzOf(inverse));
  else if (!(smallest > 0)) smallest = Math.sqrt(Math.abs(ritzOf(squared)[0]));
  return {
    values: values.filter((value) => Math.abs(value) > 0.999 * smallest),
    smallest,
    largest: largestOf(values),
  };
}

/** B inv(A) B', with gamma for the time steps that are not observed. */
function schurComplement(system: OptimalitySystem, solveCost: Operator): Operator {
  const [pushed, z] = [0, 1].map(() => system.workspace.vector(system.x.length - system.nodeCount));
  return (p, out) => {
    system.addConstraintTransposed(p, pushed.fill(0));
    solveCost(pushed, z);
    system.applyConstraint(z, out);
  };
}

/** An operator's block from the adjoint's rows to the adjoint. */
function adjointBlock(system: OptimalitySystem, operator: Operator): Operator {
  const [whole, image] = [0, 1].map(() => system.workspace.vector(system.x.length));
  return (p, out) => {
    system.split(whole)[1].set(p);
    operator(whole, image);
    out.set(system.split(image)[1]);
  };
}
