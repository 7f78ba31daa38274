import type { JSX } from 'react';
import type { Data } from '../../../problem/problem.ts';
import type { ConditionKey, Part } from '../../edits/conditions.ts';
import { DataField } from '../../widgets/formulaFields.tsx';

interface Props {
  part: Part;
  elastic?: boolean;
  /** What the picked places have under a key. */
  read(key: ConditionKey): { value: Data | undefined; placeholder?: string; path?: string };
  write(key: ConditionKey, value?: Data): void;
}

const SCALAR_LABELS = {
  dirichlet: 'Value',
  neumann: 'Flux',
  robin: 'Robin',
  nonlinear: 'Nonlinear',
};
const ELASTIC_LABELS = {
  dirichlet: 'Displacement',
  neumann: 'Traction',
  robin: 'Stiffness',
  nonlinear: '',
};
const SYMBOLS = { dirichlet: undefined, neumann: 'g', robin: 'r', nonlinear: 'ψ' };

/** The values of a condition. A Robin term may have a flux beside it, and a Neumann control both. */
export function ConditionFields({ part, elastic = false, read, write }: Props): JSX.Element | null {
  if (part === 'free' || part === 'dirichlet control') return null;
  const isControl = part === 'neumann control';
  const isGiven = (key: ConditionKey): boolean =>
    read(key).value !== undefined || read(key).placeholder === 'mixed';
  if (isControl && !isGiven('robin') && !isGiven('neumann') && !isGiven('nonlinear'))
    return (
      <button className="link remedy" onClick={() => write('robin', 1)}>
        Add a Robin term or a given flux
      </button>
    );
  const keys: ConditionKey[] =
    isControl || part === 'robin'
      ? ['robin', ...(elastic ? [] : (['nonlinear'] as const)), 'neumann']
      : [part];
  return (
    <>
      {keys.map((key) => (
        <DataField
          key={key}
          vector={elastic && key !== 'robin'}
          optional={key !== part}
          label={(elastic ? ELASTIC_LABELS : SCALAR_LABELS)[key]}
          symbol={SYMBOLS[key]}
          place={{ atVertices: true, isLaw: key === 'nonlinear' }}
          placeholder="none"
          {...read(key)}
          onChange={(value) => write(key, value ?? (key === part ? 0 : undefined))}
        />
      ))}
      {keys.length > 1 && (
        <p className="note">
          {elastic ? 'σ(y) n' : 'a ∂y/∂n'} + r y{isGiven('nonlinear') && ' + ψ(y)'} = g
          {isControl && ' + u'}.
          {!elastic &&
            ' For an outside value v, set g to r·v. A nonlinear law is a formula in state.'}
        </p>
      )}
    </>
  );
}
