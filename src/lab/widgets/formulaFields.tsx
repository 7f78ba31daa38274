import type { JSX } from 'react';
import { readNumber } from '../../formats/typedNumber.ts';
import { scopeOf } from '../../formulation/scope.ts';
import { quoteSome } from '../../problem/errors.ts';
import { compileFormula } from '../../problem/formula.ts';
import { STATE, withState } from '../../problem/law.ts';
import type { Data, Datum } from '../../problem/problem.ts';
import { unknownNames } from '../edits/names.ts';
import { addParameter } from '../edits/parameters.ts';
import { suggestionsFor, type FormulaPlace, type Suggestion } from '../edits/suggestions.ts';
import { edit, useDocument, useProblem } from '../state/document.ts';
import { currentScene } from '../state/scene.ts';
import { Row, useDraft, written, type FieldProps, type InputProps } from './fields.tsx';
import { FormulaInput } from './FormulaInput.tsx';

type Props<T> = FieldProps<T> & { place?: FormulaPlace };

export function readDatum(text: string, place?: FormulaPlace): Datum {
  const { resolve } = scopeOf(useDocument.getState().problem);
  return (
    readNumber(text, '') ??
    compileFormula(text, '', place?.isLaw ? withState(resolve) : resolve).text
  );
}

function suggestions(place?: FormulaPlace): Suggestion[] {
  const unplaced = currentScene()?.graph.x.some(Number.isNaN);
  return suggestionsFor(useDocument.getState().problem, { ...place, unplaced });
}

/** Makes parameters of the names that a formula does not know, and then takes the formula. */
function ParameterOffer({ id, text, onCommit }: InputProps): JSX.Element | null {
  const names = unknownNames(text, scopeOf(useProblem())).filter((name) => name !== STATE);
  if (names.length === 0) return null;
  const accept = (): void => {
    edit((problem) => names.reduce(addParameter, problem));
    onCommit();
    document.getElementById(id)?.focus();
  };
  return (
    <button className="link remedy" onClick={accept}>
      Add {quoteSome(names)} as {names.length > 1 ? 'parameters' : 'a parameter'}
    </button>
  );
}

/** A number or a formula. */
export function DatumField({
  value,
  onChange,
  place,
  children,
  ...rest
}: Props<Datum>): JSX.Element {
  const field = useDraft({
    ...rest,
    value: written(value),
    onChange: (text) => onChange(text === undefined ? undefined : readDatum(text, place)),
  });
  return (
    <Row
      {...rest}
      id={field.id}
      error={field.error}
      remedy={field.error?.includes('unknown name') && <ParameterOffer {...field} />}
    >
      <FormulaInput {...field} suggest={() => suggestions(place)} />
      {children}
    </Row>
  );
}

/** A datum; or for a `vector`, one for x and one for y. With `optional`, both are given or neither. */
export function DataField({
  value,
  onChange,
  vector,
  optional,
  ...rest
}: Props<Data> & { vector: boolean; optional?: boolean }): JSX.Element {
  const { label, path, placeholder, place } = rest;
  const parts = Array.isArray(value) ? value : [value, value];
  if (!vector) return <DatumField {...rest} value={parts[0]} onChange={onChange} />;
  const change = (c: number, typed: Datum | undefined): void => {
    if (typed === undefined && optional) onChange(undefined);
    else onChange(parts.with(c, typed ?? 0).map((part) => part ?? (optional ? typed! : 0)));
  };
  return (
    <div className="side-by-side">
      {parts.map((part, c) => (
        <DatumField
          key={c}
          label={`${label} ${'xy'[c]}`}
          path={path && `${path}[${c}]`}
          placeholder={placeholder}
          place={place}
          value={part}
          onChange={(typed) => change(c, typed)}
        />
      ))}
    </div>
  );
}
