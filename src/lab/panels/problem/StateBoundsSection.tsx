import type { JSX } from 'react';
import { isVectorial, type StateBounds } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { useSolver } from '../../state/solver.ts';
import { choicesOf, NumberField } from '../../widgets/fields.tsx';
import { DataField } from '../../widgets/formulaFields.tsx';
import { Slider } from '../../widgets/Slider.tsx';
import { changePart } from './change.ts';
import { OptionalSection } from './OptionalSection.tsx';

const SIDES = { lower: 'State at least', upper: 'State at most' };

/** An upper bound that cuts the top off the present answer, so that its effect shows at once. */
function usualBounds(): StateBounds {
  const { stateMin = 0, stateMax = 1 } = useSolver.getState().shown?.report ?? {};
  return { upper: Number((0.25 * stateMin + 0.75 * stateMax).toPrecision(2)), epsilon: 1e-4 };
}

function BoundFields({ bounds, vector }: { bounds: StateBounds; vector: boolean }): JSX.Element {
  const setEpsilon = (epsilon = bounds.epsilon, gesture?: string): void =>
    changePart('stateBounds', { epsilon }, gesture);
  return (
    <>
      {choicesOf(SIDES).map(({ value: side, label }) => (
        <DataField
          key={side}
          vector={vector}
          optional
          label={label}
          path={`stateBounds.${side}`}
          placeholder="none"
          value={bounds[side]}
          onChange={(bound) => changePart('stateBounds', { [side]: bound })}
        />
      ))}
      <NumberField
        label="Softness"
        symbol="ε"
        path="stateBounds.epsilon"
        value={bounds.epsilon}
        onChange={setEpsilon}
      >
        <Slider
          label="Softness slider"
          value={Math.log10(bounds.epsilon)}
          text={String(bounds.epsilon)}
          min={-10}
          max={0}
          step={0.5}
          onChange={(power) => setEpsilon(Number((10 ** power).toPrecision(1)), 'epsilon')}
        />
      </NumberField>
    </>
  );
}

export function StateBoundsSection(): JSX.Element {
  const { stateBounds, equation } = useProblem();
  return (
    <OptionalSection
      part="stateBounds"
      title="State bounds"
      note={stateBounds ? 'Moreau–Yosida penalty' : 'none'}
      usual={usualBounds}
    >
      {stateBounds && <BoundFields bounds={stateBounds} vector={isVectorial(equation)} />}
    </OptionalSection>
  );
}
