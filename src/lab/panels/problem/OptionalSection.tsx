import { useState, type JSX, type ReactNode } from 'react';
import type { Problem } from '../../../problem/problem.ts';
import { withoutTermsInTime } from '../../edits/kinds.ts';
import { useDocument } from '../../state/document.ts';
import { CheckField } from '../../widgets/fields.tsx';
import { changeKind } from './change.ts';

type Key = 'time' | 'stateBounds';

interface Props<Part extends Key> {
  part: Part;
  title: string;
  note?: string;
  /** What it starts as. */
  usual(): Problem[Part];
  children: ReactNode;
}

/** A part of the problem that its heading switches on and off. It comes back as it was left. */
export function OptionalSection<Part extends Key>({
  part,
  title,
  note,
  usual,
  children,
}: Props<Part>): JSX.Element {
  const { id, problem } = useDocument();
  const owner = `${id} ${problem.equation?.kind}`;
  const [left, setLeft] = useState<{ owner: string; value: Problem[Part] }>();
  const toggle = (on: boolean): void => {
    if (!on) setLeft({ owner, value: problem[part] });
    const value = left?.owner === owner ? left.value : usual();
    changeKind((current) => ({
      ...(part === 'time' && !on ? withoutTermsInTime(current) : current),
      [part]: on ? value : undefined,
    }));
  };
  return (
    <section>
      <h2>
        <CheckField label={title} checked={problem[part] !== undefined} onChange={toggle} />
        <small>{note}</small>
      </h2>
      {children}
    </section>
  );
}
