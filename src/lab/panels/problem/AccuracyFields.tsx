import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { isSymmetric, upwindRefusal } from '../../../formulation/formulation.ts';
import { useProblem } from '../../state/document.ts';
import { NumberField, SelectField } from '../../widgets/fields.tsx';
import { changePart } from './change.ts';

export function AccuracyFields(): JSX.Element {
  const problem = useProblem();
  const { accuracy, stabilise } = problem.mesh ?? {};
  const formulation = compile(problem);
  return (
    <>
      <NumberField
        label="Accuracy"
        path="mesh.accuracy"
        placeholder="this mesh as it is"
        value={accuracy}
        onChange={(typed) => changePart('mesh', { accuracy: typed })}
      />
      {!isSymmetric(formulation) && (
        <SelectField
          label="Stabilisation"
          path="mesh.stabilise"
          value={stabilise ?? (accuracy ? 'auto' : 'none')}
          choices={[
            ...(accuracy ? [{ value: 'auto' as const, label: 'By the accuracy' }] : []),
            { value: 'none', label: 'None' },
            { value: 'supg', label: 'SUPG', refusal: upwindRefusal(formulation) },
          ]}
          onChange={(chosen) =>
            changePart('mesh', { stabilise: chosen === 'auto' ? undefined : chosen })
          }
        />
      )}
    </>
  );
}
