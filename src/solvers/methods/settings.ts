// From what a problem asks for to what will run.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { InnerSolver } from '../../discretise/matrices.ts';
import {
  hasActiveSets,
  hasCheapMassInverse,
  isSymmetric,
  termOf,
} from '../../formulation/formulation.ts';
import { FORMS } from '../../physics/term.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import { presb } from '../preconditioners/byMatching.ts';
import { zulehner } from '../preconditioners/forFlow.ts';
import { defaultPreconditioner, PRECONDITIONERS } from '../preconditioners/index.ts';
import { ownChoice, type GivenChoice } from '../preconditioners/own.ts';
import {
  INNER_SOLVERS,
  MASS_BLOCKS,
  type MassBlock,
  type Parts,
} from '../preconditioners/parts.ts';
import { hasStiffening } from '../preconditioners/stiffening.ts';
import { refusalOf, type Choosable } from '../refusals.ts';
import { firstChoice } from './auto.ts';
import {
  AUTO,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  isAuto,
  METHODS,
  mismatch,
  named,
  usualMethod,
} from './index.ts';
import type { Settings } from './method.ts';

/**
 * By dimension: the nodes up to which a factor is the better inner solver. In the plane it is as quick
 * as multigrid and never fails; with advection, which multigrid's smoother can miss, it is worth more.
 */
const QUICK_FACTOR = [0, Infinity, 600_000, 3000];
const BEARABLE_FACTOR = [0, Infinity, 600_000, 40_000];

function fastestInner({
  formulation,
  space: { nodeCount, dimension },
}: DiscreteProblem): InnerSolver {
  if (formulation.physics.hasPressure) return nodeCount > QUICK_FACTOR[2] ? 'gmg' : 'exact';
  if (termOf(formulation, FORMS.strain))
    return nodeCount > QUICK_FACTOR[2] && formulation.domain.kind === 'box' ? 'gmg' : 'exact';
  if (nodeCount <= (!isSymmetric(formulation) ? BEARABLE_FACTOR : QUICK_FACTOR)[dimension])
    return 'exact';
  // Aggregates follow the strong direction of an anisotropy; a coarser mesh cannot.
  return formulation.domain.hasCoarser && !termOf(formulation, FORMS.tensor) ? 'gmg' : 'amg';
}

function fastestMass({ formulation }: DiscreteProblem): MassBlock {
  const keepsItsForm =
    !hasActiveSets(formulation) && !hasStiffening(formulation) && !formulation.control.region;
  return formulation.domain.kind === 'graph' || (hasCheapMassInverse(formulation) && keepsItsForm)
    ? 'exact'
    : 'chebyshev';
}

/**
 * A field of controls has values far below its largest, and without a preconditioner a residual says little about
 * the error. From the default tolerance on, both get their digits too.
 */
function tightened(tolerance: number): number {
  return tolerance > DEFAULT_TOLERANCE
    ? tolerance
    : Math.min(tolerance, Math.max(tolerance / 100, 1e-13));
}

export function find<T extends { id: string }>(
  table: T[],
  name: string,
  key: string,
  more: string[] = [],
): T {
  const found = named(table, name);
  if (found) return found;
  const known = [...more, ...table.map(({ id }) => id)].join(', ');
  throw new ProblemError(
    `solver.${key}`,
    `there is no ${key} ${quote(name)}; choose from ${known}.`,
  );
}

export function chooseSettings(choice: SolverChoice = {}, discrete: DiscreteProblem): Settings {
  const { formulation } = discrete;
  const { warnings } = discrete.space;
  const { maxIterations = DEFAULT_MAX_ITERATIONS, restart } = choice;
  const usable = <T extends Choosable>(entry: T, key: string): T => {
    const refusal = refusalOf(entry, formulation);
    if (refusal)
      throw new ProblemError(`solver.${key}`, `"${entry.id}" does not apply: it ${refusal}.`);
    return entry;
  };

  const own = ownChoice(choice, formulation);
  const method = !isAuto(choice)
    ? usable(find(METHODS, choice.method!, 'method', [AUTO]), 'method')
    : own
      ? usualMethod(own)
      : firstChoice(discrete);
  const preconditioner =
    own ??
    find(
      PRECONDITIONERS,
      choice.preconditioner ?? defaultPreconditioner(formulation, method).id,
      'preconditioner',
      Object.keys(choice.preconditioners ?? {}),
    );
  const mass = find(
    MASS_BLOCKS,
    choice.mass ??
      (preconditioner === presb ||
      (preconditioner === zulehner && choice.inner !== 'gmg' && choice.inner !== 'amg')
        ? 'exact'
        : fastestMass(discrete)),
    'mass',
  );
  const inner = find(INNER_SOLVERS, choice.inner ?? fastestInner(discrete), 'inner');
  const { continuation, subdomains, krylov, workers } = choice;
  const tolerance = choice.tolerance ?? method.defaultTolerance ?? DEFAULT_TOLERANCE;
  const isBare = method.preconditioners && preconditioner.id === 'none';
  const ownTolerance = discrete.space.controls.ids && !isBare ? tolerance : tightened(tolerance);
  const limits = {
    tolerance,
    ownTolerance,
    maxIterations,
    restart,
    continuation,
    subdomains,
    krylov,
    workers,
    takesShortcuts: isAuto(choice) && !own,
  };

  const reason = mismatch(method, preconditioner);
  if (reason && (method.preconditioners || (choice as GivenChoice).given))
    throw new ProblemError('solver.preconditioner', `${reason}.`);
  const unused = [
    reason && preconditioner.id !== 'none' && choice.preconditioner,
    ...(reason || !preconditioner.hasParts ? [choice.mass, choice.inner] : []),
  ];
  for (const id of unused)
    if (id)
      warnings.push(
        `${reason ?? `"${preconditioner.id}" has no parts to choose`}, so "${id}" is not used.`,
      );
  if (reason) return { method, ...limits };
  const parts: Parts | undefined = preconditioner.hasParts
    ? { mass: mass.id, inner: usable(inner, 'inner').id }
    : undefined;
  return { method, preconditioner: usable(preconditioner, 'preconditioner'), parts, ...limits };
}
