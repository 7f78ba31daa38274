// The commands for parameters, tables in time, columns and regions, and the dialog that is open for them.
import { create } from 'zustand';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { columnsOf, isSameColumn, type Column } from '../edits/columns.ts';
import { asDrawing } from '../edits/drawing.ts';
import { formulasUsing, type OwnName } from '../edits/names.ts';
import { edit, useDocument } from './document.ts';
import { useMeshView } from './meshView.ts';
import { notify } from './notices.ts';
import { currentGeometry, currentScene } from './scene.ts';
import { useView } from './view.ts';

/** `file` was dropped, and `name` is that of a table that is there already. */
export type DataDialog =
  | { kind: 'series'; name?: string; file?: File }
  | { kind: 'join'; file?: File }
  | { kind: 'sensors'; observation?: number; file?: File }
  | { kind: 'column' };

export const useDataDialog = create<{ dialog?: DataDialog }>(() => ({}));

export function openDataDialog(dialog?: DataDialog): void {
  useDataDialog.setState({ dialog });
}

/** The column that is chosen for the picture, if the open problem has it. */
export function useShownColumn(): Column | undefined {
  const column = useView((view) => view.column);
  const domain = useDocument(({ problem }) => problem.domain);
  return column && columnsOf(domain).some((other) => isSameColumn(other, column))
    ? column
    : undefined;
}

export function showColumn(column?: Column): void {
  useView.setState({ column });
  useMeshView.setState({ items: [] });
}

/** A generated graph or a dataset is listed first, since only then can it hold columns. */
export function editColumns(change: (problem: Problem, geometry: Geometry) => Problem): void {
  const geometry = currentGeometry();
  if (!geometry) throw new ProblemError('', 'the graph or mesh is not ready.');
  const scene = currentScene();
  edit((problem) => {
    const isListed = !scene || problem.domain.kind === 'graph';
    return change(isListed ? problem : asDrawing(problem, scene.graph, scene.positions), geometry);
  });
}

/** Makes a change that takes a name away, and says which formulas still have it. */
export function removeName(own: OwnName, remove: (problem: Problem) => Problem): void {
  const formulas = formulasUsing(useDocument.getState().problem, own);
  edit(remove);
  if (formulas.length === 0) return;
  notify({
    text: `The ${own.kind} ${quote(own.name)} is removed, but still stands in ${quoteSome(formulas)}. Undo brings it back.`,
  });
}
