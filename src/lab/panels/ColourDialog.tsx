import { useState, type JSX } from 'react';
import { ProblemError } from '../../problem/errors.ts';
import { setColouring, useViewing, type Colouring } from '../state/viewing.ts';
import { viewsOnStage } from '../views/onStage.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { CheckField, choicesOf, NumberField, SelectField } from '../widgets/fields.tsx';

const MAPS = {
  auto: 'By the field',
  viridis: 'Viridis',
  inferno: 'Inferno',
  cividis: 'Cividis',
  grey: 'Grey',
  diverging: 'Blue to red',
};

function ScaleFields({ label }: { label: string }): JSX.Element {
  const {
    map,
    low,
    high,
    log = false,
  } = useViewing(({ colourings }) => colourings.get(label)) ?? {};
  const setRange = (range: Colouring): void => {
    if ((range.low ?? -Infinity) >= (range.high ?? Infinity))
      throw new ProblemError('', 'the range must rise.');
    setColouring(label, range);
  };
  return (
    <section aria-label={label}>
      <h3>{label}</h3>
      <SelectField
        label="Colour map"
        value={map ?? 'auto'}
        choices={choicesOf(MAPS)}
        onChange={(chosen) => setColouring(label, { map: chosen === 'auto' ? undefined : chosen })}
      />
      <div className="side-by-side">
        <NumberField
          label="From"
          placeholder="least"
          value={low}
          onChange={(value) => setRange({ low: value, high })}
        />
        <NumberField
          label="To"
          placeholder="greatest"
          value={high}
          onChange={(value) => setRange({ low, high: value })}
        />
      </div>
      <CheckField
        label="Logarithmic"
        checked={log}
        onChange={(checked) => setColouring(label, { log: checked })}
      />
    </section>
  );
}

export default function ColourDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [labels] = useState(() => [
    ...new Set(viewsOnStage().flatMap(({ scale }) => scale?.label ?? [])),
  ]);
  return (
    <Dialog title="Colours" onClose={onClose}>
      <div className="columns colour-choices">
        {labels.map((label) => (
          <ScaleFields key={label} label={label} />
        ))}
      </div>
      <p className="note">
        A value beyond the range gets the colour of its end. A logarithmic scale needs positive
        values, and where they reach zero it covers four decades.
      </p>
    </Dialog>
  );
}
