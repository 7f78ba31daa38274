import type { JSX, ReactNode } from 'react';
import { actsOnBoundary, isVectorial } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { TextField, written } from '../../widgets/fields.tsx';
import { DataField, readDatum } from '../../widgets/formulaFields.tsx';
import { changePart } from './change.ts';

interface Props {
  name: 'lower' | 'upper' | 'reference' | 'price' | 'sparsity';
  label: string;
  symbol?: string;
  children?: ReactNode;
}

/** One of the control's data. Actuators may have a list, with semicolons between its entries. */
export function ControlDataField({ name, children, ...labelled }: Props): JSX.Element {
  const { control, equation } = useProblem();
  const value = control[name];
  const common = { ...labelled, path: `control.${name}`, placeholder: 'none' };
  if (control.kind !== 'actuators')
    return (
      <DataField
        {...common}
        vector={isVectorial(equation)}
        optional
        place={{ atVertices: actsOnBoundary(control) }}
        value={value}
        onChange={(typed) => changePart('control', { [name]: typed })}
      >
        {children}
      </DataField>
    );
  const take = (text?: string): void => {
    const entries = text?.split(';').map((entry) => readDatum(entry.trim()));
    changePart('control', { [name]: entries?.length === 1 ? entries[0] : entries });
  };
  return (
    <TextField
      {...common}
      placeholder="none; or 1; 2; …"
      value={value === undefined ? undefined : [value].flat().map(written).join('; ')}
      onChange={take}
    >
      {children}
    </TextField>
  );
}
