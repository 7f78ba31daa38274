import type { JSX } from 'react';
import { edit, useProblem } from '../../state/document.ts';
import { NumberField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';
import { Slider } from '../../widgets/Slider.tsx';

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
        <Slider
          label="Control cost slider"
          value={Math.log10(beta)}
          text={String(beta)}
          min={-8}
          max={3}
          step={0.1}
          onChange={(power) => setBeta(Number((10 ** power).toPrecision(2)), 'beta')}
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
