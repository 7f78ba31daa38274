import { create } from 'zustand';
import { quote } from '../../problem/errors.ts';
import { EXAMPLES } from '../../problem/examples.ts';
import type { Problem } from '../../problem/problem.ts';
import { downloadProblem } from '../export/download.ts';
import { askBeforeLeaving, newId, openDocument, useDocument, type Document } from './document.ts';
import { dismiss, notify, type Notice } from './notices.ts';
import {
  dropLastEdits,
  keepLastEdits,
  listStored,
  moveToDatabase,
  readStored,
} from './savedProblems.ts';
import { setting } from './settings.ts';
import { listEntries, writeStored, type Stored, type Version } from './storage.ts';

const DELAY_MILLISECONDS = 250;

/** An example is not saved until it is changed. */
export const useSaving = create<{ status: 'example' | 'saving' | 'saved' | 'failed' }>(() => ({
  status: 'example',
}));

const thisTab = newId();
/** What this tab had open: a document's id, or an example's title. */
const lastOpen = setting('open', 'tab');
/** What this tab last read or wrote for each document. */
const seen = new Map<string, { problem: Problem; version?: Version }>();
/** Where a document went on after another tab had changed it. */
const movedTo = new Map<string, string>();
let waiting: { timer: number; document: Document } | undefined;
/** Writes follow one another. */
let writing = Promise.resolve();
let complaint: Notice | undefined;
let lastChange = 0;
let lastSaved = 0;

function storageId(id: string): string {
  return movedTo.get(id) ?? id;
}

function nextVersion(): Version {
  lastSaved = Math.max(lastSaved + 1, Date.now());
  return { saved: lastSaved, writer: thisTab };
}

function isUntouchedExample({ id, problem }: Document): boolean {
  return EXAMPLES.includes(problem) && !seen.has(storageId(id));
}

export function isOpen(id: string): boolean {
  return id === storageId(useDocument.getState().id);
}

export function openStored({ id, problem, version }: Stored): void {
  if (!problem) return;
  // One that could not be moved to the database goes on as a new problem.
  if (id.includes(':')) return openDocument(problem);
  seen.set(id, { problem, version });
  movedTo.delete(id);
  openDocument(problem, id);
}

function withdrawComplaint(): void {
  if (complaint) dismiss(complaint);
  complaint = undefined;
}

async function save(document: Document): Promise<void> {
  const { problem } = document;
  const isCurrent = (): boolean => document.id === useDocument.getState().id;
  const succeed = (name: string, status: 'example' | 'saved'): void => {
    if (!isCurrent()) return;
    lastOpen.set(name);
    withdrawComplaint();
    useSaving.setState({ status });
  };
  if (isUntouchedExample(document)) return succeed(problem.title ?? '', 'example');
  const id = storageId(document.id);
  try {
    const before = seen.get(id);
    const isStored =
      before?.problem === problem && (await listEntries()).some((entry) => entry.id === id);
    if (isStored) return succeed(id, 'saved');
    const version = nextVersion();
    const written = await writeStored(id, problem, version, before?.version);
    seen.set(written, { problem, version });
    if (!isCurrent() || problem === useDocument.getState().problem) dropLastEdits(id);
    if (written !== id) {
      movedTo.set(document.id, written);
      notify({
        text: 'Another tab has changed this problem. Both versions are kept: yours goes on as a copy.',
        trouble: true,
      });
    }
    succeed(written, 'saved');
  } catch {
    const subject = isCurrent() ? 'this problem' : quote(problem.title || 'Untitled');
    const notice = {
      text: `The browser’s storage is full or blocked, so ${subject} is not saved. Keep it as a file, or delete saved problems.`,
      trouble: true,
      action: {
        label: 'Save as file',
        run: () => downloadProblem(isCurrent() ? useDocument.getState().problem : problem),
      },
    };
    notify(notice);
    if (!isCurrent()) return;
    complaint = notice;
    useSaving.setState({ status: 'failed' });
  }
}

/** Resolves when all changes so far are written, or have failed to be. */
export function saveNow(): Promise<void> {
  if (!waiting) return writing;
  const { timer, document } = waiting;
  clearTimeout(timer);
  waiting = undefined;
  return (writing = writing.then(() => save(document)));
}

/** Writing would make a slider stutter, so it waits while the changes go on. */
function saveAtRest(): void {
  if (!waiting) return;
  const isBusy = performance.now() < lastChange + DELAY_MILLISECONDS / 2;
  if (isBusy) waiting.timer = window.setTimeout(saveAtRest, DELAY_MILLISECONDS);
  else void saveNow();
}

export function saveSoon(document: Document = useDocument.getState()): void {
  lastChange = performance.now();
  if (waiting && waiting.document.id !== document.id) void saveNow();
  waiting = {
    timer: waiting?.timer ?? window.setTimeout(saveAtRest, DELAY_MILLISECONDS),
    document,
  };
}

/** A closing tab cannot wait for the database. Returns whether the open problem will be there next time. */
function saveAtOnce(): boolean {
  void saveNow();
  const document = useDocument.getState();
  const id = storageId(document.id);
  if (isUntouchedExample(document)) lastOpen.set(document.problem.title ?? '');
  else if (
    seen.get(id)?.problem === document.problem ||
    keepLastEdits(id, document.problem, nextVersion(), seen.get(id))
  )
    lastOpen.set(id);
  else return false;
  return true;
}

async function restore(): Promise<void> {
  const name = lastOpen.get();
  const example = EXAMPLES.find(({ title }) => title === name);
  if (example) return openDocument(example);
  const copies = await moveToDatabase();
  const id = name
    ? (copies.get(name) ?? name)
    : (await listStored()).find(({ damage }) => !damage)?.id;
  const stored = id === undefined ? undefined : await readStored(id);
  if (stored?.problem) openStored(stored);
  else if (stored) {
    notify({
      text: `The problem that was open is damaged in storage (${stored.damage}) It is kept under Open, where its text can be downloaded.`,
      trouble: true,
    });
  }
}

export async function startAutosave(): Promise<void> {
  useDocument.subscribe((document, before) => {
    if (document.id !== before.id) {
      withdrawComplaint();
      useSaving.setState({ status: isUntouchedExample(document) ? 'example' : 'saving' });
    }
    saveSoon(document);
  });
  await restore();
  askBeforeLeaving(
    () =>
      useSaving.getState().status !== 'failed' ||
      confirm('This problem could not be saved in the browser. Leave it all the same?'),
  );
  addEventListener('pagehide', saveAtOnce);
  addEventListener('visibilitychange', () => document.hidden && saveAtOnce());
  addEventListener('beforeunload', (event) => {
    if (!saveAtOnce() || useSaving.getState().status === 'failed') event.preventDefault();
  });
}
