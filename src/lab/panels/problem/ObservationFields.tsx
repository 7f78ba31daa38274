import { FileUp, X } from 'lucide-react';
import type { JSX } from 'react';
import {
  isVectorial,
  type Data,
  type Observation,
  type Places,
  type Position,
} from '../../../problem/problem.ts';
import {
  changeObservation,
  isListOfPlaces,
  removeObservation,
  removePin,
  sensorPlaces,
  setSensorValue,
} from '../../edits/pins.ts';
import { openDataDialog } from '../../state/data.ts';
import { edit, useProblem } from '../../state/document.ts';
import { CheckField, choicesOf, SelectField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';
import { takingDrops } from '../data/dropping.ts';
import { changeKind } from './change.ts';
import { useBoundaries } from './MeshFields.tsx';
import { NewPinField, PlaceButton, PositionField } from './pinFields.tsx';
import { Term } from './Term.tsx';

/** More sensors than this are counted rather than listed. */
const MOST_LISTED = 40;

interface Props {
  entry: Observation;
  k: number;
}

function SensorList({ entry, k, places }: Props & { places: Position[] }): JSX.Element {
  const problem = useProblem();
  const { target } = entry;
  const field = `observations[${k}]`;
  const isVector = isVectorial(problem.equation);
  const valueAt = (index: number): Data | undefined =>
    isListOfPlaces(problem, 'target', target) ? target[index] : (target as Data);
  const remove = (index: number): void =>
    changeKind((current) => removePin(current, { owner: k, index }));
  return (
    <>
      {places.slice(0, MOST_LISTED).map((at, index) => (
        <Term key={index} name={`sensor ${index + 1}`} onRemove={() => remove(index)}>
          <div className={isVector ? undefined : 'side-by-side sensor'}>
            <PositionField
              pin={{ owner: k, index, at }}
              label={`Sensor ${index + 1} at`}
              path={`${field}.${entry.at ? 'at' : 'on'}[${index}]`}
            />
            <DataField
              vector={isVector}
              label={`Measured ${index + 1}`}
              path={`${field}.target[${index}]`}
              place={{ atVertices: true }}
              placeholder="none"
              value={valueAt(index)}
              onChange={(value = 0) => edit((current) => setSensorValue(current, k, index, value))}
            />
          </div>
        </Term>
      ))}
      {places.length > MOST_LISTED && (
        <p className="note">
          And {places.length - MOST_LISTED} more, which the result’s table lists.
        </p>
      )}
      <NewPinField owner={k} label="New sensor" />
      <div className="additions">
        <PlaceButton owner={k} label="Place sensors" />
        {!isVector && (
          <button
            className="quiet add"
            onClick={() => openDataDialog({ kind: 'sensors', observation: k })}
          >
            <FileUp size={13} aria-hidden /> From CSV…
          </button>
        )}
      </div>
    </>
  );
}

function BoundaryChoice({ on, onChange }: { on: Places; onChange(on: Places): void }): JSX.Element {
  const names = [...new Set(useBoundaries().map(({ name }) => name))];
  const chosen = on === 'all' ? names : on;
  return (
    <div className="ticks" role="group" aria-label="Observed boundaries">
      {names.map((name) => (
        <CheckField
          key={name}
          label={name}
          checked={chosen.includes(name)}
          onChange={(isOn) =>
            onChange(isOn ? [...chosen, name] : chosen.filter((other) => other !== name))
          }
        />
      ))}
    </div>
  );
}

export function ObservationFields({ entry, k }: Props): JSX.Element {
  const problem = useProblem();
  const places = sensorPlaces(problem, entry);
  const field = `observations[${k}]`;
  const vector = isVectorial(problem.equation);
  const change = (values: Partial<Observation>): void =>
    changeKind((current) => changeObservation(current, k, values));
  const title = entry.flux ? 'outflow' : places ? 'sensors' : entry.on ? 'boundary' : 'region';
  const dataField = (key: 'target' | 'weight' | 'price', label: string): JSX.Element =>
    isListOfPlaces(problem, key, entry[key]) ? (
      <p className="note">Each sensor has its own {key}.</p>
    ) : (
      <DataField
        vector={vector && key !== 'weight'}
        optional
        label={label}
        path={`${field}.${key}`}
        placeholder={key === 'weight' ? '1' : 'none'}
        value={entry[key] as Data}
        onChange={(value) => change({ [key]: value })}
      />
    );
  return (
    <div
      className="observation"
      role="group"
      aria-label={`Observation ${k + 1}`}
      {...(places &&
        takingDrops((file) => openDataDialog({ kind: 'sensors', observation: k, file })))}
    >
      <div className="heading">
        <h3>
          Observation {k + 1} <small>{title}</small>
        </h3>
        <IconButton
          icon={X}
          label={`Remove observation ${k + 1}`}
          onClick={() => changeKind((current) => removeObservation(current, k))}
        />
      </div>
      {places ? (
        <SensorList entry={entry} k={k} places={places} />
      ) : (
        <>
          {entry.on ? (
            <BoundaryChoice on={entry.on} onChange={(on) => change({ on })} />
          ) : (
            <DatumField
              label="Where"
              path={`${field}.region`}
              place={{ timeless: true }}
              placeholder="everywhere; or x < 0.5"
              value={entry.region}
              onChange={(region) => change({ region })}
            />
          )}
          {dataField('target', 'Its target')}
        </>
      )}
      <div className={vector ? undefined : 'side-by-side'}>
        {dataField('weight', 'Weight')}
        {dataField('price', 'Price of y')}
      </div>
      {problem.time && (
        <SelectField
          label="When"
          value={entry.when ?? 'all'}
          choices={choicesOf({ all: 'At all times', final: 'At the end' })}
          onChange={(when) => change({ when })}
        />
      )}
    </div>
  );
}
