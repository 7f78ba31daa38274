// Problems that come from outside: files and links. One that cannot be read changes nothing.
import { proxy } from 'comlink';
import { create } from 'zustand';
import { LINK_PREFIX, problemInFigure, readFragment, writeFragment } from '../../formats/link.ts';
import { listedGraph } from '../../problem/buildGraph.ts';
import { messageOf } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { bytesOf } from '../engine/fileBytes.ts';
import type { FileProgress } from '../engine/filesApi.ts';
import { fileWorker, Stopped } from '../engine/workerClient.ts';
import { saveNow } from './autosave.ts';
import { openDocument } from './document.ts';
import { dismiss, notify, type Notice } from './notices.ts';
import { acceptDataset, missingDataset } from './scene.ts';

/** A file that is read sooner than this needs no progress dialog. */
const QUIET_MILLISECONDS = 400;
/** Browsers take more, but mail and chat programs begin to cut. */
const MAX_LINK_CHARACTERS = 8000;

export const filesWorker = fileWorker();

/** The files being read, and then the graph or mesh that waits for the user's choices. */
export const useImport = create<{ name?: string; progress?: FileProgress; isRead?: boolean }>(
  () => ({}),
);

export function endImport(): void {
  filesWorker.stop();
  useImport.setState({}, true);
}

export async function openFrom(
  what: string,
  read: () => Promise<Problem | undefined>,
): Promise<void> {
  try {
    const problem = await read();
    if (!problem) return;
    openDocument(problem);
    void saveNow();
  } catch (error) {
    if (error instanceof Stopped) return;
    endImport();
    notify({
      text: `${what} was not opened: ${messageOf(error)} Your problem is unchanged.`,
      trouble: true,
    });
  }
}

/** A problem, a figure that carries one, a graph or mesh, or the dataset that the page is asking for. */
export async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  if (/\.(svg|png)$/i.test(first.name))
    return openFrom(first.name, () => problemInFigure(first).then(checked));
  if (missingDataset() && !/\.json$/i.test(first.name)) {
    try {
      await acceptDataset(await Promise.all(files.map(bytesOf)));
    } catch (error) {
      notify({ text: `${first.name} was not taken: ${messageOf(error)}`, trouble: true });
    }
    return;
  }
  endImport();
  useImport.setState({ name: first.name });
  await openFrom(first.name, () => readInWorker(files));
}

/** What was said of the last file does not hold for the next. */
let lastWarning: Notice | undefined;

async function readInWorker(files: File[]): Promise<Problem | undefined> {
  const due = performance.now() + QUIET_MILLISECONDS;
  const hear = (progress: FileProgress): void =>
    void (performance.now() > due && useImport.setState({ progress }));
  const timer = setTimeout(
    () => useImport.setState(({ progress = { stage: 'Reading', share: 0 } }) => ({ progress })),
    QUIET_MILLISECONDS,
  );
  const read = await filesWorker
    .call<{ problem: Problem; warnings: string[] } | undefined>((api) =>
      api.read(files, proxy(hear)),
    )
    .finally(() => clearTimeout(timer));
  if (!read) return void useImport.setState({ isRead: true });
  endImport();
  if (lastWarning) dismiss(lastWarning);
  if (read.warnings.length > 0)
    notify((lastWarning = { text: read.warnings.join(' '), trouble: true }));
  return checked({ title: files[0].name.replace(/\.json$/i, ''), ...read.problem });
}

/** A graph whose edges name no vertex could not even be drawn. */
function checked(problem: Problem): Problem {
  if (problem.domain.kind === 'graph') listedGraph(problem.domain);
  return problem;
}

export async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!fragment.startsWith(LINK_PREFIX)) return;
  await openFrom('The link', () => readFragment(fragment).then(checked));
  // From here on a reload must bring back the edits, not the link.
  history.replaceState(null, '', location.pathname + location.search);
}

/** Null if it would be too long. */
export async function linkTo(problem: Problem): Promise<string | null> {
  const link = location.href.split('#')[0] + (await writeFragment(problem));
  return link.length <= MAX_LINK_CHARACTERS ? link : null;
}
