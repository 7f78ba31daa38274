import type { NodeValues, Residuals } from '../matrices.ts';
import type { EdgeField, EdgeMatrix } from './edgeMatrix.ts';

export interface GraphEquations {
  mass: EdgeMatrix;
  observed: EdgeMatrix;
  stiffness: EdgeMatrix;
  source: EdgeField;
  target: EdgeField;
  fluxes: NodeValues;
}

/** The loads are formed anew from the edges' data each time, which is cheaper than storing them. */
export function graphResiduals({
  mass,
  observed,
  stiffness,
  source,
  target,
  fluxes,
}: GraphEquations): Residuals {
  const { grid } = mass;
  const { workspace } = grid;

  const residual = (
    weight: EdgeMatrix,
    data: EdgeField,
    x: Float64Array | null,
    z: Float64Array | null,
    out: Float64Array,
  ): number => {
    const arrays = [data.starts, data.values, x, z, out];
    const tables = [...weight.tables(), ...stiffness.tables().slice(1)];
    const addresses = arrays.map((array) => (array ? workspace.address(array) : 0));
    out.fill(0, 0, grid.vertexCount);
    return grid.sweepInto(out, 'edgeResidual', [
      ...tables,
      ...addresses,
      Number(out.length >= grid.nodeCount),
    ]);
  };
  return {
    stateResidual(state, out) {
      const squares = residual(mass, source, null, state, out);
      fluxes.nodes.forEach((v, k) => (out[v] += fluxes.values[k]));
      return squares;
    },
    adjointResidual: (state, adjoint, out) => residual(observed, target, state, adjoint, out),
  };
}
