import type { JSX } from 'react';
import { edit, useProblem } from '../../state/document.ts';
import { DecadeSlider } from '../../widgets/DecadeSlider.tsx';
import { NumberField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';

export function TargetSection(): JSX.Element {
  const { target, beta, observation, equation } = useProblem();
  const setBeta = (value = beta, gesture?: string): void =>
    edit((problem) => ({ ...problem, beta: value }), gesture);
  return (
    <section>
      <h2>Target and cost</h2>
      <DataField
        vector={equation?.kind === 'elasticity'}
        label="Target"
        symbol="ȳ"
        path="target"
        value={target}
        onChange={(value = 0) => edit((problem) => ({ ...problem, target: value }))}
      />
      <NumberField label="Control cost" symbol="β" path="beta" value={beta} onChange={setBeta}>
        <DecadeSlider
          label="Control cost slider"
          value={beta}
          powers={[-8, 3]}
          onChange={(value) => setBeta(value, 'beta')}
        />
      </NumberField>
      <details open={observation !== undefined || undefined}>
        <summary>More</summary>
        <DatumField
          label="Observed where"
          symbol="ω"
          path="observation"
          place={{ timeless: true }}
          placeholder="everywhere; or x < 0.5"
          value={observation}
          onChange={(region) => edit((problem) => ({ ...problem, observation: region }))}
        />
      </details>
    </section>
  );
}
