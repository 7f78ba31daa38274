// Pure changes from one kind of problem to another.
import type { MeshDomain, Problem } from '../../problem/problem.ts';
import { poissonOn } from '../../problem/shapes.ts';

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

export function asScalar(problem: Problem): Problem {
  return { ...poissonOn(problem.domain as MeshDomain, problem.title), ...setting(problem) };
}

/**
 * Herzog and Rheinbach's model problem on any mesh: one side is clamped, and the body is to grow by
 * 40%. `box` has the mesh's lowest and highest corner, by which the target and beta are fitted to it.
 */
export function asElastic(problem: Problem, boundaries: string[], box: number[]): Problem {
  const tidy = (value: number): number => Number(value.toPrecision(3));
  const width = Math.max(box[3] - box[0], box[4] - box[1]);
  const growth = (name: string, start: number): string =>
    Math.abs(start) < width / 1000
      ? `0.4*${name}`
      : `0.4*(${name} ${start < 0 ? '+' : '-'} ${Number(Math.abs(start).toPrecision(7))})`;
  const clamped = boundaries.find((name) => name === 'left') ?? boundaries[0];
  return {
    version: 1,
    title: problem.title,
    domain: problem.domain,
    ...setting(problem),
    equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
    boundary: [{ on: clamped === undefined ? 'all' : [clamped], dirichlet: [0, 0] }],
    control: { kind: 'distributed', space: 'cellwise' },
    target: [growth('x', box[0]), growth('y', box[1])],
    beta: tidy(0.01 * width ** 4),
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
