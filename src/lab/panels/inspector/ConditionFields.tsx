import type { JSX } from 'react';
import type { Physics } from '../../../physics/physics.ts';
import type { Data } from '../../../problem/problem.ts';
import type { ConditionKey, Part } from '../../edits/conditions.ts';
import { DataField } from '../../widgets/formulaFields.tsx';

interface Props {
  part: Part;
  kind?: Physics['id'];
  /** What the picked places have under a key. */
  read(key: ConditionKey): { value: Data | undefined; placeholder?: string; path?: string };
  write(key: ConditionKey, value?: Data): void;
}

const WORDS = {
  scalar: {
    dirichlet: 'Value',
    neumann: 'Flux',
    robin: 'Robin',
    nonlinear: 'Nonlinear',
    flux: 'a ∂y/∂n',
  },
  elasticity: {
    dirichlet: 'Displacement',
    neumann: 'Traction',
    robin: 'Stiffness',
    nonlinear: '',
    flux: 'σ(y) n',
  },
  stokes: {
    dirichlet: 'Velocity',
    neumann: 'Traction',
    robin: 'Resistance',
    nonlinear: '',
    flux: 'ν ∂y/∂n − π n',
  },
};
const SYMBOLS = { dirichlet: undefined, neumann: 'g', robin: 'r', nonlinear: 'ψ' };

/** The values of a condition. A Robin term may have a flux beside it, and a Neumann control both. */
export function ConditionFields({ part, kind = 'scalar', read, write }: Props): JSX.Element | null {
  if (part === 'free' || part === 'dirichlet control') return null;
  const isVector = kind !== 'scalar';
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
      ? ['robin', ...(isVector ? [] : (['nonlinear'] as const)), 'neumann']
      : [part];
  return (
    <>
      {keys.map((key) => (
        <DataField
          key={key}
          vector={isVector && key !== 'robin'}
          optional={key !== part}
          label={WORDS[kind][key]}
          symbol={SYMBOLS[key]}
          place={{ atVertices: true, isLaw: key === 'nonlinear' }}
          placeholder="none"
          {...read(key)}
          onChange={(value) => write(key, value ?? (key === part ? 0 : undefined))}
        />
      ))}
      {keys.length > 1 && (
        <p className="note">
          {WORDS[kind].flux} + r y{isGiven('nonlinear') && ' + ψ(y)'} = g{isControl && ' + u'}.
          {!isVector &&
            ' For an outside value v, set g to r·v. A nonlinear law is a formula in state.'}
        </p>
      )}
    </>
  );
}
