import { SHAPES, type Block, type Mesh } from '../domain/mesh/mesh.ts';
import type { Coefficients } from '../fem/mesh/coefficients.ts';
import { basis } from '../fem/mesh/element.ts';

/** For each node of the reference cell and each axis, the slopes of the basis functions there. */
function slopesAtNodes(cells: Block): number[][][] {
  const { corners, edges } = SHAPES[cells.shape];
  const midpoints = edges.map(([a, b]) => corners[a].map((x, axis) => (x + corners[b][axis]) / 2));
  return [...corners, ...midpoints].slice(0, cells.size).map((node) =>
    node.map((x, axis) => {
      // Exact, since no function is more than quadratic along an axis.
      const before = basis(cells, node.with(axis, x - 0.5));
      return basis(cells, node.with(axis, x + 0.5)).map((after, i) => after - before[i]);
    }),
  );
}

/** The strains xx, yy and xy at each point: the mean of its cells' values there, weighted by area. */
function nodalStrains({ points, blocks }: Mesh, displacement: Float64Array): Float64Array {
  const strains = new Float64Array(points.length);
  const weights = new Float64Array(points.length / 3);
  for (const cells of blocks) {
    const { size, nodes } = cells;
    const slopes = slopesAtNodes(cells);
    for (let first = 0; first < nodes.length; first += size) {
      for (let k = 0; k < size; k++) {
        // The derivatives of the place (x, y) and the displacement (u, v) along the reference axes r and s.
        const [alongR, alongS] = slopes[k];
        let [xr, xs, yr, ys, ur, us, vr, vs] = [0, 0, 0, 0, 0, 0, 0, 0];
        for (let i = 0; i < size; i++) {
          const point = nodes[first + i];
          xr += alongR[i] * points[3 * point];
          xs += alongS[i] * points[3 * point];
          yr += alongR[i] * points[3 * point + 1];
          ys += alongS[i] * points[3 * point + 1];
          ur += alongR[i] * displacement[2 * point];
          us += alongS[i] * displacement[2 * point];
          vr += alongR[i] * displacement[2 * point + 1];
          vs += alongS[i] * displacement[2 * point + 1];
        }
        const determinant = xr * ys - xs * yr;
        const sign = Math.sign(determinant);
        const point = nodes[first + k];
        strains[3 * point] += sign * (ur * ys - us * yr);
        strains[3 * point + 1] += sign * (vs * xr - vr * xs);
        strains[3 * point + 2] += (sign * (us * xr - ur * xs + vr * ys - vs * yr)) / 2;
        weights[point] += Math.abs(determinant);
      }
    }
  }
  return strains.map((strain, k) => strain / weights[Math.floor(k / 3)]);
}

/**
 * The von Mises stress of plane strain at each point. It is sqrt(3/2) times the norm of the stress's
 * deviator, which is 2 mu times the strain's: lambda only adds a pressure, also across the plane.
 */
export function vonMises(
  mesh: Mesh,
  { entries: [, mu] }: Coefficients,
  displacement: Float64Array,
): Float64Array {
  const strains = nodalStrains(mesh, displacement);
  return new Float64Array(strains.length / 3).map((_, point) => {
    const xx = strains[3 * point];
    const yy = strains[3 * point + 1];
    const xy = strains[3 * point + 2];
    const shearModulus = typeof mu === 'number' ? mu : mu[point];
    return 2 * shearModulus * Math.sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy);
  });
}
