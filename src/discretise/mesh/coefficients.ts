import { extentOf, SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Datum } from '../../problem/formula.ts';
import type { Equation } from '../../problem/problem.ts';
import { magnitudesOf, type Magnitudes } from '../scales.ts';
import { placeOf } from './data.ts';
import { elasticCoefficients, youngAt } from './elasticity.ts';
import {
  pointOfSample,
  sampleAt,
  sampleCoefficients,
  type Sampled,
  type Samples,
} from './samples.ts';

export interface Coefficients extends Samples {
  /** Nine of the diffusion, row after row, three of the advection, and the reaction; if `elastic`, Lamé's lambda and mu. */
  values: Sampled[];
  variable: boolean;
  elastic?: boolean;
}

const [ADVECTION, REACTION] = [9, 12];

export function reactionAt({ values }: Coefficients, sample: number): number {
  return sampleAt(values[REACTION], sample);
}

export function speedAt({ values }: Coefficients, sample: number): number {
  return Math.hypot(...values.slice(ADVECTION, REACTION).map((entry) => sampleAt(entry, sample)));
}

/** A diagonal entry of the diffusion. */
export function diffusionAlong({ values }: Coefficients, axis: number, sample = 0): number {
  return sampleAt(values[4 * axis], sample);
}

export function meshCoefficients(mesh: Mesh, equation: Equation = {}, t = 0): Coefficients {
  if (equation.kind === 'elasticity') return elasticCoefficients(mesh, equation, t);
  const { diffusion = 1, advection, reaction = 0 } = equation;
  const { space } = mesh;
  const sized = <T>(list: T[], field: string): T[] => {
    if (list.length === space) return list;
    throw new ProblemError(
      `equation.${field}`,
      `must have ${space} entries, one for each coordinate, not ${list.length}.`,
    );
  };
  const isMatrix = Array.isArray(diffusion);
  const given: [place: number, datum: Datum, field: string][] = [[REACTION, reaction, 'reaction']];
  if (isMatrix) {
    sized(diffusion, 'diffusion').forEach((row, i) =>
      sized(row, `diffusion[${i}]`).forEach((datum, j) =>
        given.push([3 * i + j, datum, `diffusion[${i}][${j}]`]),
      ),
    );
  } else given.push([0, diffusion, 'diffusion']);
  if (advection)
    sized(advection, 'advection').forEach((datum, i) =>
      given.push([ADVECTION + i, datum, `advection[${i}]`]),
    );
  const samples = sampleCoefficients(
    mesh,
    given.map(([, datum, field]) => [datum, `equation.${field}`]),
    t,
  );
  const values = Array<Sampled>(REACTION + 1).fill(0);
  values[8] = 1;
  given.forEach(([place], k) => (values[place] = samples.values[k]));
  if (!isMatrix) values[4] = values[8] = values[0];

  const variable = values.some((value) => typeof value !== 'number');
  const count = variable ? mesh.points.length / 3 + samples.furtherPoints.length : 1;
  for (let sample = 0; sample < count; sample++) {
    const fault = diffusionFault(values, sample, isMatrix);
    if (!fault) continue;
    const place = variable ? ` at ${placeOf(mesh, pointOfSample(mesh, samples, sample))}` : '';
    throw new ProblemError('equation.diffusion', `${fault}${place}.`);
  }
  return { ...samples, values, variable };
}

function diffusionFault(entries: Sampled[], node: number, isMatrix: boolean): string | undefined {
  const a = sampleAt(entries[0], node);
  if (!isMatrix) return a > 0 ? undefined : `the diffusion must be positive, but is ${a}`;
  const [, b, c, d, e, f, g, h, i] = entries.map((entry) => sampleAt(entry, node));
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
export function pecletNumber(
  mesh: Mesh,
  { values: entries }: Coefficients,
  degree: number,
): number {
  let largest = 0;
  forEachSide(mesh, (from, to) => {
    let [reach, speed, diffusion] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const b = sampleAt(entries[ADVECTION + i], from);
      reach += b * (mesh.points[3 * to + i] - mesh.points[3 * from + i]);
      speed += b * b;
      for (let j = 0; j < 3; j++)
        diffusion +=
          b * sampleAt(entries[3 * i + j], from) * sampleAt(entries[ADVECTION + j], from);
    }
    largest = Math.max(largest, (Math.abs(reach) * speed) / (2 * degree * diffusion) || 0);
  });
  return largest;
}

/** `base` is the mesh before refinement, which has the same extent. */
export function meshMagnitudes(base: Mesh, mesh: Mesh, coefficients: Coefficients): Magnitudes {
  const count = coefficients.variable ? mesh.points.length / 3 : 1;
  return magnitudesOf(extentOf(base), count, (point) => {
    if (coefficients.elastic)
      return { diffusion: youngAt(coefficients, point), reaction: 0, speed: 0 };
    const [alongX, alongY] = [0, 1].map((axis) => diffusionAlong(coefficients, axis, point));
    return {
      diffusion: Math.sqrt(alongX * alongY),
      reaction: reactionAt(coefficients, point),
      speed: speedAt(coefficients, point),
    };
  });
}
