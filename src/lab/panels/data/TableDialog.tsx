import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type ClipboardEvent,
  type JSX,
  type ReactNode,
} from 'react';
import type { NamedBytes } from '../../../formats/archive.ts';
import { decodeText } from '../../../formats/text.ts';
import { messageOf } from '../../../problem/errors.ts';
import { bytesOf } from '../../engine/fileBytes.ts';
import { openDataDialog } from '../../state/data.ts';
import { sentence } from '../../state/failure.ts';
import { Dialog } from '../../widgets/Dialog.tsx';
import { takingDrops } from './dropping.ts';

interface Props {
  title: string;
  label: string;
  example: string;
  /** A file to start from. */
  file?: File;
  text: string;
  onText(text: string): void;
  /** What stands over the text, beside it, and under it. */
  head: ReactNode;
  children: ReactNode;
  action: ReactNode;
}

/** A text area lays out all of its text, which takes seconds when that is long. */
const MOST_CHARACTERS = 200_000;

/** A dialog around a table that is typed, pasted, dropped or chosen as a file. */
export function TableDialog({
  title,
  label,
  example,
  file,
  text,
  onText,
  head,
  children,
  action,
}: Props): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const [warning, setWarning] = useState<string>();
  const take = ({ name, bytes }: NamedBytes): void => {
    setWarning(undefined);
    const decoded = decodeText(bytes, { warn: setWarning });
    if (decoded.includes('\0')) setWarning(`${name} is not text. Save it as CSV.`);
    else onText(decoded);
  };
  const read = (chosen: File): Promise<void> =>
    bytesOf(chosen)
      .then(take)
      .catch((error: unknown) => setWarning(`${chosen.name} was not read: ${messageOf(error)}`));
  const start = useEffectEvent(() => void (file && read(file)));
  useEffect(() => start(), []);

  const isLong = text.length > MOST_CHARACTERS;
  const paste = (event: ClipboardEvent): void => {
    event.stopPropagation();
    const { target, clipboardData } = event;
    const pasted = clipboardData.getData('text/plain');
    const isTyping =
      target instanceof HTMLTextAreaElement && !isLong && pasted.length <= MOST_CHARACTERS;
    if (isTyping || target instanceof HTMLInputElement) return;
    event.preventDefault();
    if (pasted) onText(pasted);
    else if (clipboardData.files[0]) void read(clipboardData.files[0]);
  };
  return (
    <div className="table-dialog" {...takingDrops(read)} onPaste={paste}>
      <Dialog title={title} onClose={() => openDataDialog()}>
        {head}
        <div className="columns">
          <label>
            <span className="note">
              {isLong ? 'The start of the table, which is too long to edit here' : label}
            </span>
            <textarea
              value={isLong ? text.slice(0, 2000) : text}
              readOnly={isLong}
              placeholder={example}
              spellCheck={false}
              wrap="off"
              onChange={({ target }) => onText(target.value)}
            />
          </label>
          <section className="preview" aria-label="Preview" aria-live="polite" tabIndex={0}>
            {warning && <p className="warning">{warning}</p>}
            {children}
          </section>
        </div>
        <div className="dialog-actions">
          <button onClick={() => picker.current?.click()}>Choose a file…</button>
          <span>or drop one here</span>
          {action}
          <input
            ref={picker}
            type="file"
            hidden
            onChange={({ target }) => {
              if (target.files?.[0]) void read(target.files[0]);
              target.value = '';
            }}
          />
        </div>
      </Dialog>
    </div>
  );
}

export function Complaint({ reason }: { reason?: string }): JSX.Element | null {
  return reason ? (
    <p className="error" role="alert">
      {sentence(reason)}
    </p>
  ) : null;
}
