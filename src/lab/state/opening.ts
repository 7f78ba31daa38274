// Problems that come from outside: files and links. One that cannot be read changes nothing.
import { proxy } from 'comlink';
import { create } from 'zustand';
import { LINK_PREFIX, readFragment, writeFragment } from '../../formats/link.ts';
import { listedGraph } from '../../problem/buildGraph.ts';
import { messageOf } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { bytesOf } from '../engine/fileBytes.ts';
import type { Offer } from '../engine/filesApi.ts';
import { fileWorker, Stopped } from '../engine/workerClient.ts';
import { saveNow } from './autosave.ts';
import { openDocument } from './document.ts';
import { notify } from './notices.ts';
import { acceptDataset, missingDataset } from './scene.ts';

/** A file that is read sooner than this needs no progress dialog. */
const QUIET_MILLISECONDS = 400;
/** Browsers take more, but mail and chat programs begin to cut. */
const MAX_LINK_CHARACTERS = 8000;

export const filesWorker = fileWorker();

/** The files being read, and then the graph or mesh that waits for the user's choices. */
export const useImport = create<{ name?: string; stage?: string; offer?: Offer }>(() => ({}));

export function endImport(): void {
  filesWorker.stop();
  useImport.setState({}, true);
}

async function open(what: string, read: () => Promise<Problem | undefined>): Promise<void> {
  try {
    const problem = await read();
    if (!problem) return;
    if (problem.domain.kind === 'graph') listedGraph(problem.domain);
    openDocument(problem);
    saveNow();
  } catch (error) {
    if (error instanceof Stopped) return;
    endImport();
    notify({
      text: `${what} was not opened: ${messageOf(error)} Your problem is unchanged.`,
      trouble: true,
    });
  }
}

/** A problem, graph or mesh, or the dataset that the page is asking for. */
export async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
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
  await open(first.name, () => readInWorker(files));
}

async function readInWorker(files: File[]): Promise<Problem | undefined> {
  let stage = 'Reading';
  const timer = setInterval(() => useImport.setState({ stage }), QUIET_MILLISECONDS);
  const read = await filesWorker
    .call<{ offer: Offer } | { problem: Problem; warnings: string[] }>((api) =>
      api.read(
        files,
        proxy((news: string) => void (stage = news)),
      ),
    )
    .finally(() => clearInterval(timer));
  if ('offer' in read) return void useImport.setState(read);
  endImport();
  if (read.warnings.length > 0) notify({ text: read.warnings.join(' '), trouble: true });
  return { title: files[0].name.replace(/\.json$/i, ''), ...read.problem };
}

export function acceptImport(): Promise<void> {
  useImport.setState({ offer: undefined, stage: 'Importing' });
  return open(useImport.getState().name!, async () => {
    const problem = await filesWorker.call((api) => api.take());
    endImport();
    return problem;
  });
}

export async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!fragment.startsWith(LINK_PREFIX)) return;
  await open('The link', () => readFragment(fragment));
  // From here on a reload must bring back the edits, not the link.
  history.replaceState(null, '', location.pathname + location.search);
}

/** Null if it would be too long. */
export async function linkTo(problem: Problem): Promise<string | null> {
  const link = location.href.split('#')[0] + (await writeFragment(problem));
  return link.length <= MAX_LINK_CHARACTERS ? link : null;
}
