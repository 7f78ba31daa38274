// Problems that come from outside: files and links. One that cannot be read changes nothing.
import { LINK_PREFIX, readFragment, writeFragment } from '../../formats/link.ts';
import { readProblemFile } from '../../formats/problemFile.ts';
import { listedGraph } from '../../problem/buildGraph.ts';
import { messageOf } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { saveNow } from './autosave.ts';
import { openDocument } from './document.ts';
import { notify } from './notices.ts';
import { acceptDataset, missingDataset } from './scene.ts';

const MAX_FILE_BYTES = 200e6;
/** Browsers take more, but mail and chat programs begin to cut. */
const MAX_LINK_CHARACTERS = 8000;

async function open(what: string, read: () => Promise<Problem>): Promise<void> {
  try {
    const problem = await read();
    if (problem.domain.kind === 'graph') listedGraph(problem.domain);
    openDocument(problem);
    saveNow();
  } catch (error) {
    notify({
      text: `${what} was not opened: ${messageOf(error)} Your problem is unchanged.`,
      trouble: true,
    });
  }
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES / 1e6} MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

/** A problem file, or the dataset that the page is asking for. */
export async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  if (missingDataset() && !/\.json$/i.test(first.name)) {
    try {
      await acceptDataset(
        await Promise.all(
          files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })),
        ),
      );
    } catch (error) {
      notify({ text: `${first.name} was not taken: ${messageOf(error)}`, trouble: true });
    }
    return;
  }
  const title = first.name.replace(/\.json$/i, '');
  await open(first.name, async () => ({ title, ...readProblemFile(await bytesOf(first)) }));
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
