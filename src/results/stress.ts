import { valueAtNode, type SampledTerm } from '../discretise/mesh/coefficients.ts';
import { basis } from '../discretise/mesh/element.ts';
import { SHAPES, type Block, type Mesh } from '../domain/mesh/mesh.ts';

/** The place of the shear modulus among a sampled term's coefficients. */
const MU = 1;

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

/** The strains xx, yy and xy times 2 mu at each point: the mean of its cells' values there, weighted by area. */
function shearStresses(
  { points }: Mesh,
  material: SampledTerm[],
  displacement: Float64Array,
): Float64Array {
  const stresses = new Float64Array(points.length);
  const weights = new Float64Array(points.length / 3);
  for (const term of material) {
    const { cells } = term;
    const { size, nodes } = cells;
    const slopes = slopesAtNodes(cells);
    for (let first = 0; first < nodes.length; first += size) {
      for (let k = 0; k < size; k++) {
        // The derivatives of the place (x, y) and the displacement (u, v) along the reference axes r and s.
        const [alongR, alongS] = slopes[k];
        let xr = 0;
        let xs = 0;
        let yr = 0;
        let ys = 0;
        let ur = 0;
        let us = 0;
        let vr = 0;
        let vs = 0;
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
        const factor = Math.sign(determinant) * 2 * valueAtNode(term, MU, first + k);
        const point = nodes[first + k];
        stresses[3 * point] += factor * (ur * ys - us * yr);
        stresses[3 * point + 1] += factor * (vs * xr - vr * xs);
        stresses[3 * point + 2] += (factor * (us * xr - ur * xs + vr * ys - vs * yr)) / 2;
        weights[point] += Math.abs(determinant);
      }
    }
  }
  return stresses.map((stress, k) => stress / weights[Math.floor(k / 3)]);
}

/**
 * The von Mises stress of plane strain at each point. It is sqrt(3/2) times the norm of the stress's
 * deviator, which is 2 mu times the strain's: lambda only adds a pressure, also across the plane.
 */
export function vonMises(
  mesh: Mesh,
  material: SampledTerm[],
  displacement: Float64Array,
): Float64Array {
  const stresses = shearStresses(mesh, material, displacement);
  return new Float64Array(stresses.length / 3).map((_, point) => {
    const xx = stresses[3 * point];
    const yy = stresses[3 * point + 1];
    const xy = stresses[3 * point + 2];
    return Math.sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy);
  });
}
