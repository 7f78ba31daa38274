import { SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Datum } from '../../problem/formula.ts';
import type { Equation } from '../../problem/problem.ts';
import { nodalData, placeOf } from './data.ts';
import { elasticCoefficients } from './elasticity.ts';

/** A constant, or a value for each node. */
type Entry = number | Float64Array;

export interface Coefficients {
  /** Nine of the diffusion, row after row, three of the advection, and the reaction; if `elastic`, Lamé's lambda and mu. */
  entries: Entry[];
  variable: boolean;
  elastic?: boolean;
  /** If `elastic`, the mean of Young's modulus. */
  young?: number;
}

const [ADVECTION, REACTION] = [9, 12];

const valueAt = (entry: Entry, node: number): number =>
  typeof entry === 'number' ? entry : entry[node];

export function reactionAt({ entries }: Coefficients, node: number): number {
  return valueAt(entries[REACTION], node);
}

/** Of a constant, diagonal diffusion. */
export function diffusionAlong({ entries }: Coefficients, axis: number): number {
  return valueAt(entries[4 * axis], 0);
}

export function meshCoefficients(mesh: Mesh, equation: Equation = {}, t = 0): Coefficients {
  if (equation.kind === 'elasticity') return elasticCoefficients(mesh, equation, t);
  const { diffusion = 1, advection, reaction = 0 } = equation;
  const { space } = mesh;
  const entry = (datum: Datum, field: string): Entry =>
    typeof datum === 'number'
      ? datum
      : nodalData({ mesh, components: 1 }, datum, `equation.${field}`, t);
  const sized = <T>(list: T[], field: string): T[] => {
    if (list.length === space) return list;
    throw new ProblemError(
      `equation.${field}`,
      `must have ${space} entries, one for each coordinate, not ${list.length}.`,
    );
  };
  const entries: Entry[] = Array<Entry>(REACTION + 1).fill(0);
  entries[0] =
    entries[4] =
    entries[8] =
      Array.isArray(diffusion) ? 1 : entry(diffusion, 'diffusion');
  if (Array.isArray(diffusion)) {
    sized(diffusion, 'diffusion').forEach((row, i) =>
      sized(row, `diffusion[${i}]`).forEach(
        (datum, j) => (entries[3 * i + j] = entry(datum, `diffusion[${i}][${j}]`)),
      ),
    );
  }
  if (advection)
    sized(advection, 'advection').forEach(
      (datum, i) => (entries[ADVECTION + i] = entry(datum, `advection[${i}]`)),
    );
  entries[REACTION] = entry(reaction, 'reaction');

  const coefficients = { entries, variable: entries.some((value) => typeof value !== 'number') };
  for (let node = 0; node < (coefficients.variable ? mesh.points.length / 3 : 1); node++) {
    const fault = diffusionFault(entries, node, Array.isArray(diffusion));
    if (fault)
      throw new ProblemError(
        'equation.diffusion',
        `${fault}${coefficients.variable ? ` at ${placeOf(mesh, node)}` : ''}.`,
      );
  }
  return coefficients;
}

function diffusionFault(entries: Entry[], node: number, isMatrix: boolean): string | undefined {
  const a = valueAt(entries[0], node);
  if (!isMatrix) return a > 0 ? undefined : `the diffusion must be positive, but is ${a}`;
  const [, b, c, d, e, f, g, h, i] = entries.map((entry) => valueAt(entry, node));
  if (Math.abs(b - d) + Math.abs(c - g) + Math.abs(f - h) > 1e-12 * Math.abs(a + e))
    return 'the diffusion matrix is not symmetric';
  const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  return a > 0 && a * e > b * d && determinant > 0
    ? undefined
    : 'the diffusion matrix is not positive definite';
}

/** Calls `visit` with the ends of each cell's edges, and the edge's length. */
export function forEachSide(
  { blocks, points }: Mesh,
  visit: (a: number, b: number, length: number) => void,
  stride = 1,
): void {
  for (const { shape, size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size * stride) {
      for (const ends of SHAPES[shape].edges) {
        const a = nodes[first + ends[0]];
        const b = nodes[first + ends[1]];
        const x = points[3 * a] - points[3 * b];
        const y = points[3 * a + 1] - points[3 * b + 1];
        const z = points[3 * a + 2] - points[3 * b + 2];
        visit(a, b, Math.sqrt(x * x + y * y + z * z));
      }
    }
  }
}

/** The largest |b| h / (2 a), with a the diffusion along the flow and h the node spacing along it. */
export function pecletNumber(mesh: Mesh, { entries }: Coefficients, degree: number): number {
  let largest = 0;
  forEachSide(mesh, (from, to) => {
    let [reach, speed, diffusion] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const b = valueAt(entries[ADVECTION + i], from);
      reach += b * (mesh.points[3 * to + i] - mesh.points[3 * from + i]);
      speed += b * b;
      for (let j = 0; j < 3; j++)
        diffusion += b * valueAt(entries[3 * i + j], from) * valueAt(entries[ADVECTION + j], from);
    }
    largest = Math.max(largest, (Math.abs(reach) * speed) / (2 * degree * diffusion) || 0);
  });
  return largest;
}
