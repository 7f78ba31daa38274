import {
  useEffect,
  useRef,
  useState,
  type CSSProperties,
  type JSX,
  type KeyboardEvent,
} from 'react';
import { flushSync } from 'react-dom';
import { matching, stemAt, type Stem, type Suggestion } from '../edits/suggestions.ts';
import { PlainInput, type InputProps } from './fields.tsx';
import { floatingBeside } from './floating.ts';

const LIST_WIDTH = 230;

interface List {
  stem: Stem;
  options: Suggestion[];
  /** None is until an arrow key picks it, so that Enter commits what was typed. */
  active?: number;
  style: CSSProperties;
}

/** A combobox that completes the name at the caret. */
export function FormulaInput({
  suggest,
  ...field
}: InputProps & { suggest(): Suggestion[] }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [list, setList] = useState<List>();
  const listId = `${field.id}-names`;
  const activeId = list?.active === undefined ? undefined : `${listId}-${list.active}`;
  const isOpen = list !== undefined;

  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);
  useEffect(() => {
    if (!isOpen) return undefined;
    const follow = ({ target }: Event): void => {
      if (!(target instanceof Node) || target === input.current || !target.contains(input.current))
        return;
      const style = floatingBeside(input.current!, LIST_WIDTH);
      setList((shown) => shown && { ...shown, style });
    };
    addEventListener('scroll', follow, true);
    return () => removeEventListener('scroll', follow, true);
  }, [isOpen]);

  /** Unless it is `asked` for, the list shows only while it can add to a name that is being typed. */
  const open = (asked: boolean): void => {
    const element = input.current!;
    const start = element.selectionStart ?? 0;
    const end = element.selectionEnd ?? start;
    const stem = end > start ? { text: '', start, end } : stemAt(element.value, start);
    const options = stem && (asked || stem.text) ? matching(suggest(), stem.text) : [];
    if (!stem || !options.some(({ written }) => asked || written !== stem.text))
      return setList(undefined);
    setList({
      stem,
      options,
      active: asked ? 0 : undefined,
      style: floatingBeside(element, LIST_WIDTH),
    });
  };
  const insert = ({ written }: Suggestion, { start, end }: Stem): void => {
    const rest = field.text.slice(end);
    const hasBracket = written.endsWith('(') && rest.startsWith('(');
    flushSync(() => {
      field.onType(field.text.slice(0, start) + written + rest.slice(Number(hasBracket)));
      setList(undefined);
    });
    input.current!.setSelectionRange(start + written.length, start + written.length);
  };
  const press = (event: KeyboardEvent): void => {
    const { key } = event;
    if (key === 'ArrowDown' && !list) open(true);
    else if (!list) return;
    else if (key === 'ArrowDown' || key === 'ArrowUp') {
      const count = list.options.length;
      const next = key === 'ArrowDown' ? (list.active ?? -1) + 1 : (list.active ?? 0) + count - 1;
      setList({ ...list, active: next % count });
    } else if (key === 'Escape') setList(undefined);
    else if ((key === 'Enter' || key === 'Tab') && list.active !== undefined)
      insert(list.options[list.active], list.stem);
    else {
      if (['Enter', 'ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key)) setList(undefined);
      return;
    }
    event.preventDefault();
  };

  return (
    <>
      <PlainInput
        {...field}
        onType={(text) => {
          field.onType(text);
          open(false);
        }}
        extra={{
          ref: input,
          role: 'combobox',
          'aria-autocomplete': 'list',
          'aria-expanded': isOpen,
          'aria-controls': list && listId,
          'aria-activedescendant': activeId,
          onKeyDownCapture: press,
          onBlurCapture: () => setList(undefined),
          onPointerDown: () => setList(undefined),
        }}
      />
      {list && (
        <ul
          id={listId}
          className="floating names"
          role="listbox"
          aria-label="Names"
          tabIndex={-1}
          style={list.style}
          onMouseDown={(event) => event.preventDefault()}
        >
          {list.options.map((option, k) => (
            <li
              key={k}
              id={`${listId}-${k}`}
              role="option"
              aria-selected={k === list.active}
              onClick={() => insert(option, list.stem)}
            >
              <span>{option.name}</span> <small>{option.note}</small>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
