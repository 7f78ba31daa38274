import { useRef, useState, type JSX } from 'react';
import { messageOf } from '../../problem/errors.ts';
import { isMeshDomain } from '../../problem/problem.ts';
import { fileWorker } from '../engine/workerClient.ts';
import { download, downloadProblem } from '../export/download.ts';
import { fieldsFile } from '../export/fieldFiles.ts';
import { useProblem } from '../state/document.ts';
import { showLoadedAnswer } from '../state/loadedAnswer.ts';
import { currentGeometry } from '../state/scene.ts';
import { engine, useAnswerHeld } from '../state/solver.ts';
import { Dialog } from '../widgets/Dialog.tsx';

async function geometryFile(extension: string): Promise<Blob> {
  const geometry = currentGeometry();
  if (!geometry) throw new Error('The graph or mesh is not ready.');
  const worker = fileWorker();
  return worker.call((api) => api.write(geometry, extension)).finally(() => worker.stop());
}

const UNSOLVED = 'Solve the problem first';

const GRAPH_FILES = [
  {
    label: 'Graph as GraphML',
    note: 'With its positions, lengths and columns',
    extension: 'graphml',
    make: () => geometryFile('graphml'),
  },
  {
    label: 'Graph as CSV',
    note: 'The same, as an edge table and a node table',
    extension: 'zip',
    make: () => geometryFile('csv'),
  },
];
const MESH_FILES = [
  {
    label: 'Mesh as Gmsh',
    note: 'Before refinement, with its boundaries, regions and columns',
    extension: 'msh',
    make: () => geometryFile('msh'),
  },
];

const FILES = [
  {
    label: 'Fields as CSV',
    note: 'State, target, misfit, adjoint and control at every node',
    extension: 'csv',
    make: () => fieldsFile('csv'),
  },
  {
    label: 'Fields as VTU',
    note: 'The same, for ParaView; in time, the step that is shown',
    extension: 'vtu',
    make: () => fieldsFile('vtu'),
  },
  {
    label: 'System as Matrix Market',
    note: 'The blocks, the whole matrix, the right-hand side and our solution',
    extension: 'zip',
    make: () => engine.call((api) => api.systemFile()),
  },
  {
    label: 'System for PETSc',
    note: 'With its preconditioner’s blocks, and a script that solves it under MPI',
    extension: 'zip',
    make: () => engine.call((api) => api.petscFile()),
  },
];

export default function ExportDialog({ onClose }: { onClose(): void }): JSX.Element {
  const problem = useProblem();
  const held = useAnswerHeld();
  const [status, setStatus] = useState<{ text: string; trouble?: boolean }>();
  const save = async ({ extension, make }: (typeof FILES)[number]): Promise<void> => {
    setStatus({ text: 'Writing the file…' });
    try {
      download(problem.title ?? 'answer', extension, await make());
      setStatus(undefined);
    } catch (error) {
      setStatus({ text: `That did not work. ${messageOf(error)}`, trouble: true });
    }
  };
  const picker = useRef<HTMLInputElement>(null);
  const load = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files ?? [];
    input.value = '';
    if (!file) return;
    const refusal = await showLoadedAnswer(file);
    if (refusal) setStatus({ text: refusal, trouble: true });
    else onClose();
  };
  const row = (file: (typeof FILES)[number], ready: boolean): JSX.Element => (
    <li key={file.label}>
      <button className="quiet entry" disabled={!ready} onClick={() => save(file)}>
        <span>{file.label}</span>
        <small>{ready ? file.note : UNSOLVED}</small>
      </button>
    </li>
  );
  return (
    <Dialog title="Export" onClose={onClose}>
      <ul className="entries">
        <li>
          <button className="quiet entry" onClick={() => downloadProblem(problem)}>
            <span>Problem file</span>
            <small>Opens here, in the library and on the command line</small>
          </button>
        </li>
        {(isMeshDomain(problem.domain) ? MESH_FILES : GRAPH_FILES).map((file) => row(file, true))}
        {FILES.map((file) => row(file, held))}
        <li>
          <button className="quiet entry" disabled={!held} onClick={() => picker.current?.click()}>
            <span>Load PETSc’s answer…</span>
            <small>{held ? 'Checks the script’s answer.dat, and shows it here' : UNSOLVED}</small>
          </button>
          <input ref={picker} type="file" hidden onChange={({ target }) => load(target)} />
        </li>
      </ul>
      <p className={status?.trouble ? 'warning' : 'note'} role="status">
        {status?.text ??
          'For a figure, use the button in the corner of any picture or plot. Tables have their buttons below them.'}
      </p>
    </Dialog>
  );
}
