// The commands that draw a domain.
import type { Corner, Figure } from '../../domain/mesh/outline.ts';
import {
  addFigure,
  changeFigure,
  moveHandle,
  withoutFigure,
  type Handle,
} from '../edits/figures.ts';
import { onGrid, roundStep } from '../geometry/roundStep.ts';
import { edit, useDocument } from './document.ts';
import { useMeshView } from './meshView.ts';
import { useView } from './view.ts';

export function gridStep(radius: number): number {
  return roundStep(radius / 8);
}

/** On the grid if that is switched on, and otherwise without digits that no hand can mean. */
export function settle(place: Corner, radius: number): Corner {
  const step = gridStep(radius) / (useView.getState().snap ? 1 : 50);
  return place.map((value) => onGrid(value, step)) as Corner;
}

function stretched(draft: Figure, to: Corner): Figure {
  if (draft.kind === 'polygon') return { ...draft, points: draft.points.with(-1, to) };
  return moveHandle(draft, 1, to);
}

export function hoverAt(place: Corner): void {
  const { draft } = useMeshView.getState();
  if (draft) useMeshView.setState({ draft: stretched(draft, place) });
}

function commit(figure: Figure): void {
  cancelDraft();
  edit((problem) => addFigure(problem, figure));
}

/** Begins a figure, gives a polygon its next corner, or ends a rectangle or a circle. */
export function placeCorner(place: Corner): void {
  const { tool, draft } = useMeshView.getState();
  if (tool === 'pick' || tool === 'erase' || useDocument.getState().problem.domain.kind !== 'drawn')
    return;
  const figure = draft && stretched(draft, place);
  if (!figure) {
    const begun: Figure =
      tool === 'polygon'
        ? { kind: tool, points: [place, place] }
        : tool === 'circle'
          ? { kind: tool, centre: place, radius: 0 }
          : { kind: tool, from: place, to: place };
    useMeshView.setState({ draft: begun });
  } else if (figure.kind === 'polygon')
    useMeshView.setState({ draft: { ...figure, points: [...figure.points, place] } });
  else if (
    figure.kind === 'circle'
      ? figure.radius > 0
      : figure.from.every((value, axis) => value !== figure.to[axis])
  )
    commit(figure);
}

export function finishPolygon(): void {
  const { draft } = useMeshView.getState();
  if (draft?.kind === 'polygon' && draft.points.length > 3)
    commit({ ...draft, points: draft.points.slice(0, -1) });
}

export function cancelDraft(): void {
  useMeshView.setState({ draft: undefined, picked: undefined, items: [] });
}

/** Picks a point or cell of the column that is shown. With `extend` it joins the others, or leaves them. */
export function pickItem(item: number | undefined, extend: boolean): void {
  const before = extend ? useMeshView.getState().items : [];
  const others = before.filter((other) => other !== item);
  const items = item === undefined || before.includes(item) ? others : [...others, item];
  useMeshView.setState({ items, picked: undefined });
}

export function dragHandle({ figure, index }: Handle, to: Corner): void {
  edit((problem) => changeFigure(problem, figure, (drawn) => moveHandle(drawn, index, to)), 'drag');
}

export function removeFigure(figure: number | undefined): void {
  if (figure === undefined) return;
  cancelDraft();
  edit((problem) => withoutFigure(problem, figure));
}

export function startMeshEditor(): void {
  useDocument.subscribe(({ id, problem: { domain } }, before) => {
    const countOf = (of: typeof domain): number => (of.kind === 'drawn' ? of.figures.length : -1);
    if (id !== before.id) useView.setState({ column: undefined });
    if (id !== before.id) useMeshView.setState({ tool: 'pick', trio: true, line: undefined });
    if (id !== before.id || countOf(domain) !== countOf(before.problem.domain)) cancelDraft();
  });
}
