import type { JSX } from 'react';
import { setFigureRegion } from '../../edits/figures.ts';
import { freeName } from '../../edits/names.ts';
import { removeName } from '../../state/data.ts';
import { edit } from '../../state/document.ts';
import { choicesOf, SelectField, TextField } from '../../widgets/fields.tsx';

interface Props {
  k: number;
  region?: string;
  /** It lies inside the domain, so that it is a hole unless it is a region. */
  inner: boolean;
  /** Another figure has the same region. */
  shared: boolean;
}

/** What the inside of figure k is. */
export function RegionFields({ k, region, inner, shared }: Props): JSX.Element {
  const choose = (inside: 'plain' | 'region'): void => {
    if (inside === 'region')
      edit((problem) => setFigureRegion(problem, k, freeName(problem, 'region')));
    else if (shared) edit((problem) => setFigureRegion(problem, k));
    else removeName({ name: region!, kind: 'region' }, (problem) => setFigureRegion(problem, k));
  };
  return (
    <>
      <SelectField
        label="Inside"
        value={region === undefined ? 'plain' : 'region'}
        choices={choicesOf({ plain: inner ? 'A hole' : 'The domain', region: 'A named region' })}
        onChange={choose}
      />
      {region !== undefined && (
        <>
          <TextField
            label="Region"
            value={region}
            onChange={(name = '') => edit((problem) => setFigureRegion(problem, k, name))}
          />
          <p className="note">In formulas it is 1 inside and 0 outside.</p>
        </>
      )}
    </>
  );
}
