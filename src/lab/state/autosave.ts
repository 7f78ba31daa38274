import { create } from 'zustand';
import { EXAMPLES } from '../../problem/examples.ts';
import type { Problem } from '../../problem/problem.ts';
import { downloadProblem } from '../export/download.ts';
import { newId, openDocument, useDocument, type Document } from './document.ts';
import { notify } from './notices.ts';
import {
  listStored,
  readStored,
  setting,
  storedText,
  writeStored,
  type Stored,
} from './storage.ts';

const DELAY_MILLISECONDS = 250;

/** An example is not saved until it is changed. */
export const useSaving = create<{ status: 'example' | 'saved' | 'failed' }>(() => ({
  status: 'example',
}));

/** What this tab had open: a document's id, or an example's title. */
const lastOpen = setting('open', 'tab');
/** What this tab last read or wrote for each document; anything else was written by another tab. */
const seen = new Map<string, { text: string; problem: Problem }>();
/** Where a document went on after another tab had changed it. */
const movedTo = new Map<string, string>();
let waiting: { timer: number; document: Document } | undefined;
let lastChange = 0;

function storageId(id: string): string {
  return movedTo.get(id) ?? id;
}

export function isOpen(stored: Stored): boolean {
  return stored.id === storageId(useDocument.getState().id);
}

export function openStored({ id, text, problem }: Stored): void {
  if (!problem) return;
  saveNow();
  if (storedText(id) === text) seen.set(id, { text, problem });
  movedTo.delete(id);
  openDocument(problem, id);
}

export function saveNow(): void {
  if (!waiting) return;
  const { timer, document } = waiting;
  clearTimeout(timer);
  waiting = undefined;
  const { problem } = document;
  let id = storageId(document.id);
  if (EXAMPLES.includes(problem) && !seen.has(id)) {
    lastOpen.set(problem.title ?? '');
    return useSaving.setState({ status: 'example' });
  }

  try {
    const stored = storedText(id);
    if (seen.get(id)?.problem !== problem || stored === null) {
      const contested = stored !== null && stored !== seen.get(id)?.text;
      if (contested) movedTo.set(document.id, (id = newId()));
      seen.set(id, { text: writeStored(id, problem), problem });
      if (contested)
        notify({
          text: 'Another tab has changed this problem. Both versions are kept: yours goes on as a copy.',
          trouble: true,
        });
    }
    lastOpen.set(id);
    useSaving.setState({ status: 'saved' });
  } catch {
    useSaving.setState({ status: 'failed' });
    notify({
      text: 'The browser’s storage is full or blocked, so this problem is not saved. Keep it as a file, or delete saved problems.',
      trouble: true,
      action: { label: 'Save as file', run: () => downloadProblem(useDocument.getState().problem) },
    });
  }
}

/** Writing a large problem would make a slider stutter, so it waits while the changes go on. */
function saveAtRest(): void {
  if (!waiting) return;
  const isBusy = performance.now() < lastChange + DELAY_MILLISECONDS / 2;
  if (isBusy) waiting.timer = window.setTimeout(saveAtRest, DELAY_MILLISECONDS);
  else saveNow();
}

export function saveSoon(document: Document = useDocument.getState()): void {
  lastChange = performance.now();
  if (waiting && waiting.document.id !== document.id) saveNow();
  waiting = {
    timer: waiting?.timer ?? window.setTimeout(saveAtRest, DELAY_MILLISECONDS),
    document,
  };
}

function restore(): void {
  const name = lastOpen.get();
  const example = EXAMPLES.find(({ title }) => title === name);
  const stored = name ? readStored(name) : listStored().find(({ problem }) => problem);
  if (example) openDocument(example);
  else if (stored?.problem) openStored(stored);
  else if (stored) {
    notify({
      text: `The problem that was open is damaged in storage (${stored.damage}) It is kept under Open, where its text can be downloaded.`,
      trouble: true,
    });
  }
}

export function startAutosave(): void {
  useDocument.subscribe((document) => saveSoon(document));
  restore();
  addEventListener('pagehide', saveNow);
  addEventListener('visibilitychange', saveNow);
  addEventListener('beforeunload', (event) => {
    saveNow();
    if (useSaving.getState().status === 'failed') event.preventDefault();
  });
}
