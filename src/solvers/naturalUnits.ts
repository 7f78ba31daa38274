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
export function naturalProduct(system: OptimalitySystem): InnerProduct {
  const { control, adjoint } = system.discrete.scales;
  return productInUnits(system, roundedUnit(control), roundedUnit(adjoint));
}

/**
 * Likewise for two residuals. Its units are those in which the state and the adjoint drive each other equally, so
 * a small beta counts.
 */
export function residualProduct(system: OptimalitySystem): InnerProduct {
  const { control, adjoint, curvature } = system.discrete.scales;
  const balance = Math.sqrt(system.beta / curvature);
  return productInUnits(system, balance / control, 1 / (balance * adjoint));
}

function productInUnits(
  { workspace, nodeCount, x }: OptimalitySystem,
  control: number,
  adjoint: number,
): InnerProduct {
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
