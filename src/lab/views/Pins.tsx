// Point sources and sensors over a view. They are buttons, so that they can be dragged, and moved by the keyboard.
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  type JSX,
  type KeyboardEvent,
  type PointerEvent,
  type RefObject,
} from 'react';
import { formatNumber } from '../../formats/table.ts';
import { describePosition } from '../../optimise/wording.ts';
import type { Position } from '../../problem/problem.ts';
import type { Frame } from '../../results/frames.ts';
import { addPin, movePin, pinsOf, removePin, type Owner, type Pin } from '../edits/pins.ts';
import { changeKind } from '../panels/problem/change.ts';
import { edit, endGesture, useProblem } from '../state/document.ts';
import { usePlacing } from '../state/placing.ts';
import { ARROWS, type Pixel } from './presses.ts';

/** With more pins than the first, their values show only under the pointer. */
const MOST_LABELLED = 16;
const MOST_PINS = 500;
const KEY_PIXELS = 8;

/** How a view and its domain correspond, for the camera as it stands. */
export interface PinView {
  pixelOf(at: Position): number[] | undefined;
  positionAt(pixel: Pixel, vertexOnly: boolean): Position | undefined;
}

interface Props {
  canvas: RefObject<HTMLDivElement | null>;
  view(): PinView;
  frame?: Frame;
  /** Whose values are written beside them. */
  labelled: 'sources' | 'sensors' | 'all' | 'none';
}

const short = (value: number | number[]): string =>
  [value]
    .flat()
    .map((x) => formatNumber(x, 4))
    .join(', ');

function readingOf({ owner, index }: Pin, frame?: Frame): string | undefined {
  if (owner === 'control') {
    const value = frame?.atVertices?.areActuators ? frame.atVertices.values[index] : undefined;
    return value === undefined ? undefined : `u = ${short(value)}`;
  }
  const sensor = frame?.sensors?.filter(
    ({ observation }) => observation === `observations[${owner}]`,
  )[index];
  return (
    sensor &&
    `${short(sensor.reached)}${sensor.measured === undefined ? '' : ` for ${short(sensor.measured)}`}`
  );
}

export default function Pins({ canvas, view, frame, labelled }: Props): JSX.Element {
  const problem = useProblem();
  const pins = useMemo(() => pinsOf(problem).slice(0, MOST_PINS), [problem]);
  const placing = usePlacing(({ owner }) => owner);
  const layer = useRef<HTMLDivElement>(null);

  // The camera moves without telling React, so the pins follow it frame by frame.
  const follow = useEffectEvent(() => {
    // A view that is being taken down has lost its elements before its effects end.
    if (!canvas.current || !layer.current) return;
    const { offsetTop } = canvas.current;
    const { pixelOf } = view();
    layer.current.querySelectorAll<HTMLElement>('.pin').forEach((element, k) => {
      const [left = NaN, top = NaN] = pixelOf(pins[k].at) ?? [];
      element.hidden = Number.isNaN(left + top);
      element.style.translate = `${left.toFixed(1)}px ${(top + offsetTop).toFixed(1)}px`;
    });
  });
  useEffect(() => {
    let request = requestAnimationFrame(function again() {
      follow();
      request = requestAnimationFrame(again);
    });
    return () => cancelAnimationFrame(request);
  }, []);

  const positionAt = (owner: Owner, [x, y]: number[]): Position | undefined => {
    const { left, top } = canvas.current!.getBoundingClientRect();
    return view().positionAt(
      [x - left, y - top],
      owner !== 'control' && !problem.observations![owner].at,
    );
  };
  const move = (pin: Pin, client: number[]): void => {
    const to = positionAt(pin.owner, client);
    if (to !== undefined) edit((current) => movePin(current, pin, to), 'pin');
  };
  const press = (pin: Pin, event: KeyboardEvent): void => {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    const [right, up] = ARROWS[event.key] ?? [];
    if (right !== undefined)
      move(pin, [x + width / 2 + KEY_PIXELS * right, y + height / 2 - KEY_PIXELS * up]);
    else if (event.key === 'Delete') changeKind((current) => removePin(current, pin));
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const place = ({ clientX, clientY }: PointerEvent): void => {
    const at = positionAt(placing!, [clientX, clientY]);
    if (at !== undefined) changeKind((current) => addPin(current, placing!, at));
  };

  return (
    <div ref={layer} className="pins">
      {placing !== undefined && (
        <div className="placing" data-testid="placing" onPointerDown={place} />
      )}
      {pins.map((pin) => {
        const isSource = pin.owner === 'control';
        const name = `${isSource ? 'Point source' : 'Sensor'} ${pin.index + 1}`;
        const reading = readingOf(pin, frame);
        const isLabelled =
          pins.length <= MOST_LABELLED &&
          ['all', isSource ? 'sources' : 'sensors'].includes(labelled);
        return (
          <button
            key={`${pin.owner} ${pin.index}`}
            hidden
            className="pin"
            data-kind={isSource ? 'source' : 'sensor'}
            data-unused={isSource && frame?.atVertices?.values[pin.index] === 0}
            data-labelled={isLabelled}
            aria-label={`${name} at ${describePosition(pin.at)}${reading ? `: ${reading}` : ''}`}
            title={`${name}${isSource ? '' : ': reached for measured'}. Drag it, or use the arrow keys.`}
            onPointerDown={({ currentTarget, pointerId }) =>
              currentTarget.setPointerCapture(pointerId)
            }
            onPointerMove={({ currentTarget, pointerId, clientX, clientY }) =>
              currentTarget.hasPointerCapture(pointerId) && move(pin, [clientX, clientY])
            }
            onLostPointerCapture={endGesture}
            onKeyDown={(event) => press(pin, event)}
            onKeyUp={endGesture}
          >
            <i />
            {reading && <span>{reading}</span>}
          </button>
        );
      })}
    </div>
  );
}
