import type { JSX } from 'react';
import { choicesOf } from './fields.tsx';

interface Props<T extends string> {
  label: string;
  value: T;
  choices: Partial<Record<T, string>>;
  onChange(value: T): void;
}

export function Segmented<T extends string>({
  label,
  value,
  choices,
  onChange,
}: Props<T>): JSX.Element {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choicesOf(choices as Record<T, string>).map((choice) => (
        <button
          key={choice.value}
          className="quiet"
          aria-pressed={choice.value === value}
          onClick={() => onChange(choice.value)}
        >
          {choice.label}
        </button>
      ))}
    </div>
  );
}
