// What a sweep can vary.
import { compile } from '../formulation/compile.ts';
import type { Formulation } from '../formulation/formulation.ts';
import { ProblemError, quote } from '../problem/errors.ts';
import { sliderOf, withParameter } from '../problem/parameters.ts';
import {
  actsOnBoundary,
  type BoxMesh,
  type MeshChoice,
  type Parameter,
  type Problem,
  type SolverChoice,
} from '../problem/problem.ts';
import { parametersOf, withOwnParameter } from '../solvers/language/syntax.ts';
import { fetiDp } from '../solvers/methods/fetiDp.ts';
import { METHODS, named } from '../solvers/methods/index.ts';
import { refusalOf } from '../solvers/refusals.ts';

export interface SweepParameter {
  label: string;
  defaults: number[];
  suits(formulation: Formulation): boolean;
  apply(problem: Problem, value: number): Problem;
}

/** A sweep over the size of the mesh or of the steps leaves no accuracy to ask for. */
function withSize(problem: Problem, size: MeshChoice = {}): Problem {
  const { mesh } = problem;
  if (!mesh && Object.keys(size).length === 0) return problem;
  const kept = (size.intervals ?? size.h) === undefined ? mesh : { stabilise: mesh?.stabilise };
  return { ...problem, mesh: { ...kept, accuracy: undefined, ...size } };
}

const BUILT_IN: Record<string, SweepParameter> = {
  beta: {
    label: 'β',
    defaults: [1e-1, 1e-2, 1e-3, 1e-4, 1e-5],
    suits: () => true,
    apply: (problem, beta) => ({ ...problem, beta }),
  },
  sparsity: {
    label: 'Sparsity',
    defaults: [1e-4, 1e-3, 1e-2, 1e-1],
    suits: ({ problem }) => problem.control.sparsity !== undefined,
    apply: (problem, sparsity) => ({ ...problem, control: { ...problem.control, sparsity } }),
  },
  accuracy: {
    label: 'Accuracy',
    defaults: [1e-1, 1e-2, 1e-3],
    suits: ({ problem }) => problem.mesh?.accuracy !== undefined,
    apply: (problem, accuracy) => ({ ...problem, mesh: { ...problem.mesh, accuracy } }),
  },
  intervals: {
    label: 'Intervals',
    defaults: [4, 16, 64, 256],
    suits: ({ domain }) => domain.kind === 'graph',
    apply: (problem, intervals) => withSize(problem, { intervals }),
  },
  h: {
    label: 'h',
    defaults: [0.25, 0.125, 0.0625, 0.03125],
    suits: ({ domain }) => domain.kind === 'graph',
    apply: (problem, h) => withSize(problem, { h }),
  },
  refine: {
    label: 'Refinements',
    defaults: [0, 1, 2],
    suits: ({ domain }) => domain.kind !== 'graph',
    apply: (problem, refine) => withSize(problem, { refine }),
  },
  controls: {
    label: 'Controls',
    defaults: [1, 2, 4, 8, 16],
    suits: ({ domain, control }) => domain.kind === 'graph' && actsOnBoundary(control),
    // Chosen by the problem's own rule if that takes a count, and otherwise at random.
    apply(problem, count) {
      const { on } = problem.control;
      const rule =
        typeof on === 'object' && 'count' in on
          ? { ...on, count }
          : { rule: 'random' as const, count };
      return { ...problem, control: { ...problem.control, on: rule, bounds: undefined } };
    },
  },
  epsilon: {
    label: 'ε',
    defaults: [1e-2, 1e-4, 1e-6, 1e-8],
    suits: ({ stateBounds }) => stateBounds !== undefined,
    apply: (problem, epsilon) => ({ ...problem, stateBounds: { ...problem.stateBounds, epsilon } }),
  },
  steps: {
    label: 'Time steps',
    defaults: [5, 10, 20, 40],
    suits: ({ time }) => time !== undefined,
    apply: (problem, steps) => ({ ...withSize(problem), time: { ...problem.time!, steps } }),
  },
  tau: {
    label: 'τ',
    defaults: [0.1, 0.05, 0.025],
    suits: ({ time }) => time !== undefined,
    apply(problem, tau) {
      const time = problem.time!;
      const steps = Math.round(time.end / tau);
      if (!(Math.abs(steps * tau - time.end) <= 1e-3 * time.end))
        throw new ProblemError(
          '',
          `τ = ${tau} does not divide the end time ${time.end} into whole steps.`,
        );
      return { ...withSize(problem), time: { ...time, steps } };
    },
  },
  subdomains: {
    label: 'Subdomains',
    defaults: [4, 16, 64],
    suits: (formulation) => !refusalOf(fetiDp, formulation),
    apply: (problem, subdomains) => ({
      ...problem,
      solver: { ...onInterface(problem), subdomains },
    }),
  },
  ratio: {
    label: 'H/h',
    defaults: [2, 4, 8],
    suits: (formulation) => formulation.domain.kind === 'box' && !refusalOf(fetiDp, formulation),
    apply(problem, ratio) {
      const { subdomains = 16 } = problem.solver ?? {};
      const along =
        typeof subdomains === 'number' ? [0, 1].map(() => Math.sqrt(subdomains)) : subdomains;
      if (!along.every(Number.isInteger))
        throw new ProblemError(
          '',
          `H/h needs N × N subdomains, and ${subdomains} is not a square.`,
        );
      return {
        ...withSize(problem, { refine: 0 }),
        domain: { ...(problem.domain as BoxMesh), cells: along.map((count) => count * ratio) },

        solver: { ...onInterface(problem), subdomains },
      };
    },
  },
};

/** Only FETI-DP has subdomains, so it takes the place of another method. */
export function onInterface({ solver = {} }: Problem): SolverChoice {
  return named(METHODS, solver.method) === fetiDp
    ? solver
    : { method: fetiDp.id, tolerance: solver.tolerance };
}

export const BUILT_IN_SWEEPS = Object.keys(BUILT_IN);
/** What a menu calls it when nothing is varied. */
export const NO_AXIS = 'none';
/** Before the name of a problem's own parameter, where a built-in one has that name too. */
const OWN = 'parameters.';
const OF_PRECONDITIONER = 'preconditioner.';

/** Five values over a parameter's slider. */
function spreadOver(parameter: Parameter): number[] {
  const { min, max, log } = sliderOf(parameter);
  return [0, 0.25, 0.5, 0.75, 1].map((share) =>
    Number((log ? min * (max / min) ** share : min + share * (max - min)).toPrecision(6)),
  );
}

/** The numbers that the problem's own preconditioners define. One name stands for the number in all that have it. */
function ofPreconditioners({ solver = {} }: Problem): [string, SweepParameter][] {
  const texts = [solver.preconditioner ?? '', ...Object.values(solver.preconditioners ?? {})];
  return texts.flatMap(parametersOf).map(({ name, value }) => [
    OF_PRECONDITIONER + name,
    {
      label: `${name} in P`,
      defaults: [0.25, 0.5, 1, 2, 4].map((factor) => factor * (value || 1)),
      suits: () => true,
      apply(problem, changed) {
        const { preconditioner, preconditioners } = problem.solver!;
        const listed = Object.entries(preconditioners ?? {}).map(([key, text]) => [
          key,
          withOwnParameter(text, name, changed),
        ]);
        const own = {
          preconditioner: preconditioner && withOwnParameter(preconditioner, name, changed),
          preconditioners: Object.fromEntries(listed),
        };
        return { ...problem, solver: { ...problem.solver, ...own } };
      },
    },
  ]);
}

/** By name: the problem's own parameters, its preconditioners', and then the built-in ones that suit it. */
export function sweepParameters(problem: Problem): Map<string, SweepParameter> {
  const own = Object.entries(problem.parameters ?? {}).map(
    ([name, parameter]): [string, SweepParameter] => [
      // Released files may name a parameter "sparsity" or "accuracy", so such a name is theirs unless the problem has that key.
      (['sparsity', 'accuracy'].includes(name)
        ? BUILT_IN[name].suits(compile(problem))
        : [...BUILT_IN_SWEEPS, NO_AXIS].includes(name)) || name.startsWith(OWN)
        ? OWN + name
        : name,
      {
        label: name,
        defaults: spreadOver(parameter),
        suits: () => true,
        apply: (given, value) => withParameter(given, name, value),
      },
    ],
  );
  return new Map([
    ...own,
    ...ofPreconditioners(problem),
    ...Object.entries(BUILT_IN).filter(([, { suits }]) => suits(compile(problem))),
  ]);
}

export function sweepParameter(problem: Problem, name: string): SweepParameter {
  const known = sweepParameters(problem);
  const found =
    known.get(name) ??
    known.get(OWN + name) ??
    known.get(name.replace(OWN, '')) ??
    known.get(OF_PRECONDITIONER + name);
  if (found) return found;
  throw new ProblemError(
    '',
    `this problem has no ${quote(name)} to vary. Choose from ${[...known.keys()].join(', ')}.`,
  );
}
