import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';

export interface Unknowns {
  state: number[];
  controls: number[];
  adjoint: number[];
  all: number[];
}

/**
 * The places of the exported unknowns. A node's time steps stand together, so that PETSc, which gives
 * each rank a stretch of rows, divides space among the ranks and not time.
 */
export function exportedUnknowns(system: OptimalitySystem): Unknowns {
  const steps = system.discrete.steps.count;
  const byNode = (places: number[]): number[] => {
    const perStep = places.length / steps;
    return places.map((_, row) => places[(row % steps) * perStep + Math.floor(row / steps)]);
  };
  const places = system.unknownPlaces();
  const [state, adjoint] = [byNode(places.state), byNode(places.adjoint)];
  return { state, controls: places.controls, adjoint, all: state.concat(places.controls, adjoint) };
}
