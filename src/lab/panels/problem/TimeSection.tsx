import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { isVectorial, schemeOf, type Time } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { choicesOf, NumberField, SelectField } from '../../widgets/fields.tsx';
import { DataField } from '../../widgets/formulaFields.tsx';
import { changePart } from './change.ts';
import { OptionalSection } from './OptionalSection.tsx';

const RULES = {
  rectangle: 'Rectangle',
  trapezoid: 'Trapezoid',
  'optimize-first': 'Optimize first',
};
const SCHEMES = { euler: 'Backward Euler', 'crank-nicolson': 'Crank–Nicolson' };
const OBSERVED = { all: 'At all times', final: 'At the end only' };

function TimeFields({ time, vector }: { time: Time; vector: boolean }): JSX.Element {
  const scheme = schemeOf(useProblem());
  const { end, steps, initial = 0, rule = 'rectangle', observe = 'all' } = time;
  return (
    <>
      <div className="side-by-side">
        <NumberField
          label="End time"
          symbol="T"
          path="time.end"
          value={end}
          onChange={(typed = end) => changePart('time', { end: typed })}
        />
        <NumberField
          label="Steps"
          path="time.steps"
          value={steps}
          onChange={(typed = steps) => changePart('time', { steps: typed })}
        />
      </div>
      <DataField
        vector={vector}
        label="Initial state"
        path="time.initial"
        value={initial}
        onChange={(typed) => changePart('time', { initial: typed })}
      />
      <SelectField
        label="Observed"
        path="time.observe"
        value={observe}
        choices={choicesOf(OBSERVED)}
        onChange={(chosen) => changePart('time', { observe: chosen })}
      />
      <SelectField
        label="Scheme"
        path="time.scheme"
        value={scheme}
        choices={choicesOf(SCHEMES)}
        onChange={(chosen) => changePart('time', { scheme: chosen, rule: undefined })}
      />
      {scheme === 'euler' && (
        <SelectField
          label="Rule of the cost"
          path="time.rule"
          value={rule}
          choices={choicesOf(RULES)}
          onChange={(chosen) => changePart('time', { rule: chosen })}
        />
      )}
    </>
  );
}

export function TimeSection(): JSX.Element {
  const { time, equation } = useProblem();
  return (
    <OptionalSection
      part="time"
      title="Time"
      note={time ? `τ = ${formatNumber(time.end / time.steps)}; data may use t` : 'steady'}
      usual={() => ({ end: 1, steps: 20 })}
    >
      {time && <TimeFields time={time} vector={isVectorial(equation)} />}
    </OptionalSection>
  );
}
