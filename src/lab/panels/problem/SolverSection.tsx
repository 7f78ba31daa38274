import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Formulation } from '../../../formulation/formulation.ts';
import {
  AUTO,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  METHODS,
  mismatch,
  named,
} from '../../../solvers/methods/index.ts';
import type { Method } from '../../../solvers/methods/method.ts';
import { PRECONDITIONERS } from '../../../solvers/preconditioners/index.ts';
import { preconditionersOf } from '../../../solvers/preconditioners/own.ts';
import { INNER_SOLVERS, MASS_BLOCKS, type Part } from '../../../solvers/preconditioners/parts.ts';
import { refusalOf } from '../../../solvers/refusals.ts';
import { useProblem } from '../../state/document.ts';
import { NumberField, SelectField, type Choice } from '../../widgets/fields.tsx';
import { Tex } from '../../widgets/Tex.tsx';
import { EditButton } from '../workbench/EditButton.tsx';
import { changePart } from './change.ts';
import { Section } from './Section.tsx';
import { chooseMethod, preconditionerOf } from './solverChoice.ts';
import { NewtonFields, SubdomainFields } from './SolverFields.tsx';

const PARTS = [
  { key: 'mass', label: 'Mass blocks', table: MASS_BLOCKS },
  { key: 'inner', label: 'Inner solves', table: INNER_SOLVERS },
] as const;

/** FETI-DP's preconditioners and the other methods' are never offered together. */
function preconditionerChoices(method: Method, formulation: Formulation): Choice<string>[] {
  const unfit =
    method.preconditioners === 'symmetric' ? 'not symmetric' : `not for ${method.label}`;
  return preconditionersOf(formulation)
    .filter(
      (choice) =>
        !mismatch(method, choice) ||
        (method.preconditioners !== 'interface' && !choice.onInterface),
    )
    .map((choice) => ({
      value: choice.id,
      label: choice.label,
      refusal: choice.refusal?.(formulation) ?? (mismatch(method, choice) && unfit),
    }));
}

export default function SolverSection(): JSX.Element {
  const problem = useProblem();
  const { solver = {} } = problem;
  const formulation = compile(problem);
  const method = named(METHODS, solver.method);
  const preconditioner = preconditionerOf(problem);
  const choices = (table: Part<string>[]): Choice<string>[] =>
    table.map((choice) => ({
      value: choice.id,
      label: choice.label,
      refusal: refusalOf(choice, formulation),
    }));
  const automatic = (table: Part<string>[]): Choice<string>[] => [
    { value: AUTO, label: 'Automatic (fastest)' },
    ...choices(table),
  ];
  const choosePreconditioner = (id: string): void =>
    changePart('solver', {
      preconditioner: id,
      ...(!named(PRECONDITIONERS, id)?.hasParts && { mass: undefined, inner: undefined }),
    });

  return (
    <Section
      title="Solver"
      summary={
        method
          ? [method.label, method.preconditioners && preconditioner?.label]
              .filter(Boolean)
              .join(' + ')
          : 'automatic'
      }
    >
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
            choices={preconditionerChoices(method, formulation)}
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
          {method.preconditioners === 'interface' && <SubdomainFields />}
          {preconditioner && (
            <p className="note">
              <Tex source={preconditioner.formula(formulation)} /> {preconditioner.summary}{' '}
              {preconditioner.expression && <EditButton choice={preconditioner} />}
            </p>
          )}
        </>
      ) : (
        method && <p className="note">{method.summary}</p>
      )}
      {formulation.stateBounds && <NewtonFields />}
      <details>
        <summary>More</summary>
        <NumberField
          label="Tolerance"
          placeholder={method?.defaultTolerance ? 'the paper’s rule' : undefined}
          value={solver.tolerance ?? (method?.defaultTolerance ? undefined : DEFAULT_TOLERANCE)}
          onChange={(tolerance) => changePart('solver', { tolerance })}
        />
        <NumberField
          label="Iteration limit"
          value={solver.maxIterations ?? DEFAULT_MAX_ITERATIONS}
          onChange={(maxIterations) => changePart('solver', { maxIterations })}
        />
        {formulation.time?.skipsSteps && (method?.preconditioners || !method) && (
          <NumberField
            label="Unobserved weight"
            symbol="γ"
            path="solver.gamma"
            placeholder="automatic"
            value={solver.gamma}
            onChange={(gamma) => changePart('solver', { gamma })}
          />
        )}
        <NumberField
          label="GMRES restart"
          placeholder="automatic"
          value={solver.restart}
          onChange={(restart) => changePart('solver', { restart })}
        />
      </details>
    </Section>
  );
}
