// What is given to flow into an enclosed piece must also be given to flow out of it.
import { WHOLE_BOUNDARY } from '../../domain/mesh/facets.ts';
import type { Block, Mesh } from '../../domain/mesh/mesh.ts';
import { formatNumber } from '../../formats/table.ts';
import { scatter } from '../../linalg/operator.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { NodeValues } from '../discretiser.ts';
import { gauss } from '../mesh/element.ts';

/** Interpolating the given velocities may leave this share of the flow unbalanced, and rounding that one. */
const MOST_IMBALANCE = 1e-3;
const ROUNDING = 1e-9;

/** The quadratic functions on a side, whose points are its ends and its middle, and their slopes, at two Gauss points. */
const ALONG_SIDE = gauss(2).map(({ point: [s], weight }) => ({
  weight,
  values: [(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)],
  slopes: [4 * s - 3, 4 * s - 1, 4 - 8 * s],
}));

/**
 * Throws if the fixed velocities of an enclosed piece do not balance, and returns a warning if they nearly do.
 * `pieceOf` gives a point's piece, or -1 if that is not enclosed.
 */
export function checkNetFlux(
  mesh: Mesh,
  { nodes, values }: NodeValues,
  pieceOf: (point: number) => number,
): string | undefined {
  const {
    points,
    blocks: [cells],
  } = mesh;
  const velocity = new Float64Array((2 * points.length) / 3);
  scatter(values, nodes, velocity);
  const sides = mesh.boundaries.get(WHOLE_BOUNDARY)!;
  const owners = cellsOfSides(mesh, sides);
  const flows = new Map<number, { inwards: number; outwards: number; along: number }>();

  owners.forEach((cell, k) => {
    const side = sides.nodes.subarray(3 * k, 3 * k + 3);
    if (pieceOf(side[0]) < 0) return;
    const apex = cells.nodes
      .subarray(6 * cell, 6 * cell + 3)
      .find((point) => !side.includes(point))!;
    const from = (point: number, axis: number): number =>
      points[3 * point + axis] - points[3 * side[0] + axis];
    // The outside lies to the right of the side if its cell lies to the left.
    const sign = Math.sign(from(side[1], 0) * from(apex, 1) - from(side[1], 1) * from(apex, 0));
    const flow = flows.get(pieceOf(side[0])) ?? { inwards: 0, outwards: 0, along: 0 };
    for (const { weight, values: shares, slopes } of ALONG_SIDE) {
      const [u, v] = [0, 1].map((c) =>
        shares.reduce((sum, share, i) => sum + share * velocity[2 * side[i] + c], 0),
      );
      const [dx, dy] = [0, 1].map((c) =>
        slopes.reduce((sum, slope, i) => sum + slope * from(side[i], c), 0),
      );
      const flux = sign * weight * (u * dy - v * dx);
      flow[flux < 0 ? 'inwards' : 'outwards'] += Math.abs(flux);
      flow.along += weight * Math.abs(u * dx + v * dy);
    }
    flows.set(pieceOf(side[0]), flow);
  });

  let warning: string | undefined;
  for (const { inwards, outwards, along } of flows.values()) {
    const imbalance = Math.abs(inwards - outwards);
    if (imbalance <= ROUNDING * (inwards + outwards + along)) continue;
    const [given, taken, left] = [inwards, outwards, imbalance].map((flux) =>
      formatNumber(flux, 4),
    );
    const balance = `the given velocities let ${given} flow in and ${taken} flow out, an imbalance of ${left}`;
    if (imbalance > MOST_IMBALANCE * (inwards + outwards + along))
      throw new ProblemError(
        'boundary',
        `${balance}, and no side is open. Leave a side without "dirichlet" as an outflow, or balance them.`,
      );
    warning = `The flow is enclosed, but ${balance}. That is taken up at one point.`;
  }
  return warning;
}

/** The cell of each quadratic side, found by the side's midpoint. */
function cellsOfSides({ points, blocks: [cells] }: Mesh, sides: Block): Int32Array {
  const cellAt = new Int32Array(points.length / 3);
  cells.nodes.forEach((point, k) => (cellAt[point] = Math.floor(k / cells.size)));
  return new Int32Array(sides.nodes.length / 3).map((_, k) => cellAt[sides.nodes[3 * k + 2]]);
}
