import type { JSX } from 'react';
import {
  AUTO,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  METHODS,
  mismatch,
  named,
} from '../../../control/methods/index.ts';
import { defaultPreconditioner, PRECONDITIONERS } from '../../../control/preconditioners/index.ts';
import { INNER_SOLVERS, MASS_BLOCKS, type Part } from '../../../control/preconditioners/parts.ts';
import { traitsOf } from '../../../problem/traits.ts';
import { useProblem } from '../../state/document.ts';
import { NumberField, SelectField, type Choice } from '../../widgets/fields.tsx';
import { Tex } from '../../widgets/Tex.tsx';
import { changePart } from './change.ts';

const PARTS = [
  { key: 'mass', label: 'Mass blocks', table: MASS_BLOCKS },
  { key: 'inner', label: 'Inner solves', table: INNER_SOLVERS },
] as const;

export function SolverSection(): JSX.Element {
  const problem = useProblem();
  const { solver = {} } = problem;
  const traits = traitsOf(problem);
  const method = named(METHODS, solver.method);
  const preconditioner = solver.preconditioner
    ? named(PRECONDITIONERS, solver.preconditioner)
    : defaultPreconditioner(traits);
  const choices = (table: Part<string>[]): Choice<string>[] =>
    table.map(({ id, label, obstacle }) => ({ value: id, label, obstacle: obstacle?.(traits) }));
  const automatic = (table: Part<string>[]): Choice<string>[] => [
    { value: AUTO, label: 'Automatic (fastest)' },
    ...choices(table),
  ];
  const chooseMethod = (id: string): void => {
    const chosen = named(METHODS, id);
    const keeps = chosen && preconditioner && !mismatch(chosen, preconditioner);
    changePart(
      'solver',
      keeps
        ? { method: id }
        : { method: id, preconditioner: undefined, mass: undefined, inner: undefined },
    );
  };
  const choosePreconditioner = (id: string): void =>
    changePart('solver', {
      preconditioner: id,
      ...(!named(PRECONDITIONERS, id)?.hasParts && { mass: undefined, inner: undefined }),
    });

  return (
    <section>
      <h2>Solver</h2>
      <SelectField
        label="Method"
        path="solver.method"
        value={method?.id ?? AUTO}
        choices={automatic(METHODS)}
        onChange={chooseMethod}
      />
      {method?.preconditioners ? (
        <>
          <SelectField
            label="Preconditioner"
            path="solver.preconditioner"
            value={preconditioner?.id ?? ''}
            onChange={choosePreconditioner}
            choices={choices(PRECONDITIONERS).map((choice, k) => ({
              ...choice,
              obstacle:
                choice.obstacle ?? (mismatch(method, PRECONDITIONERS[k]) && 'not symmetric'),
            }))}
          />
          {preconditioner?.hasParts &&
            PARTS.map(({ key, label, table }) => (
              <SelectField
                key={key}
                label={label}
                path={`solver.${key}`}
                value={solver[key] ?? AUTO}
                choices={automatic(table)}
                onChange={(id) => changePart('solver', { [key]: id === AUTO ? undefined : id })}
              />
            ))}
          {preconditioner && (
            <p className="note">
              <Tex source={preconditioner.formula(traits)} /> {preconditioner.summary}
            </p>
          )}
        </>
      ) : (
        method && <p className="note">{method.summary}</p>
      )}
      <details>
        <summary>More</summary>
        <NumberField
          label="Tolerance"
          value={solver.tolerance ?? DEFAULT_TOLERANCE}
          onChange={(tolerance) => changePart('solver', { tolerance })}
        />
        <NumberField
          label="Iteration limit"
          value={solver.maxIterations ?? DEFAULT_MAX_ITERATIONS}
          onChange={(maxIterations) => changePart('solver', { maxIterations })}
        />
        <NumberField
          label="GMRES restart"
          placeholder="automatic"
          value={solver.restart}
          onChange={(restart) => changePart('solver', { restart })}
        />
      </details>
    </section>
  );
}
