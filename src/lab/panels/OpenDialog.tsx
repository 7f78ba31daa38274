import { Download, Trash2 } from 'lucide-react';
import { useState, type JSX } from 'react';
import { EXAMPLES } from '../../problem/examples.ts';
import { download, downloadProblem } from '../export/download.ts';
import { isOpen, openStored, saveNow, saveSoon } from '../state/autosave.ts';
import { openDocument, useProblem } from '../state/document.ts';
import { deleteStored, listStored, type Stored } from '../state/storage.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { FilePicker } from './FilePicker.tsx';

function freshList(): Stored[] {
  saveNow();
  return listStored();
}

function SavedRow({
  entry,
  onOpen,
  onDelete,
}: {
  entry: Stored;
  onOpen(): void;
  onDelete(): void;
}): JSX.Element {
  const [asking, setAsking] = useState(false);
  const { problem, saved, text } = entry;
  const name = problem ? problem.title || 'Untitled' : 'Damaged entry';
  const when = new Date(saved).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <li>
      <button className="quiet entry" disabled={!problem} onClick={onOpen}>
        <span>{name}</span>
        <small>{problem ? (isOpen(entry) ? `Open now · ${when}` : when) : entry.damage}</small>
      </button>
      <IconButton
        icon={Download}
        label={`Download ${name}`}
        onClick={() => (problem ? downloadProblem(problem) : download(name, 'txt', text))}
      />
      {asking ? (
        <button className="danger" autoFocus onClick={onDelete} onBlur={() => setAsking(false)}>
          Delete for good
        </button>
      ) : (
        <IconButton
          icon={Trash2}
          label={`Delete ${name}`}
          disabled={isOpen(entry)}
          onClick={() => setAsking(true)}
        />
      )}
    </li>
  );
}

export default function OpenDialog({ onClose }: { onClose(): void }): JSX.Element {
  const problem = useProblem();
  const [stored, setStored] = useState(freshList);
  const closing = (action: () => void) => (): void => {
    action();
    onClose();
  };
  const remove = ({ id }: Stored): void => {
    deleteStored(id);
    // There may be room now for what could not be saved.
    saveSoon();
    setStored(freshList());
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
          {stored.length === 0 && (
            <p className="note">Whatever you change is saved here by itself.</p>
          )}
          <ul className="entries">
            {stored.map((entry) => (
              <SavedRow
                key={entry.id}
                entry={entry}
                onOpen={closing(() => openStored(entry))}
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
