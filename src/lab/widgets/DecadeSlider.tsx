import { useState, type JSX } from 'react';
import { Slider } from './Slider.tsx';

interface Props {
  label: string;
  /** A positive number. */
  value: number;
  /** The powers of ten at the two ends, as long as the value lies between them. */
  powers: [number, number];
  onChange(value: number): void;
}

/**
 * A logarithmic slider. In the user's units a value may be of any size, so the range moves to centre on
 * one that is typed or loaded outside it. A pull stays within the range, and so never moves it.
 */
export function DecadeSlider({ label, value, powers, onChange }: Props): JSX.Element {
  const [shift, setShift] = useState(0);
  const power = Math.log10(value);
  const [min, max] = [powers[0] + shift, powers[1] + shift];
  if (Number.isFinite(power) && (power < min - 0.01 || power > max + 0.01)) {
    const usual = power >= powers[0] && power <= powers[1];
    setShift(usual ? 0 : Math.round(power - (powers[0] + powers[1]) / 2));
  }
  return (
    <Slider
      label={label}
      value={power}
      text={String(value)}
      min={min}
      max={max}
      step={0.1}
      onChange={(pulled) => onChange(Number((10 ** pulled).toPrecision(2)))}
    />
  );
}
