import { DenseMatrix } from '../../linalg/denseFactor.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { gradientScale, relative } from '../rowScales.ts';
import { ROUGH_SHARE, type Settings } from './method.ts';

/** Ways to solve with H + beta N on the free controls. H depends neither on beta nor on bounds. */
export interface ReducedSteps {
  hessian: Operator;
  keepsDescent?: boolean;
  /**
   * Moves u to the minimum, given minus the gradient there. Returns why not, if it could not. If it keeps the descent, it may
   * stop early when `setsChange`.
   */
  minimise(
    u: Float64Array,
    descent: Float64Array,
    free: Int32Array,
    report: (residual: number) => void,
    setsChange?: () => boolean,
  ): string | undefined;
}

/** For controls at vertices, where N = I. */
export function denseSteps(system: OptimalitySystem, hessian: Operator): ReducedSteps {
  const { workspace } = system;
  const matrix = new DenseMatrix(workspace, system.controls.nodes.length, hessian);
  return {
    hessian: (x, out) => matrix.multiply(x, out),
    minimise(u, descent, free) {
      matrix.inverse(free, system.beta)(descent, descent);
      workspace.axpy(1, descent, u);
      return undefined;
    },
  };
}

export function withControlCost(system: OptimalitySystem, hessian: Operator): Operator {
  return (x, out) => {
    hessian(x, out);
    system.controlCost.multiplyAdd(x, out, system.beta);
  };
}

/** Ends an iteration on the controls when both its own residual and the true one are small. */
export class ReducedMonitor {
  failure?: string;
  private firstResidual = 0;

  constructor(
    private readonly system: OptimalitySystem,
    private readonly settings: Settings,
  ) {}

  stops(
    iteration: number,
    residual: number,
    euclidean: number,
    u: Float64Array,
    report: (residual: number) => void,
  ): boolean {
    const { tolerance, maxIterations, method } = this.settings;
    this.failure = undefined;
    if (iteration === 0) this.firstResidual = Math.max(this.firstResidual, residual);
    else report(residual / this.firstResidual);
    // The error in u is the gradient over beta, so the gradient is taken further than the tolerance.
    const reduction = Math.max(1e-3 * tolerance, 50 * Number.EPSILON);
    const { system } = this;
    const share = (): number => {
      const scale = gradientScale(system, system.weightedControlNorm(u), system.targetNorm);
      return relative(euclidean, tolerance * scale);
    };
    if (residual <= reduction * this.firstResidual && share() <= 0.1) return true;
    if (iteration < maxIterations) return !(residual > 0);
    if (!(share() <= 1))
      this.failure = `${method.label} reached its limit of ${maxIterations} iterations`;
    return true;
  }
}

export function iterativeSteps(
  system: OptimalitySystem,
  hessian: Operator,
  krylov: KrylovMethod,
  preconditionerFor: (free: Int32Array) => Operator,
  settings: Settings,
): ReducedSteps {
  const { workspace } = system;
  const whole = withControlCost(system, hessian);
  const watch = new ReducedMonitor(system, settings);
  return {
    hessian,
    keepsDescent: true,
    minimise(u, descent, free, report, setsChange) {
      const mask = workspace.vector(u.length);
      const masked = workspace.vector(u.length);
      for (let k = 0; k < free.length; k++) mask[free[k]] = 1;
      const onFree = (r: Float64Array): Float64Array => {
        workspace.multiply(masked, mask, r);
        return masked;
      };
      const precondition = preconditionerFor(free);
      let rough: number | undefined;
      // The steps leave the active controls alone, and their rows of the descent are carried along.
      const breakdown = krylov({
        workspace,
        x: u,
        r: descent,
        apply: whole,
        precondition: (r, out) => precondition(onFree(r), out),
        monitor(iteration, residual) {
          if (watch.stops(iteration, residual, workspace.norm(onFree(descent)), u, report))
            return true;
          rough ??= ROUGH_SHARE * residual;
          if (!settings.takesShortcuts || residual > rough) return false;
          rough = ROUGH_SHARE * residual;
          return setsChange?.() ?? false;
        },
      });
      // In a linear problem the Hessian is definite, and only rounding can make it seem otherwise.
      return watch.failure ?? ((system.discrete.nonlinear && breakdown) || undefined);
    },
  };
}

/** At vertices H is the mass matrix of the controls' basis functions, so its row sums precondition it. */
export function rowSumScaling(
  system: OptimalitySystem,
  hessian: Operator,
): (free: Int32Array) => Operator {
  const { workspace, places } = system;
  const rowSums = workspace.vector(places.length);
  hessian(workspace.vector(places.length).fill(1), rowSums);
  const floor = 0.01 * (rowSums.reduce((sum, value) => sum + Math.abs(value), 0) / places.length);
  return (free) => {
    const scaling = workspace.vector(places.length);
    for (const k of free) scaling[k] = 1 / (Math.max(rowSums[k], floor) + system.beta);
    return (x, out) => workspace.multiply(out, scaling, x);
  };
}
