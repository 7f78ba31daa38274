import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { CompiledKernels } from '../kernels/kernels.ts';
import { MAX_WORKSPACE_BYTES, Workspace } from '../kernels/workspace.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Method } from './methods/method.ts';
import { OptimalitySystem } from './optimalitySystem.ts';

/** Below so many nodes a solve is over before a thread has started. */
const WORTH_THREADS = 50_000;

export function formatBytes(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ['GB', 1e9] : bytes >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  return `${Number((bytes / size).toPrecision(3)).toLocaleString('en')} ${unit}`;
}

type Sized = Pick<Method, 'id' | 'leastBytesPerNode' | 'singleThreaded' | 'worthThreads'>;

function tooLarge(
  { space, steps, formulation }: DiscreteProblem,
  method: Sized,
  bytes: number,
  refusal: string,
): ProblemError {
  const when = formulation.time ? ` at ${steps.count} time steps` : '';
  const size = `${(space.fieldNodes / space.components).toLocaleString('en')} nodes${when} need at least ${formatBytes(bytes)}`;
  const reason = `${size} with the method "${method.id}", and ${refusal}`;
  const advice = 'Use a coarser mesh or another method.';
  return new ProblemError('mesh', `the problem is too large for memory: ${reason}. ${advice}`);
}

/** What the matrices and the system take, whatever the method. */
export function commonBytes(discrete: DiscreteProblem): number {
  return discrete.footprint.assembly + OptimalitySystem.bytes(discrete);
}

/** Plans a solve, or refuses it before anything large is allocated. */
export function planWithinMemory<Plan extends { bytes: number }>(
  discrete: DiscreteProblem,
  method: Sized,
  makePlan: () => Plan,
): { plan: Plan; bytes: number } {
  const checked = (bytes: number): number => {
    if (bytes <= MAX_WORKSPACE_BYTES) return bytes;
    throw tooLarge(discrete, method, bytes, `the limit is ${formatBytes(MAX_WORKSPACE_BYTES)}`);
  };
  const common = commonBytes(discrete);
  checked(common + method.leastBytesPerNode * discrete.nodeCount);
  const plan = makePlan();
  return { plan, bytes: checked(common + plan.bytes) };
}

/** Plans a solve and reserves its memory. */
export function reserve<Plan extends { bytes: number }>(
  kernels: CompiledKernels,
  discrete: DiscreteProblem,
  method: Sized,
  makePlan: () => Plan,
  workers?: number,
): { plan: Plan; workspace: Workspace; bytes: number } {
  const { plan, bytes } = planWithinMemory(discrete, method, makePlan);
  const threads = method.singleThreaded
    ? 1
    : (workers ?? (discrete.nodeCount < (method.worthThreads ?? WORTH_THREADS) ? 1 : 'all'));
  try {
    return { plan, bytes, workspace: new Workspace(kernels, bytes, threads) };
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(discrete, method, bytes, 'this device would not give that much')
      : error;
  }
}
