import type { NodeValues } from '../discretiser.ts';
import type { EdgeField, EdgeMatrix } from './edgeMatrix.ts';

export function addFluxes({ nodes, values }: NodeValues, out: Float64Array): void {
  nodes.forEach((v, k) => (out[v] += values[k]));
}

/** out = weight (data - x) - K z in one pass, without K's drift. See `Residuals` for `out` and what is returned. */
export function edgeResidual(
  weight: EdgeMatrix,
  data: EdgeField,
  x: Float64Array | null,
  stiffness: EdgeMatrix,
  z: Float64Array | null,
  out: Float64Array,
): number {
  const { grid } = weight;
  const addresses = [data.starts, data.values, x, z, out].map((array) =>
    array ? grid.workspace.address(array) : 0,
  );
  const tables = [...weight.tables(), ...stiffness.tables().slice(1)];
  out.fill(0, 0, grid.vertexCount);
  return grid.sweepInto(out, 'edgeResidual', [
    ...tables,
    ...addresses,
    Number(out.length >= grid.nodeCount),
  ]);
}
