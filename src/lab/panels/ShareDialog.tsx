import { useEffect, useState, type JSX } from 'react';
import { downloadProblem } from '../export/download.ts';
import { useProblem } from '../state/document.ts';
import { linkTo } from '../state/opening.ts';
import { Dialog } from '../widgets/Dialog.tsx';

export default function ShareDialog({ onClose }: { onClose(): void }): JSX.Element {
  const problem = useProblem();
  const [link, setLink] = useState<string | null>();
  const [status, setStatus] = useState('');
  useEffect(() => void linkTo(problem).then(setLink), [problem]);
  const copy = async (text: string): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setStatus('Copied.');
    } catch {
      setStatus('The browser would not copy; select the link and copy it yourself.');
    }
  };
  return (
    <Dialog title="Share this problem" onClose={onClose}>
      {link === null ? (
        <p>This problem is too large for a link. Send it as a file instead.</p>
      ) : (
        <>
          <p>The link holds the whole problem. Nothing is sent to a server.</p>
          <textarea
            aria-label="Link"
            readOnly
            rows={4}
            value={link ?? ''}
            onFocus={({ target }) => target.select()}
          />
        </>
      )}
      <div className="dialog-actions">
        <span role="status">{status}</span>
        <button className={link === null ? 'primary' : ''} onClick={() => downloadProblem(problem)}>
          Save as file
        </button>
        {link && (
          <button className="primary" onClick={() => copy(link)}>
            Copy link
          </button>
        )}
      </div>
    </Dialog>
  );
}
