import { Download, Trash2 } from 'lucide-react';
import { useEffect, useState, type JSX } from 'react';
import { EXAMPLES } from '../../problem/examples.ts';
import { download, downloadProblem } from '../export/download.ts';
import { isOpen, openStored, saveNow, saveSoon } from '../state/autosave.ts';
import { openDocument, useProblem } from '../state/document.ts';
import { notify } from '../state/notices.ts';
import { deleteStored, listStored, readStored } from '../state/savedProblems.ts';
import type { Listed, Stored } from '../state/storage.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { FilePicker } from './FilePicker.tsx';

async function freshList(): Promise<Listed[]> {
  await saveNow();
  return listStored();
}

/** Another tab may have deleted it since it was listed. */
async function withStored({ id }: Listed, take: (stored: Stored) => void): Promise<void> {
  const stored = await readStored(id);
  if (stored) take(stored);
  else notify({ text: 'That problem is no longer in this browser.', trouble: true });
}

function openSound(stored: Stored): void {
  if (stored.problem) openStored(stored);
  else notify({ text: `That problem is damaged in storage (${stored.damage})`, trouble: true });
}

function SavedRow({
  entry,
  onOpen,
  onDelete,
}: {
  entry: Listed;
  onOpen(): void;
  onDelete(): void;
}): JSX.Element {
  const [asking, setAsking] = useState(false);
  const { id, title, saved, damage } = entry;
  const name = damage ? 'Damaged entry' : title || 'Untitled';
  const when = new Date(saved).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <li>
      <button className="quiet entry" disabled={Boolean(damage)} onClick={onOpen}>
        <span>{name}</span>
        <small>{damage ?? (isOpen(id) ? `Open now · ${when}` : when)}</small>
      </button>
      <IconButton
        icon={Download}
        label={`Download ${name}`}
        onClick={() =>
          withStored(entry, (stored) =>
            stored.problem ? downloadProblem(stored.problem) : download(name, 'txt', stored.text),
          )
        }
      />
      {asking ? (
        <button className="danger" autoFocus onClick={onDelete} onBlur={() => setAsking(false)}>
          Delete for good
        </button>
      ) : (
        <IconButton
          icon={Trash2}
          label={`Delete ${name}`}
          disabled={isOpen(id)}
          onClick={() => setAsking(true)}
        />
      )}
    </li>
  );
}

export default function OpenDialog({ onClose }: { onClose(): void }): JSX.Element {
  const problem = useProblem();
  const [stored, setStored] = useState<Listed[]>();
  useEffect(() => void freshList().then(setStored), []);
  const closing = (action: () => void) => (): void => {
    action();
    onClose();
  };
  const remove = async ({ id }: Listed): Promise<void> => {
    await deleteStored(id);
    // There may be room now for what could not be saved.
    saveSoon();
    setStored(await freshList());
  };
  return (
    <Dialog title="Open a problem" onClose={onClose}>
      <div className="columns">
        <section aria-label="Examples">
          <h3>Examples</h3>
          <ul className="entries">
            {EXAMPLES.map((example) => (
              <li key={example.title}>
                <button className="quiet entry" onClick={closing(() => openDocument(example))}>
                  {example.title}
                </button>
              </li>
            ))}
          </ul>
        </section>
        <section aria-label="Saved in this browser">
          <h3>Saved in this browser</h3>
          {stored?.length === 0 && (
            <p className="note">Whatever you change is saved here by itself.</p>
          )}
          <ul className="entries">
            {stored?.map((entry) => (
              <SavedRow
                key={entry.id}
                entry={entry}
                onOpen={closing(() => withStored(entry, openSound))}
                onDelete={() => remove(entry)}
              />
            ))}
          </ul>
        </section>
      </div>
      <div className="dialog-actions">
        <span>
          Problem, graph and mesh files can also be dropped on the page, and an edge list pasted.
        </span>
        <button
          onClick={closing(() =>
            openDocument({ ...problem, title: `${problem.title || 'Untitled'} (copy)` }),
          )}
        >
          Work on a copy
        </button>
        <FilePicker label="Open a file…" onPicked={onClose} />
      </div>
    </Dialog>
  );
}
