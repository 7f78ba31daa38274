import type { JSX, ReactNode } from 'react';
import type { Preconditioner } from '../../../control/preconditioners/preconditioner.ts';
import { Tex } from '../../widgets/Tex.tsx';

export function ticked<T>(list: T[], item: T, on: boolean): T[] {
  return on ? [...list, item] : list.filter((other) => other !== item);
}

/** A choice with its formula, a line on when it works, and its tick boxes. */
export function Explained({
  choice,
  children,
}: {
  choice: Pick<Preconditioner, 'label' | 'summary'> & { formula?: string };
  children: ReactNode;
}): JSX.Element {
  return (
    <div className="explained" role="group" aria-label={choice.label}>
      <div>
        <strong>{choice.label}</strong>
        {children}
      </div>
      <p className="note">
        {choice.formula && <Tex source={choice.formula} />} {choice.summary}
      </p>
    </div>
  );
}
