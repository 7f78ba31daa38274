import {
  CircleHelp,
  Download,
  FilePlus2,
  FolderOpen,
  LayoutGrid,
  Link2,
  Moon,
  Redo2,
  Sun,
  Undo2,
} from 'lucide-react';
import { lazy, Suspense, useState, type JSX } from 'react';
import { useStore } from 'zustand';
import { BLANK } from '../../problem/examples.ts';
import { isMeshDomain } from '../../problem/problem.ts';
import { useSaving } from '../state/autosave.ts';
import {
  edit,
  endGesture,
  history,
  openDocument,
  redo,
  undo,
  useDocument,
  useProblem,
} from '../state/document.ts';
import { setDark, useView } from '../state/view.ts';
import { Boundary } from '../widgets/Boundary.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { chooseSource } from './problem/DomainSection.tsx';

const DIALOGS = {
  gallery: lazy(() => import('../gallery/GalleryDialog.tsx')),
  open: lazy(() => import('./OpenDialog.tsx')),
  share: lazy(() => import('./ShareDialog.tsx')),
  export: lazy(() => import('./ExportDialog.tsx')),
  help: lazy(() => import('../help/HelpDialog.tsx')),
};
const SAVING = {
  example: 'Example',
  saving: 'Saving…',
  saved: 'Saved in this browser',
  failed: 'Not saved',
};

/** A graph or a domain, whichever is open. */
function newDrawing(): void {
  if (isMeshDomain(useDocument.getState().problem.domain)) return chooseSource(BLANK, 'drawn');
  openDocument(BLANK);
  useView.setState(({ arrangement }) => ({
    tool: 'draw',
    tab: 'result',
    arrangement: arrangement === 'height' ? 'both' : arrangement,
  }));
}

export function Header(): JSX.Element {
  const { title = '' } = useProblem();
  const { pastStates, futureStates } = useStore(history);
  const { status } = useSaving();
  const dark = useView((view) => view.dark);
  const [dialog, setDialog] = useState<keyof typeof DIALOGS>();
  const Shown = dialog && DIALOGS[dialog];
  return (
    <header className="header">
      <h1>
        <img src="icon.svg" alt="" width={24} height={24} />
        Saddle Lab
      </h1>
      <input
        className="title"
        aria-label="Title"
        placeholder="Untitled"
        value={title}
        onBlur={endGesture}
        onChange={({ target }) => edit((problem) => ({ ...problem, title: target.value }), 'title')}
      />
      <span className="saving" data-status={status}>
        {SAVING[status]}
      </span>
      <nav aria-label="Problem">
        <IconButton icon={Undo2} label="Undo" disabled={pastStates.length === 0} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={futureStates.length === 0} onClick={redo} />
        <hr />
        <IconButton icon={LayoutGrid} label="Gallery" worded onClick={() => setDialog('gallery')} />
        <IconButton icon={FilePlus2} label="New" worded onClick={newDrawing} />
        <IconButton icon={FolderOpen} label="Open" worded onClick={() => setDialog('open')} />
        <IconButton icon={Link2} label="Share" worded onClick={() => setDialog('share')} />
        <IconButton icon={Download} label="Export" worded onClick={() => setDialog('export')} />
        <hr />
        <IconButton
          icon={dark ? Sun : Moon}
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={() => setDark(!dark)}
        />
        <IconButton icon={CircleHelp} label="Help" onClick={() => setDialog('help')} />
      </nav>
      <Boundary key={dialog}>
        <Suspense>{Shown && <Shown onClose={() => setDialog(undefined)} />}</Suspense>
      </Boundary>
    </header>
  );
}
