import type { JSX } from 'react';
import {
  AUTO,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  METHODS,
  mismatch,
} from '../../../control/methods/index.ts';
import { DEFAULT_PRECONDITIONER, PRECONDITIONERS } from '../../../control/preconditioners/index.ts';
import { useProblem } from '../../state/document.ts';
import { NumberField, SelectField } from '../../widgets/fields.tsx';
import { Tex } from '../../widgets/Tex.tsx';
import { changePart } from './change.ts';

function named<T extends { id: string }>(table: T[], name: string | undefined): T | undefined {
  return table.find(({ id }) => id.toLowerCase() === name?.toLowerCase());
}

export function SolverSection(): JSX.Element {
  const { solver = {} } = useProblem();
  const method = named(METHODS, solver.method);
  const preconditioner = named(PRECONDITIONERS, solver.preconditioner ?? DEFAULT_PRECONDITIONER);
  const chooseMethod = (id: string): void => {
    const chosen = named(METHODS, id);
    const keeps = chosen && preconditioner && !mismatch(chosen, preconditioner);
    changePart('solver', { method: id, preconditioner: keeps ? preconditioner.id : undefined });
  };
  const methods = [{ id: AUTO, label: 'Automatic (fastest)' }, ...METHODS].map(({ id, label }) => ({
    value: id,
    label,
  }));
  return (
    <section>
      <h2>Solver</h2>
      <SelectField
        label="Method"
        path="solver.method"
        value={method?.id ?? AUTO}
        choices={methods}
        onChange={chooseMethod}
      />
      {method?.preconditioners && (
        <SelectField
          label="Preconditioner"
          path="solver.preconditioner"
          value={preconditioner?.id ?? ''}
          choices={PRECONDITIONERS.map((choice) => ({
            value: choice.id,
            label: choice.label,
            obstacle: mismatch(method, choice) && 'not symmetric',
          }))}
          onChange={(id) => changePart('solver', { preconditioner: id })}
        />
      )}
      {method?.preconditioners && preconditioner ? (
        <p className="note">
          <Tex source={`\\mathcal P = ${preconditioner.formula}`} /> {preconditioner.summary}
        </p>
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
