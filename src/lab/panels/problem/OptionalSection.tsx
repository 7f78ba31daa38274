import { useState, type JSX, type ReactNode } from 'react';
import type { Problem } from '../../../problem/problem.ts';
import { withoutTermsInTime } from '../../edits/kinds.ts';
import { useDocument } from '../../state/document.ts';
import { CheckField } from '../../widgets/fields.tsx';
import { changeKind } from './change.ts';
import { Section } from './Section.tsx';
import { stateBoundsSummary, timeSummary } from './summaries.ts';

type Key = 'time' | 'stateBounds';

const SUMMARIES = { time: timeSummary, stateBounds: stateBoundsSummary };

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
    <Section
      title={title}
      summary={SUMMARIES[part](problem)}
      beside={<small>{note}</small>}
      check={<CheckField label={title} checked={problem[part] !== undefined} onChange={toggle} />}
    >
      {children}
    </Section>
  );
}
