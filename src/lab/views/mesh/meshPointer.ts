// Drawing, picking and hovering in a view of a mesh.
import type { Corner } from '../../../domain/mesh/outline.ts';
import { describePlace } from '../../../problem/errors.ts';
import type { Line } from '../../../results/lineSamples.ts';
import { handlesOf } from '../../edits/figures.ts';
import { endGesture, useDocument } from '../../state/document.ts';
import {
  cancelDraft,
  dragHandle,
  finishPolygon,
  hoverAt,
  pickItem,
  placeCorner,
  removeFigure,
  settle,
} from '../../state/meshEditor.ts';
import { useMeshView } from '../../state/meshView.ts';
import { fitViews } from '../../state/view.ts';
import { ARROWS, watchPresses } from '../presses.ts';
import type { Tip } from '../ViewFrame.tsx';
import type { Framing } from '../../geometry/framing.ts';
import { itemAt } from './itemPicking.ts';
import { pieceAt, projectAll, triangleAt } from './meshPicking.ts';
import type { MeshPicture } from './meshPicture.ts';
import type { MeshRenderer } from './meshRenderer.ts';
import type { Piece } from './pieces.ts';

export interface Sight {
  picture: MeshPicture;
  pieces: Piece[];
  framing: Framing;
  /** How many coordinates a place has. */
  space: number;
  /** The profile's, while it is shown. */
  line?: Line;
}

export function watchMeshPointer(
  element: HTMLElement,
  { viewport }: MeshRenderer,
  sight: () => Sight,
  show: (tip?: Tip) => void,
  signal: AbortSignal,
): void {
  const exactPlace = (pixel: Corner): Corner => {
    const { centre, radius } = sight().framing;
    return viewport.onFloor(...pixel).map((value, axis) => centre[axis] + radius * value) as Corner;
  };
  const place = (pixel: Corner): Corner => settle(exactPlace(pixel), sight().framing.radius);
  const isNear = (corner: Corner, pixel: Corner, reach: number): boolean => {
    const [[x, y], [edge]] = [exactPlace(pixel), exactPlace([pixel[0] + reach, pixel[1]])];
    return Math.hypot(corner[0] - x, corner[1] - y) < edge - x;
  };
  const piece = (pixel: Corner, reach: number): Piece | undefined =>
    pieceAt(sight().pieces, sight().framing, viewport.projection(), pixel, reach);
  /** A drawing's cells come and go with its mesh, so they cannot be picked. */
  const hasItems = (): boolean =>
    sight().picture.data !== undefined && useDocument.getState().problem.domain.kind !== 'drawn';
  const item = (pixel: Corner): ReturnType<typeof itemAt> =>
    itemAt(sight().picture, viewport.projection(), pixel);
  const isDrawing = (): boolean =>
    viewport.flat && !['pick', 'erase'].includes(useMeshView.getState().tool);

  watchPresses(element, signal, {
    setNavigating: (on) => (viewport.controls.enabled = on),
    press(start, reach) {
      const { domain } = useDocument.getState().problem;
      const { tool, draft } = useMeshView.getState();
      const { line } = sight();
      const end = line?.findIndex(([x, y]) => isNear([x, y], start, 1.5 * reach)) ?? -1;
      if (viewport.flat && tool === 'pick' && end >= 0) {
        const drag = (pixel: Corner): void =>
          useMeshView.setState({ line: line!.with(end, [...place(pixel), 0]) as Line });
        return { drag, drop: drag };
      }
      if (!viewport.flat || domain.kind !== 'drawn') return undefined;
      if (isDrawing() && tool !== 'polygon' && !draft) {
        // One drag does what two clicks do.
        const drag = (pixel: Corner): void => {
          if (!useMeshView.getState().draft) placeCorner(place(start));
          hoverAt(place(pixel));
        };
        return { drag, drop: (pixel) => placeCorner(place(pixel)) };
      }
      const handle =
        tool === 'pick' && handlesOf(domain.figures).find(({ at }) => isNear(at, start, reach));
      return handle
        ? { drag: (pixel) => dragHandle(handle, place(pixel)), drop: endGesture }
        : undefined;
    },
    tap(pixel, reach, { shiftKey, ctrlKey, metaKey }) {
      const { tool, draft } = useMeshView.getState();
      if (hasItems()) return pickItem(item(pixel)?.item, shiftKey || ctrlKey || metaKey);
      if (!isDrawing()) {
        const picked = piece(pixel, reach);
        if (tool === 'erase' && picked?.figure !== undefined) return removeFigure(picked.figure);
        return useMeshView.setState({
          picked: picked && { name: picked.name, figure: picked.figure, side: picked.side },
        });
      }
      const closes =
        draft?.kind === 'polygon' &&
        [draft.points[0], draft.points.at(-2)!].some((corner) =>
          isNear(corner, pixel, 1.5 * reach),
        );
      if (closes) finishPolygon();
      else placeCorner(place(pixel));
    },
    hover(pixel, reach) {
      if (!pixel) return show();
      const [left, top] = pixel;
      if (isDrawing()) {
        hoverAt(place(pixel));
        return show({ left, top, place: describePlace(place(pixel)), value: NaN });
      }
      const {
        picture: { patch, scale },
        framing,
        space,
      } = sight();
      if (hasItems()) {
        const found = item(pixel);
        if (!found) return show();
        const name = `${sight().picture.data!.column.on === 'point' ? 'Point' : 'Cell'} ${found.item}`;
        const { value } = found;
        return show({
          left,
          top,
          place: Number.isNaN(value) ? `${name}: missing` : name,
          label: scale?.label,
          value,
        });
      }
      const hit = triangleAt(
        projectAll(patch.positions, viewport.projection()),
        patch.triangles,
        pixel,
      );
      const near = piece(pixel, reach);
      if (near && !(near.faces && hit))
        return show({
          left,
          top,
          place: near.region === undefined ? `Boundary ${near.name}` : `Region ${near.region}`,
          value: NaN,
        });
      if (!hit) return show();
      const mean = (valueAt: (v: number) => number): number =>
        hit.corners.reduce((sum, v, k) => sum + hit.weights[k] * valueAt(v), 0);
      const at = framing.centre
        .slice(0, space)
        .map(
          (centre, axis) => centre + framing.radius * mean((v) => patch.positions[3 * v + axis]),
        );
      show({
        left,
        top,
        place: describePlace(at),
        label: scale?.label,
        value: mean((v) => patch.values[v]),
      });
    },
  });

  const keys: Record<string, () => void> = {
    Enter: () =>
      hasItems() ? pickItem(useMeshView.getState().items[0] ?? 0, false) : finishPolygon(),
    Escape: cancelDraft,
    Delete: () => removeFigure(useMeshView.getState().picked?.figure),
    f: fitViews,
    '+': () => viewport.steer(0, 0, 1.25),
    '-': () => viewport.steer(0, 0, 0.8),
    ...Object.fromEntries(
      Object.entries(ARROWS).map(([key, step]) => [key, () => viewport.steer(...step, 1)]),
    ),
  };
  const press = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  element.addEventListener('keydown', press, { signal });
}
