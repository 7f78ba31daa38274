// Pure changes from one kind of problem to another.
import type { Mesh } from '../../domain/mesh/mesh.ts';
import type { MeshDomain, Problem } from '../../problem/problem.ts';
import { poissonOn } from '../../problem/shapes.ts';
import { regridBox } from './boxData.ts';
import { inflowThrough } from './flowSides.ts';

/** All that does not depend on the number of components. */
function setting(problem: Problem): Partial<Problem> {
  const { mesh, mass, observation, solver, time, parameters, series } = problem;
  return {
    parameters,
    series,
    mesh,
    mass,
    observation,
    solver,
    time: time && { ...time, initial: undefined },
  };
}

const tidy = (value: number): number => Number(value.toPrecision(3));

/** A coordinate counted from `start`, as a factor in a formula. */
function fromPlace(name: string, start: number, width: number): string {
  return Math.abs(start) < width / 1000
    ? name
    : `(${name} ${start < 0 ? '+' : '-'} ${Number(Math.abs(start).toPrecision(7))})`;
}

export function asScalar(problem: Problem): Problem {
  return { ...poissonOn(problem.domain as MeshDomain, problem.title), ...setting(problem) };
}

/**
 * Herzog and Rheinbach's model problem on any mesh: one side is clamped, and the body is to grow by
 * 40%. `box` has the mesh's lowest and highest corner, by which the target and beta are fitted to it.
 */
export function asElastic(problem: Problem, boundaries: string[], box: number[]): Problem {
  const width = Math.max(box[3] - box[0], box[4] - box[1]);
  const clamped = boundaries.find((name) => name === 'left') ?? boundaries[0];
  return {
    version: 1,
    title: problem.title,
    domain: problem.domain,
    ...setting(problem),
    equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
    boundary: [{ on: clamped === undefined ? 'all' : [clamped], dirichlet: [0, 0] }],
    control: { kind: 'distributed', space: 'cellwise' },
    target: [0, 1].map((axis) => `0.4*${fromPlace('xy'[axis], box[axis], width)}`),
    beta: tidy(0.01 * width ** 4),
  };
}

/** A vortex is wanted in a fluid between walls. If there are sides called left and right, it flows in and out by those. */
export function asFlow(problem: Problem, boundaries: string[], box: number[], mesh: Mesh): Problem {
  const { domain } = problem;
  const radius = Math.max(box[3] - box[0], box[4] - box[1]) / 2;
  const [x, y] = [0, 1].map((axis) =>
    fromPlace('xy'[axis], (box[axis] + box[axis + 3]) / 2, radius),
  );
  const isChannel = boundaries.includes('left') && boundaries.includes('right');
  const walls = boundaries.filter((name) => name !== 'left' && name !== 'right');
  return {
    version: 1,
    title: problem.title,
    domain: domain.kind === 'box' ? regridBox(domain, { element: 'P1' }) : domain,
    ...setting(problem),
    mesh: problem.mesh && { refine: problem.mesh.refine, accuracy: problem.mesh.accuracy },
    mass: undefined,
    solver: undefined,
    equation: { kind: 'stokes', viscosity: 1 },
    boundary: isChannel
      ? [
          ...(walls.length > 0 ? [{ on: walls, dirichlet: 0 }] : []),
          { on: ['left'], dirichlet: inflowThrough(mesh, 'left') },
        ]
      : [{ on: 'all', dirichlet: 0 }],
    control: { kind: 'distributed' },
    target: [`${tidy(4 / radius)}*${y}`, `${tidy(-4 / radius)}*${x}`],
    beta: tidy(1e-4 * radius ** 4),
  };
}

/** A steady problem has no final time, and its control no changes to smooth. */
export function withoutTermsInTime(problem: Problem): Problem {
  const { control, observations } = problem;
  return {
    ...problem,
    control: control.smoothness
      ? { ...control, smoothness: { space: control.smoothness.space } }
      : control,
    observations: observations?.map((entry) => ({ ...entry, when: undefined })),
  };
}
