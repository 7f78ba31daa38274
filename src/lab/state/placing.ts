import { create } from 'zustand';
import type { Owner } from '../edits/pins.ts';
import { useDocument } from './document.ts';
import { setLooks } from './meshView.ts';
import { useView } from './view.ts';

/** While it is set, a click in the picture gives this owner a new pin. */
export const usePlacing = create<{ owner?: Owner }>(() => ({}));

export function startPlacing(owner?: Owner): void {
  usePlacing.setState({ owner });
  if (owner === undefined) return;
  // Pins stand in the plan of a graph, and on a mesh that is not raised.
  useView.setState(({ arrangement }) => ({
    column: undefined,
    arrangement: arrangement === 'height' ? 'both' : arrangement,
  }));
  setLooks({ raised: false });
}

useDocument.subscribe(({ id, problem }, before) => {
  const { control, observations } = before.problem;
  const ownersChanged =
    problem.control.kind !== control.kind || problem.observations?.length !== observations?.length;
  if (id !== before.id || ownersChanged) startPlacing();
});
