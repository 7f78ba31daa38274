import { ChevronDown } from 'lucide-react';
import type { HTMLAttributes, JSX, ReactNode } from 'react';
import { setFolded, useLayout } from '../../state/layout.ts';

interface Props extends HTMLAttributes<HTMLElement> {
  title: string;
  /** One line that stands for the fields while they are folded away. */
  summary?: string;
  /** Stands in the heading while the section is open. */
  beside?: ReactNode;
  /** A checkbox that takes the title's place. Using it opens the section. */
  check?: ReactNode;
}

/** A part of the problem's panel. One that holds an error shows its fields even when it is folded. */
export function Section({ title, summary, beside, check, children, ...rest }: Props): JSX.Element {
  const isFolded = useLayout(({ folded }) => folded.includes(title));
  return (
    <section {...rest} data-folded={isFolded}>
      <div className="heading">
        <h2>
          {check && <span onChange={() => setFolded(title, false)}>{check}</span>}
          <button
            className="fold"
            aria-label={`${title} section`}
            aria-expanded={!isFolded}
            title={summary}
            onClick={() => setFolded(title, !isFolded)}
          >
            <ChevronDown size={14} aria-hidden />
            {!check && title}
            {isFolded && <small>{summary}</small>}
          </button>
        </h2>
        {!isFolded && beside}
      </div>
      <div className="section-fields">{children}</div>
    </section>
  );
}
