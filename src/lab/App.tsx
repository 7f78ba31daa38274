import { lazy, Suspense, type JSX } from 'react';
import { isMeshDomain } from '../problem/problem.ts';
import { Dock } from './panels/dock/Dock.tsx';
import { GraphStage } from './panels/GraphStage.tsx';
import { Header } from './panels/Header.tsx';
import { Notices } from './panels/Notices.tsx';
import { ProblemPanel } from './panels/problem/ProblemPanel.tsx';
import { useDataDialog } from './state/data.ts';
import { useProblem } from './state/document.ts';
import { useLayout } from './state/layout.ts';
import { useImport } from './state/opening.ts';
import { useTour } from './state/tour.ts';
import { Boundary } from './widgets/Boundary.tsx';

const MeshStage = lazy(() => import('./panels/MeshStage.tsx'));
const ImportDialog = lazy(() => import('./panels/importing/ImportDialog.tsx'));
const Tour = lazy(() => import('./panels/Tour.tsx'));
const DataDialogs = lazy(() => import('./panels/data/DataDialogs.tsx'));

export function App(): JSX.Element {
  const { domain } = useProblem();
  const isImporting = useImport(({ name }) => name !== undefined);
  const { dialog } = useDataDialog();
  const sizes = useLayout((layout) => layout.sizes);
  const paneSizes = Object.fromEntries(
    Object.entries(sizes).map(([pane, pixels]) => [`--${pane}-size`, pixels && `${pixels}px`]),
  );
  const isTouring = useTour();
  return (
    <div className="app" style={paneSizes}>
      <Header />
      <ProblemPanel />
      <main>
        <Suspense fallback={<div className="stage" />}>
          {isMeshDomain(domain) ? <MeshStage domain={domain} /> : <GraphStage />}
        </Suspense>
        <Dock />
        <Notices />
      </main>
      <Boundary>
        <Suspense>
          {isTouring && <Tour />}
          {isImporting && <ImportDialog />}
          {dialog && <DataDialogs dialog={dialog} />}
        </Suspense>
      </Boundary>
    </div>
  );
}
