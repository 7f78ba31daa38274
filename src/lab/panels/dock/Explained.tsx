import type { JSX, ReactNode } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import { useProblem } from '../../state/document.ts';
import { Tex } from '../../widgets/Tex.tsx';
import { EditButton } from '../workbench/EditButton.tsx';

export function ticked<T>(list: T[], item: T, on: boolean): T[] {
  return on ? [...list, item] : list.filter((other) => other !== item);
}

/** A choice with its formula, a line on when it works, and its tick boxes. */
export function Explained({
  choice,
  refusal,
  children,
}: {
  choice: Pick<Preconditioner, 'label' | 'summary'> &
    Partial<Pick<Preconditioner, 'formula' | 'expression'>>;
  refusal?: string;
  children: ReactNode;
}): JSX.Element {
  const formulation = compile(useProblem());
  if (refusal)
    return (
      <p className="explained note">
        <strong>{choice.label}</strong> {refusal}.
      </p>
    );
  return (
    <div className="explained" role="group" aria-label={choice.label}>
      <div>
        <strong>{choice.label}</strong>
        {children}
      </div>
      <p className="note">
        {choice.formula && <Tex source={choice.formula(formulation)} />} {choice.summary}{' '}
        {choice.expression && <EditButton choice={choice as Preconditioner} />}
      </p>
    </div>
  );
}

/** Those that apply come first. */
export function usableFirst<T extends { refusal?: string }>(entries: T[]): T[] {
  return entries.toSorted((a, b) => Number(Boolean(a.refusal)) - Number(Boolean(b.refusal)));
}
