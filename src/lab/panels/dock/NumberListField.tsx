import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { readNumberList } from '../../../formats/typedNumber.ts';
import { TextField } from '../../widgets/fields.tsx';

interface Props {
  label: string;
  values: number[];
  onChange(values: number[]): void;
}

export function NumberListField({ label, values, onChange }: Props): JSX.Element {
  const text = values.map((value) => formatNumber(value, 12)).join(' ');
  return (
    <div className="wide">
      <TextField
        label={label}
        value={text}
        onChange={(typed = '') => onChange(readNumberList(typed, ''))}
      />
    </div>
  );
}
