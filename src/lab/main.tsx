import '@fontsource-variable/inter';
import { createRoot } from 'react-dom/client';
import { hasSimd } from '../kernels/simd.ts';
import { App } from './App.tsx';
import { keepForOffline } from './offline.ts';
import { watchPage } from './pageEvents.ts';
import { startAutosave } from './state/autosave.ts';
import { history } from './state/document.ts';
import { startEditor } from './state/editor.ts';
import { startMeshEditor } from './state/meshEditor.ts';
import { openLink } from './state/opening.ts';
import { startScene } from './state/scene.ts';
import { startSolver } from './state/solver.ts';
import './styles/base.css';
import './styles/frame.css';
import './styles/stage.css';
import './styles/dock.css';
import './styles/data.css';

async function start(): Promise<void> {
  if (!hasSimd()) {
    document.getElementById('root')!.textContent =
      'Saddle Lab needs WebAssembly with SIMD, which this browser lacks or has switched off. Current versions of Chrome, Edge, Firefox and Safari have it.';
    return;
  }
  await startAutosave();
  await openLink();
  history.getState().clear();
  startScene();
  startEditor();
  startMeshEditor();
  startSolver();
  watchPage();
  createRoot(document.getElementById('root')!).render(<App />);
  keepForOffline();
}

void start();
