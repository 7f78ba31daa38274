import { useState, type JSX } from 'react';
import { create } from 'zustand';
import { sliderOf } from '../../../problem/parameters.ts';
import { valueOfParameter, type Parameter } from '../../../problem/problem.ts';
import { freeName } from '../../edits/names.ts';
import {
  addParameter,
  removeParameter,
  renameParameter,
  setRange,
  slideParameter,
  SLIDER_STEPS,
  stepOfValue,
  typeParameter,
  type Range,
} from '../../edits/parameters.ts';
import { failureOf } from '../../engine/outcome.ts';
import { removeName } from '../../state/data.ts';
import { edit, useDocument, useProblem } from '../../state/document.ts';
import { sentence } from '../../state/failure.ts';
import { setFolded } from '../../state/layout.ts';
import { CheckField, focusField, NumberField } from '../../widgets/fields.tsx';
import { Slider } from '../../widgets/Slider.tsx';
import { NameSettings, SettingsButton } from './NameSettings.tsx';
import { Section } from './Section.tsx';

/** The parameter whose settings are unfolded. */
const useUnfolded = create<{ name?: string }>(() => ({}));
const NAME_PATH = 'the name of a parameter';

export function newParameter(): void {
  setFolded('Parameters', false);
  const name = freeName(useDocument.getState().problem, 'k');
  edit((problem) => addParameter(problem, name));
  useUnfolded.setState({ name });
  focusField(NAME_PATH);
}

function Settings({ name, range }: { name: string; range: Range }): JSX.Element {
  const [refusal, setRefusal] = useState<string>();
  const change = (values: Partial<Range>): void =>
    edit((problem) => setRange(problem, name, values));
  const setScale = (log: boolean): void => {
    try {
      change({ log });
      setRefusal(undefined);
    } catch (error) {
      setRefusal(failureOf(error).reason);
    }
  };
  const rename = (typed: string): void => {
    edit((problem) => renameParameter(problem, name, typed));
    useUnfolded.setState({ name: typed });
  };
  return (
    <NameSettings
      name={name}
      path={NAME_PATH}
      onRename={rename}
      onRemove={() =>
        removeName({ name, kind: 'parameter' }, (problem) => removeParameter(problem, name))
      }
    >
      <div className="side-by-side">
        <NumberField
          label="Slider from"
          value={range.min}
          onChange={(min = range.min) => change({ min })}
        />
        <NumberField
          label="Slider to"
          value={range.max}
          onChange={(max = range.max) => change({ max })}
        />
      </div>
      {refusal && (
        <p className="error" role="alert">
          {sentence(refusal)}
        </p>
      )}
      <CheckField label="Logarithmic" checked={range.log} onChange={setScale} />
    </NameSettings>
  );
}

function ParameterRow({ name, parameter }: { name: string; parameter: Parameter }): JSX.Element {
  const open = useUnfolded((unfolded) => unfolded.name === name);
  const value = valueOfParameter(parameter);
  const range = sliderOf(parameter);
  return (
    <li>
      <NumberField
        label={name}
        value={value}
        onChange={(typed = value) => edit((problem) => typeParameter(problem, name, typed))}
      >
        <Slider
          label={`${name} slider`}
          value={stepOfValue(range, value)}
          text={String(value)}
          min={0}
          max={SLIDER_STEPS}
          step={1}
          onChange={(step) =>
            edit((problem) => slideParameter(problem, name, step), `parameter ${name}`)
          }
        />
      </NumberField>
      <SettingsButton
        name={name}
        open={open}
        onToggle={() => useUnfolded.setState({ name: open ? undefined : name })}
      />
      {open && <Settings name={name} range={range} />}
    </li>
  );
}

export function ParameterSection(): JSX.Element | null {
  const parameters = Object.entries(useProblem().parameters ?? {});
  if (parameters.length === 0) return null;
  return (
    <Section
      title="Parameters"
      aria-label="Parameters"
      summary={parameters.map(([name]) => name).join(', ')}
    >
      <ul className="named parameters">
        {parameters.map(([name, parameter], k) => (
          <ParameterRow key={k} name={name} parameter={parameter} />
        ))}
      </ul>
    </Section>
  );
}
