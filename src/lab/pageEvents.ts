import { redo, undo } from './state/document.ts';
import { openFiles, openLink } from './state/opening.ts';
import { solve } from './state/solver.ts';
import { useView } from './state/view.ts';

function shortcut(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey) return;
  const key = event.key.toLowerCase();
  // A text field has its own undo.
  const typing =
    event.target instanceof HTMLElement && event.target.matches('input:not([type]), textarea');
  if (key === 'enter') solve(true);
  else if (typing || (key !== 'z' && key !== 'y')) return;
  else if (key === 'y' || event.shiftKey) redo();
  else undo();
  event.preventDefault();
}

export function watchPage(): void {
  addEventListener('keydown', shortcut);
  addEventListener('hashchange', openLink);
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void openFiles([...event.dataTransfer.files]);
  });
  addEventListener('paste', ({ target, clipboardData }) => {
    if (!clipboardData || (target instanceof Element && target.matches('input, textarea'))) return;
    const text = clipboardData.getData('text/plain');
    void openFiles(text.trim() ? [new File([text], 'Pasted text')] : [...clipboardData.files]);
  });
  const applyTheme = (): void =>
    void (document.documentElement.dataset.theme = useView.getState().dark ? 'dark' : 'light');
  useView.subscribe(applyTheme);
  applyTheme();
}
