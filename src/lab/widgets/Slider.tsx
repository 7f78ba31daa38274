import type { JSX } from 'react';
import { endGesture } from '../state/document.ts';

interface Props {
  label: string;
  value: number;
  /** How the value is read out. */
  text: string;
  min: number;
  max: number;
  step: number;
  onChange(value: number): void;
}

/** One pull of the slider is one step in the history. */
export function Slider({ label, text, onChange, ...range }: Props): JSX.Element {
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={text}
      {...range}
      onChange={({ target }) => onChange(target.valueAsNumber)}
      onPointerUp={endGesture}
      onBlur={endGesture}
    />
  );
}
