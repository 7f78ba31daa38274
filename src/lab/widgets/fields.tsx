import { useId, useState, type ComponentProps, type JSX, type ReactNode } from 'react';
import { requireNumber } from '../../formats/typedNumber.ts';
import type { Datum } from '../../problem/problem.ts';
import { failureOf } from '../engine/outcome.ts';
import { sentence, useFailure } from '../state/failure.ts';

interface Labelled {
  label: string;
  symbol?: string;
  /** The part of the problem that this field sets: a solver's complaint about it shows here. */
  path?: string;
}

export interface FieldProps<T> extends Labelled {
  value: T | undefined;
  /** Gets undefined for an empty field. May throw, and then the text stays, with the reason. */
  onChange(value: T | undefined): void;
  placeholder?: string;
  children?: ReactNode;
}

export function Row({
  label,
  symbol,
  id,
  error,
  remedy,
  children,
}: Labelled & {
  id: string;
  error?: string;
  remedy?: ReactNode;
  children: ReactNode;
}): JSX.Element {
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
      {remedy}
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

export interface InputProps {
  id: string;
  text: string;
  error?: string;
  placeholder?: string;
  path?: string;
  onType(text: string): void;
  onCommit(): void;
  onCancel(): void;
}

/** A complaint under the field that has the caret must not lie beyond the edge of its panel. */
function reveal(id: string): void {
  const input = document.getElementById(id);
  if (input === document.activeElement) input?.parentElement?.scrollIntoView({ block: 'nearest' });
}

/** The text of a field while it is being typed, and what is wrong with it. */
export function useDraft({
  value = '',
  onChange,
  placeholder,
  path,
}: FieldProps<string>): InputProps {
  const id = useId();
  const [typed, setTyped] = useState<{ over: string; text: string; error?: string }>();
  // A draft lapses when the value changes under it, as by undo.
  const draft = typed?.over === value ? typed : undefined;
  const complaint = useComplaint(path);
  return {
    id,
    placeholder,
    path,
    text: draft?.text ?? value,
    error: draft?.error ?? complaint,
    onType: (text) => setTyped({ over: value, text, error: draft?.error }),
    onCancel: () => setTyped(undefined),
    onCommit() {
      if (!draft) return;
      try {
        onChange(draft.text.trim() || undefined);
        setTyped(undefined);
      } catch (thrown) {
        setTyped({ ...draft, error: failureOf(thrown).reason });
        requestAnimationFrame(() => reveal(id));
      }
    },
  };
}

/** Text is taken on Enter or on leaving the field; Escape drops it. */
export function PlainInput({
  id,
  text,
  error,
  placeholder,
  path,
  onType,
  onCommit,
  onCancel,
  extra,
}: InputProps & { extra?: ComponentProps<'input'> }): JSX.Element {
  return (
    <input
      {...extra}
      id={id}
      value={text}
      placeholder={placeholder}
      data-path={path}
      spellCheck={false}
      autoComplete="off"
      aria-invalid={error !== undefined}
      aria-describedby={error && `${id}-error`}
      onChange={({ target }) => onType(target.value)}
      onBlur={onCommit}
      onKeyDown={(event) => {
        if (event.defaultPrevented) return;
        if (event.key === 'Enter') onCommit();
        if (event.key === 'Escape') onCancel();
      }}
    />
  );
}

export function TextField({ children, ...props }: FieldProps<string>): JSX.Element {
  const field = useDraft(props);
  return (
    <Row {...props} id={field.id} error={field.error}>
      <PlainInput {...field} />
      {children}
    </Row>
  );
}

/** Puts the caret in the field that sets this part of the problem, once that has appeared. */
export function focusField(path: string): void {
  requestAnimationFrame(() => {
    const input = document.querySelector<HTMLInputElement>(
      `input[data-path^="${CSS.escape(path)}"]`,
    );
    input?.focus();
    input?.select();
  });
}

export function written(value: Datum | undefined): string | undefined {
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
