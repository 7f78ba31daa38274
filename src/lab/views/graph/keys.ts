import {
  addNearby,
  connectSelection,
  nudge,
  removeSelection,
  selectAll,
  selectNextEdge,
  selectNextVertex,
  split,
  toggleControls,
} from '../../state/editor.ts';
import { fitViews, NOTHING, select, useView } from '../../state/view.ts';
import { ARROWS } from '../presses.ts';
import type { Renderer } from './renderer.ts';

interface Key {
  keys: string[];
  /** How the keys are written in the help. */
  shown: string;
  does: string;
  run(key: string, renderer: Renderer): void;
}

/** What the keys do while a picture has the focus. */
export const PICTURE_KEYS: Key[] = [
  {
    keys: ['.', ','],
    shown: '. and ,',
    does: 'Select the next or previous vertex',
    run: (key) => selectNextVertex(key === '.' ? 1 : -1, false),
  },
  {
    keys: ['>', '<'],
    shown: '> and <',
    does: 'Keep the selected vertex and choose a second',
    run: (key) => selectNextVertex(key === '>' ? 1 : -1, true),
  },
  { keys: ['e'], shown: 'E', does: 'Select the next edge', run: selectNextEdge },
  { keys: ['a'], shown: 'A', does: 'Select everything', run: selectAll },
  { keys: ['Escape'], shown: 'Esc', does: 'Select nothing', run: () => select(NOTHING) },
  {
    keys: [' '],
    shown: 'Space',
    does: 'Make the selection controls, or free it',
    run: () => toggleControls(),
  },
  { keys: ['n'], shown: 'N', does: 'Add a vertex, joined to the selected one', run: addNearby },
  {
    keys: ['c'],
    shown: 'C',
    does: 'Connect the selected vertices; one alone gets a loop',
    run: connectSelection,
  },
  {
    keys: ['s'],
    shown: 'S',
    does: 'Split the selected edge',
    run: () =>
      useView
        .getState()
        .selection.edges.slice(0, 1)
        .forEach((e) => split(e)),
  },
  {
    keys: ['Delete', 'Backspace'],
    shown: 'Delete',
    does: 'Delete the selection',
    run: () => removeSelection(),
  },
  {
    keys: Object.keys(ARROWS),
    shown: 'Arrows',
    does: 'Move the selected vertices, or else the view',
    run(key, renderer) {
      if (useView.getState().selection.vertices.length > 0) nudge(...ARROWS[key]);
      else renderer.steer(...ARROWS[key], 1);
    },
  },
  {
    keys: ['+', '=', '-'],
    shown: '+ and −',
    does: 'Zoom',
    run: (key, renderer) => renderer.steer(0, 0, key === '-' ? 0.8 : 1.25),
  },
  { keys: ['f'], shown: 'F', does: 'Fit the picture', run: fitViews },
];

export function watchKeys(element: HTMLElement, renderer: Renderer, signal: AbortSignal): void {
  const press = (event: KeyboardEvent): void => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const binding = PICTURE_KEYS.find(({ keys }) => keys.includes(key));
    if (!binding || event.altKey || ((event.ctrlKey || event.metaKey) && key !== 'a')) return;
    event.preventDefault();
    binding.run(key, renderer);
  };
  element.addEventListener('keydown', press, { signal });
}
