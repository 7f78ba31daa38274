// The solver's settings that only some problems and methods have.
import type { JSX } from 'react';
import { requireNumber } from '../../../formats/typedNumber.ts';
import { useProblem } from '../../state/document.ts';
import {
  CheckField,
  choicesOf,
  NumberField,
  SelectField,
  TextField,
} from '../../widgets/fields.tsx';
import { changePart } from './change.ts';

const KRYLOV = { gmres: 'GMRES', qmr: 'QMR' };

/** "16" is a count, and "4 × 4" one for each axis. */
function readSubdomains(text: string): number | number[] {
  const counts = text.split(/[x×*]/i).map((part) => requireNumber(part, ''));
  return counts.length === 1 ? counts[0] : counts;
}

export function SubdomainFields(): JSX.Element {
  const { solver = {}, domain } = useProblem();
  return (
    <>
      <TextField
        label="Subdomains"
        path="solver.subdomains"
        placeholder={domain.kind === 'box' ? 'automatic; or 4 × 4' : 'automatic'}
        value={solver.subdomains === undefined ? undefined : [solver.subdomains].flat().join(' × ')}
        onChange={(text) =>
          changePart('solver', { subdomains: text ? readSubdomains(text) : undefined })
        }
      />
      <SelectField
        label="Krylov method"
        path="solver.krylov"
        value={solver.krylov ?? 'gmres'}
        choices={choicesOf(KRYLOV)}
        onChange={(krylov) => changePart('solver', { krylov })}
      />
      <NumberField
        label="Workers"
        path="solver.workers"
        placeholder="automatic"
        value={solver.workers}
        onChange={(workers) => changePart('solver', { workers })}
      />
    </>
  );
}

const USUAL_LEVELS = [1, 2, 3, 4];

export function NewtonFields(): JSX.Element {
  const { nested = true, continuation = false } = useProblem().solver ?? {};
  const levels = new Set([...USUAL_LEVELS, Number(nested) || 1]);
  const starts = [
    { value: 'true', label: 'Coarser, if large' },
    { value: 'false', label: 'This mesh' },
    ...[...levels].map((count) => ({
      value: String(count),
      label: `${count} coarser ${count > 1 ? 'meshes' : 'mesh'}`,
    })),
  ];
  return (
    <>
      <SelectField
        label="Newton starts on"
        path="solver.nested"
        value={String(nested || false)}
        choices={starts}
        onChange={(chosen) =>
          changePart('solver', { nested: JSON.parse(chosen) as boolean | number })
        }
      />
      <CheckField
        label="Continuation: lead ε down in stages"
        checked={continuation}
        onChange={(on) => changePart('solver', { continuation: on })}
      />
    </>
  );
}
