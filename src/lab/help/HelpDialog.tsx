import { useEffect, useMemo, useRef, useState, type JSX, type MouseEvent } from 'react';
import { showTour } from '../state/tour.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import './help.css';
import { KeysAndTools } from './KeysAndTools.tsx';
import { FIRST_PAGE, pageHtml, PAGES } from './manual.ts';

const KEYS = { file: 'keys', title: 'Keys and tools' };

function Page({
  file,
  anchor,
  onLink,
}: {
  file: string;
  anchor?: string;
  onLink(file: string, anchor?: string): void;
}): JSX.Element {
  const article = useRef<HTMLElement>(null);
  const html = useMemo(() => ({ __html: pageHtml(file) }), [file]);
  useEffect(
    () => void article.current!.querySelector(`[data-anchor="${anchor}"]`)?.scrollIntoView(),
    [anchor],
  );
  const follow = (event: MouseEvent): void => {
    const link = (event.target as Element).closest<HTMLElement>('a[data-page]');
    if (!link) return;
    event.preventDefault();
    onLink(link.dataset.page || file, link.dataset.to);
  };
  // The text is the manual's own, and never a user's.
  return <article ref={article} onClick={follow} dangerouslySetInnerHTML={html} />;
}

export default function HelpDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [place, setPlace] = useState<{ file: string; anchor?: string }>({ file: FIRST_PAGE });
  const startTour = (): void => {
    onClose();
    showTour(true);
  };
  return (
    <Dialog title="Help" onClose={onClose}>
      <div className="manual">
        <nav aria-label="Manual">
          {PAGES.toSpliced(1, 0, KEYS).map(({ file, title }) => (
            <button
              key={file}
              className="quiet"
              aria-pressed={file === place.file}
              onClick={() => setPlace({ file })}
            >
              {title}
            </button>
          ))}
          <button onClick={startTour}>Take the tour</button>
        </nav>
        <div key={place.file} role="region" aria-label="Page of the manual" tabIndex={0}>
          {place.file === KEYS.file ? (
            <KeysAndTools />
          ) : (
            <Page {...place} onLink={(file, anchor) => setPlace({ file, anchor })} />
          )}
        </div>
      </div>
    </Dialog>
  );
}
