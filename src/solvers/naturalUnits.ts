import type { InnerProduct } from '../linalg/krylov/krylov.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

/** The nearest power of two, so that a problem of about unit size is left exactly as it is. */
export function roundedUnit(unit: number): number {
  return 2 ** Math.round(Math.log2(unit));
}

/**
 * The Euclidean inner product of two vectors of unknowns, with the control and the adjoint in their natural
 * units. The plain one would see only whichever of the three the user's units make largest.
 */
export function naturalProduct({
  workspace,
  discrete,
  nodeCount,
  x,
}: OptimalitySystem): InnerProduct {
  const control = roundedUnit(discrete.scales.control);
  const adjoint = roundedUnit(discrete.scales.adjoint);
  if (control === 1 && adjoint === 1) return (a, b) => workspace.dot(a, b);
  const firstAdjoint = x.length - nodeCount;
  return (a, b) => {
    const part = (first: number, end: number): number =>
      workspace.dot(a.subarray(first, end), b.subarray(first, end));
    return (
      part(0, nodeCount) +
      part(nodeCount, firstAdjoint) / control ** 2 +
      part(firstAdjoint, x.length) / adjoint ** 2
    );
  };
}
