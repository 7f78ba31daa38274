import type { Model } from '../fem/model.ts';
import { MAX_WORKSPACE_BYTES, Workspace } from '../kernels/workspace.ts';
import { ProblemError } from '../problem/errors.ts';
import { OptimalitySystem } from './optimalitySystem.ts';

export function formatBytes(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ['GB', 1e9] : bytes >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  return `${Number((bytes / size).toPrecision(3)).toLocaleString('en')} ${unit}`;
}

/** Plans a solve and reserves its memory, or refuses it before anything large is allocated. */
export function reserve<Plan extends { bytes: number }>(
  kernels: WebAssembly.Module,
  model: Model,
  method: { id: string; leastBytesPerNode: number },
  makePlan: () => Plan,
): { plan: Plan; workspace: Workspace } {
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
  try {
    return { plan, workspace: new Workspace(kernels, bytes) };
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(bytes, 'this device would not give that much')
      : error;
  }
}
