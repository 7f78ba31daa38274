// The terms of the cost that take no room until they are added.
import type { JSX } from 'react';
import type { Control, Datum } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { DecadeSlider } from '../../widgets/DecadeSlider.tsx';
import { choicesOf } from '../../widgets/fields.tsx';
import { DatumField } from '../../widgets/formulaFields.tsx';
import { changePart } from './change.ts';
import { ControlDataField } from './ControlDataField.tsx';
import { ObservationFields } from './ObservationFields.tsx';
import { Term } from './Term.tsx';

const DATA = {
  sparsity: { label: 'Sparsity', symbol: 'γ' },
  reference: { label: 'Reference', symbol: 'ū' },
  price: { label: 'Price', symbol: 'cᵤ' },
};

function ControlTermFields({ control }: { control: Control }): JSX.Element {
  const { smoothness = {}, sparsity } = control;
  const setSmoothness = (key: keyof typeof smoothness, value?: Datum): void =>
    changePart('control', { smoothness: { ...smoothness, [key]: value } });
  return (
    <>
      {choicesOf(DATA).map(
        ({ value: name, label }) =>
          control[name] !== undefined && (
            <Term
              key={name}
              name={label.toLowerCase()}
              onRemove={() => changePart('control', { [name]: undefined })}
            >
              <ControlDataField name={name} {...DATA[name]}>
                {name === 'sparsity' && typeof sparsity === 'number' && sparsity > 0 && (
                  <DecadeSlider
                    label="Sparsity slider"
                    value={sparsity}
                    powers={[-6, 1]}
                    onChange={(value) => changePart('control', { sparsity: value }, 'sparsity')}
                  />
                )}
              </ControlDataField>
            </Term>
          ),
      )}
      {(['space', 'time'] as const).map(
        (key) =>
          smoothness[key] !== undefined && (
            <Term key={key} name={`smoothness in ${key}`} onRemove={() => setSmoothness(key)}>
              <DatumField
                label={`Smooth in ${key}`}
                path={`control.smoothness.${key}`}
                value={smoothness[key]}
                onChange={(value) => setSmoothness(key, value)}
              />
            </Term>
          ),
      )}
    </>
  );
}

export default function CostTerms(): JSX.Element {
  const { control, observations = [] } = useProblem();
  return (
    <>
      {control.kind !== 'none' && <ControlTermFields control={control} />}
      {observations.map((entry, k) => (
        <ObservationFields key={k} entry={entry} k={k} />
      ))}
    </>
  );
}
