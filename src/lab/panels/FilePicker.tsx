import { useRef, type JSX } from 'react';
import { openFiles } from '../state/opening.ts';

export function FilePicker({ label, onPicked }: { label: string; onPicked?(): void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement): void => {
    void openFiles([...(element.files ?? [])]);
    element.value = '';
    onPicked?.();
  };
  return (
    <>
      <button className="primary" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple hidden onChange={({ target }) => take(target)} />
    </>
  );
}
