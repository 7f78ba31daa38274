import { useId, useState, type JSX, type ReactNode } from 'react';
import { readNumber, requireNumber } from '../../formats/typedNumber.ts';
import { compile } from '../../formulation/compile.ts';
import { compileFormula, type Datum } from '../../problem/formula.ts';
import type { Data } from '../../problem/problem.ts';
import { failureOf } from '../engine/outcome.ts';
import { useDocument } from '../state/document.ts';
import { sentence, useFailure } from '../state/failure.ts';

interface Labelled {
  label: string;
  symbol?: string;
  /** The part of the problem that this field sets: a solver's complaint about it shows here. */
  path?: string;
}

interface FieldProps<T> extends Labelled {
  value: T | undefined;
  /** Gets undefined for an empty field. May throw, and then the text stays, with the reason. */
  onChange(value: T | undefined): void;
  placeholder?: string;
  children?: ReactNode;
}

function Row({
  label,
  symbol,
  id,
  error,
  children,
}: Labelled & { id: string; error?: string; children: ReactNode }): JSX.Element {
  return (
    <div className="field">
      <label htmlFor={id}>
        {label} {symbol && <i aria-hidden>{symbol}</i>}
      </label>
      {children}
      {error && (
        <p className="error" id={`${id}-error`} role="alert">
          {sentence(error)}
        </p>
      )}
    </div>
  );
}

export function useComplaint(path: string | undefined): string | undefined {
  const failure = useFailure();
  if (!failure || !path) return undefined;
  // A list's field takes what is said of its entries, and its first entry what is said of the list.
  const isOwn = [failure.field, failure.field.replace(/\[\d+\]$/, ''), `${failure.field}[0]`];
  return isOwn.includes(path) ? failure.reason : undefined;
}

/** Text is taken on Enter or on leaving the field; Escape drops it. */
export function TextField({
  value = '',
  onChange,
  placeholder,
  children,
  ...labelled
}: FieldProps<string>): JSX.Element {
  const id = useId();
  const [typed, setTyped] = useState<{ over: string; text: string; error?: string }>();
  // A draft lapses when the value changes under it, as by undo.
  const draft = typed?.over === value ? typed : undefined;
  const complaint = useComplaint(labelled.path);
  const error = draft?.error ?? complaint;
  const commit = (): void => {
    if (!draft) return;
    try {
      onChange(draft.text.trim() || undefined);
      setTyped(undefined);
    } catch (thrown) {
      setTyped({ ...draft, error: failureOf(thrown).reason });
    }
  };
  return (
    <Row {...labelled} id={id} error={error}>
      <input
        id={id}
        value={draft?.text ?? value}
        placeholder={placeholder}
        spellCheck={false}
        autoComplete="off"
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        onChange={({ target }) =>
          setTyped({ over: value, text: target.value, error: draft?.error })
        }
        onBlur={commit}
        onKeyDown={({ key }) =>
          key === 'Enter' ? commit() : key === 'Escape' && setTyped(undefined)
        }
      />
      {children}
    </Row>
  );
}

function written(value: Datum | undefined): string | undefined {
  return typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential()
    : value?.toString();
}

export function NumberField({ value, onChange, ...rest }: FieldProps<number>): JSX.Element {
  return (
    <TextField
      {...rest}
      value={written(value)}
      onChange={(text) => onChange(text === undefined ? undefined : requireNumber(text, ''))}
    />
  );
}

/** A number or a formula. */
export function DatumField({ value, onChange, ...rest }: FieldProps<Datum>): JSX.Element {
  const read = (text: string): Datum =>
    readNumber(text, '') ??
    compileFormula(text, '', compile(useDocument.getState().problem).scope.resolve).text;
  return (
    <TextField
      {...rest}
      value={written(value)}
      onChange={(text) => onChange(text === undefined ? undefined : read(text))}
    />
  );
}

/** A datum; or for a `vector`, one for x and one for y. With `optional`, both are given or neither. */
export function DataField({
  value,
  onChange,
  vector,
  optional,
  ...rest
}: FieldProps<Data> & { vector: boolean; optional?: boolean }): JSX.Element {
  const { label, path, placeholder } = rest;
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
          value={part}
          onChange={(typed) => change(c, typed)}
        />
      ))}
    </div>
  );
}

export interface Choice<T> {
  value: T;
  label: string;
  group?: string;
  /** Why it cannot be chosen now. */
  refusal?: string;
}

interface SelectProps<T> extends Labelled {
  value: T;
  choices: Choice<T>[];
  onChange(value: T): void;
}

export function SelectField<T extends string>({
  value,
  choices,
  onChange,
  ...labelled
}: SelectProps<T>): JSX.Element {
  const id = useId();
  const error = useComplaint(labelled.path);
  const options = (group?: string): JSX.Element[] =>
    choices
      .filter((choice) => choice.group === group)
      .map((choice) => (
        <option key={choice.value} value={choice.value} disabled={choice.refusal !== undefined}>
          {choice.refusal ? `${choice.label} (${choice.refusal})` : choice.label}
        </option>
      ));
  const groups = [...new Set(choices.flatMap(({ group }) => group ?? []))];
  return (
    <Row {...labelled} id={id} error={error}>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as T)}>
        {options()}
        {groups.map((group) => (
          <optgroup key={group} label={group}>
            {options(group)}
          </optgroup>
        ))}
      </select>
    </Row>
  );
}

/** The choices of a table whose entries have labels. */
export function choicesOf<Key extends string>(
  table: Record<Key, string | { label: string }>,
): Choice<Key>[] {
  return Object.entries<string | { label: string }>(table).map(([value, entry]) => ({
    value: value as Key,
    label: typeof entry === 'string' ? entry : entry.label,
  }));
}

export function CheckField({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): JSX.Element {
  return (
    <label className="check">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}
