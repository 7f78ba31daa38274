import type { Model } from '../fem/model.ts';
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

/** Plans a solve and reserves its memory, or refuses it before anything large is allocated. */
export function reserve<Plan extends { bytes: number }>(
  kernels: CompiledKernels,
  model: Model,
  method: Pick<Method, 'id' | 'leastBytesPerNode' | 'singleThreaded' | 'worthThreads'>,
  makePlan: () => Plan,
  workers?: number,
): { plan: Plan; workspace: Workspace; bytes: number } {
  const tooLarge = (bytes: number, obstacle: string): ProblemError => {
    const { space, steps, traits } = model;
    const when = traits.unsteady ? ` at ${steps.count} time steps` : '';
    const size = `${(space.nodeCount / space.components).toLocaleString('en')} nodes${when} need at least ${formatBytes(bytes)}`;
    const reason = `${size} with the method "${method.id}", and ${obstacle}`;
    const advice = 'Use a coarser mesh or another method.';
    return new ProblemError('mesh', `the problem is too large for memory: ${reason}. ${advice}`);
  };
  const checked = (bytes: number): number => {
    if (bytes <= MAX_WORKSPACE_BYTES) return bytes;
    throw tooLarge(bytes, `the limit is ${formatBytes(MAX_WORKSPACE_BYTES)}`);
  };

  const common = model.bytes('assemble') + OptimalitySystem.bytes(model);
  checked(common + method.leastBytesPerNode * model.nodeCount);
  const plan = makePlan();
  const bytes = checked(common + plan.bytes);
  const threads = method.singleThreaded
    ? 1
    : (workers ?? (model.nodeCount < (method.worthThreads ?? WORTH_THREADS) ? 1 : 'all'));
  try {
    return { plan, bytes, workspace: new Workspace(kernels, bytes, threads) };
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(bytes, 'this device would not give that much')
      : error;
  }
}
