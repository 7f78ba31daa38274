// Linear elasticity in plane strain: the material, and whether the body is held.
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { dimensionOf, SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import { findRoot, identity } from '../../linalg/unionFind.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Equation } from '../../problem/problem.ts';
import type { Coefficients } from './coefficients.ts';
import { placeOf } from './data.ts';
import { pointOfSample, sampleAt, sampleCoefficients } from './samples.ts';

export function lame({ young, poisson }: { young: number; poisson: number }): {
  lambda: number;
  mu: number;
} {
  const mu = young / (2 * (1 + poisson));
  return { lambda: (2 * mu * poisson) / (1 - 2 * poisson), mu };
}

export function elasticCoefficients(mesh: Mesh, equation: Equation, t: number): Coefficients {
  if (mesh.space !== 2 || dimensionOf(mesh) !== 2)
    throw new ProblemError(
      'equation.kind',
      'elasticity is plane strain, and needs a mesh in the plane.',
    );
  const samples = sampleCoefficients(
    mesh,
    (['young', 'poisson'] as const).map((key) => [equation[key]!, `equation.${key}`]),
    t,
  );
  const variable = samples.values.some((values) => typeof values !== 'number');
  const count = variable ? mesh.points.length / 3 + samples.furtherPoints.length : 1;
  const [young, poisson] = samples.values.map((values) =>
    typeof values === 'number' ? new Float64Array(count).fill(values) : values,
  );
  const lambda = new Float64Array(count);
  const mu = new Float64Array(count);
  for (let v = 0; v < count; v++) {
    const refuse = (key: string, rule: string, value: number): never => {
      throw new ProblemError(
        `equation.${key}`,
        `${rule}, but is ${value}${variable ? ` at ${placeOf(mesh, pointOfSample(mesh, samples, v))}` : ''}.`,
      );
    };
    if (!(young[v] > 0)) refuse('young', 'Young’s modulus must be positive', young[v]);
    if (poisson[v] >= 0.5)
      refuse(
        'poisson',
        'Poisson’s ratio must be below 0.5, where the material turns incompressible',
        poisson[v],
      );
    if (poisson[v] <= -1) refuse('poisson', 'Poisson’s ratio must be above -1', poisson[v]);
    ({ lambda: lambda[v], mu: mu[v] } = lame({ young: young[v], poisson: poisson[v] }));
  }
  return {
    ...samples,
    values: variable ? [lambda, mu] : [lambda[0], mu[0]],
    variable,
    elastic: true,
  };
}

export function youngAt({ values }: Coefficients, sample: number): number {
  const [lambda, mu] = values.map((entry) => sampleAt(entry, sample));
  return (mu * (3 * lambda + 2 * mu)) / (lambda + mu);
}

/** From this ratio on, linear elements are noticeably too stiff. */
const LOCKING_RATIO = 0.45;

/** A warning for linear elements, if the material is nearly incompressible anywhere. */
export function lockingWarning({ values: [lambda, mu] }: Coefficients): string | undefined {
  let largest = 0;
  for (let k = 0; k < (typeof mu === 'number' ? 1 : mu.length); k++) {
    const poisson = sampleAt(lambda, k) / (2 * (sampleAt(lambda, k) + sampleAt(mu, k)));
    largest = Math.max(largest, Number(poisson.toPrecision(10)));
  }
  return largest > LOCKING_RATIO
    ? `Poisson’s ratio reaches ${largest}, where linear elements lock: the body comes out too stiff. Use quadratic elements ("mesh": {"degree": 2}, on triangles).`
    : undefined;
}

/** Cells that share a side move as one. Such a piece is held by two points that are held. */
export function checkHeld(mesh: Mesh, isDirichlet: Uint8Array): void {
  const cells = mesh.blocks.flatMap(({ shape, size, nodes }) =>
    Array.from({ length: nodes.length / size }, (_, k) =>
      nodes.subarray(k * size, k * size + SHAPES[shape].corners.length),
    ),
  );
  const piece = identity(cells.length);
  const [sides, owners] = [new FaceTable(), [] as number[]];
  cells.forEach((corners, cell) =>
    corners.forEach((_, k) => {
      const owner = (owners[sides.add(corners, 0, [k, (k + 1) % corners.length])] ??= cell);
      piece[findRoot(piece, cell)] = findRoot(piece, owner);
    }),
  );

  const isHeld = Uint8Array.from({ length: isDirichlet.length / 2 }, (_, v) => isDirichlet[2 * v]);
  let loose = [...cells.keys()];
  while (loose.length > 0) {
    const [hinge, held] = [new Map<number, number>(), new Set<number>()];
    for (const cell of loose) {
      const root = findRoot(piece, cell);
      for (const v of cells[cell]) {
        if (!isHeld[v]) continue;
        if ((hinge.get(root) ?? v) !== v) held.add(root);
        hinge.set(root, v);
      }
    }
    if (held.size === 0) {
      throw new ProblemError(
        'boundary',
        `nothing holds the body around ${placeOf(mesh, cells[loose[0]][0])}, so it is free to shift or turn. Clamp one of its boundaries with "dirichlet".`,
      );
    }
    for (const cell of loose)
      if (held.has(findRoot(piece, cell))) for (const v of cells[cell]) isHeld[v] = 1;
    loose = loose.filter((cell) => !held.has(findRoot(piece, cell)));
  }
}
