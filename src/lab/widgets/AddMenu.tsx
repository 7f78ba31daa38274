import { Plus } from 'lucide-react';
import { useId, useRef, useState, type CSSProperties, type JSX, type KeyboardEvent } from 'react';
import { floatingBeside } from './floating.ts';

export interface MenuItem {
  label: string;
  note: string;
  /** Why it cannot be chosen now. */
  refusal?: string;
  run(): void;
}

const WIDTH = 268;

/** A button with a list of things to add. The browser closes the list on Escape or a click outside. */
export function AddMenu({
  items,
  label: name = 'Add',
}: {
  items: MenuItem[];
  label?: string;
}): JSX.Element {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [style, setStyle] = useState<CSSProperties>();
  const entries = (): HTMLButtonElement[] => [...menu.current!.querySelectorAll('button')];
  const press = (event: KeyboardEvent): void => {
    if (event.key === 'Tab') menu.current!.hidePopover();
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const all = entries();
    const next =
      all.indexOf(event.target as HTMLButtonElement) + (event.key === 'ArrowDown' ? 1 : -1);
    all.at(next % all.length)?.focus();
  };
  return (
    <>
      <button
        className="quiet add"
        aria-label={name}
        aria-haspopup="menu"
        popoverTarget={id}
        onClick={({ currentTarget }) => setStyle(floatingBeside(currentTarget, WIDTH))}
      >
        <Plus size={13} aria-hidden /> Add
      </button>
      <div
        ref={menu}
        id={id}
        popover="auto"
        role="menu"
        aria-label={name}
        className="floating"
        style={style}
        onKeyDown={press}
        onBeforeToggle={() => entries()[0].setAttribute('autofocus', '')}
      >
        {items.map(({ label, note, refusal, run }) => (
          <button
            key={label}
            className="quiet"
            role="menuitem"
            tabIndex={-1}
            aria-disabled={refusal !== undefined}
            onClick={() => {
              if (refusal) return;
              menu.current!.hidePopover();
              run();
            }}
          >
            {label} <small>{refusal ?? note}</small>
          </button>
        ))}
      </div>
    </>
  );
}
