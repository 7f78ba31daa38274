import { useEffect, useMemo, useRef, type JSX } from 'react';
import { useView } from '../state/view.ts';
import {
  colourScale,
  DARK,
  dimmed,
  LIGHT,
  shadeIndex,
  type ColourScale,
  type Palette,
} from '../views/colours.ts';
import { ColourBar } from '../views/Legend.tsx';
import { MARKS } from '../views/marks.ts';
import type { Sketch } from './flatten.ts';

/** In the canvas's own pixels; CSS scales it down. */
const [WIDTH, HEIGHT, MARGIN] = [600, 380, 18];
const DEEPEST_SHADOW = 0.22;

/** The more segments, the thinner. */
function edgeWidth(segments: number): number {
  if (segments > 20_000) return 0.5;
  return segments > 3000 ? 1.8 : 4;
}

/** From the sketch's coordinates to the canvas's, so that all of `framed` fits. */
function fitting(framed: Sketch[]): (points: Float32Array, k: number) => [number, number] {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const points of framed.flatMap(({ pieces, outline }) => [pieces, outline])) {
    points.forEach((value, k) => {
      low[k % 2] = Math.min(low[k % 2], value);
      high[k % 2] = Math.max(high[k % 2], value);
    });
  }
  const zoom = Math.min(
    (WIDTH - 2 * MARGIN) / (high[0] - low[0]),
    (HEIGHT - 2 * MARGIN) / (high[1] - low[1]),
  );
  return (points, k) => [
    WIDTH / 2 + zoom * (points[2 * k] - (low[0] + high[0]) / 2),
    HEIGHT / 2 - zoom * (points[2 * k + 1] - (low[1] + high[1]) / 2),
  ];
}

function paint(
  context: CanvasRenderingContext2D,
  { corners, pieces, values, shadows, outline, dots }: Sketch,
  place: ReturnType<typeof fitting>,
  scale: ColourScale,
  palette: Palette,
): void {
  const trace = (points: Float32Array, first: number, count: number): void => {
    context.beginPath();
    for (let k = first; k < first + count; k++) context.lineTo(...place(points, k));
    context.closePath();
    context.stroke();
  };
  context.clearRect(0, 0, WIDTH, HEIGHT);
  context.lineJoin = 'round';
  [context.strokeStyle, context.lineWidth] = [palette.faint, 1.4];
  for (let k = 0; k < outline.length / 2; k += 2) trace(outline, k, 2);

  // A polygon's own outline closes the hairline between it and its neighbours.
  context.lineWidth = corners > 2 ? 1 : edgeWidth(values.length);
  values.forEach((value, k) => {
    const colour = Number.isNaN(value) ? palette.faint : scale.shades[shadeIndex(scale, value)];
    context.strokeStyle = context.fillStyle = dimmed(colour, 1 - DEEPEST_SHADOW * shadows[k]);
    trace(pieces, corners * k, corners);
    if (corners > 2) context.fill();
  });

  [context.fillStyle, context.strokeStyle, context.lineWidth] = [
    MARKS.control.colour,
    palette.paper,
    2,
  ];
  for (let k = 0; k < dots.length / 2; k++) {
    context.beginPath();
    context.arc(...place(dots, k), 7, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

interface Props {
  sketch: Sketch;
  /** The sketches that it is shown among, with a colour bar and at one size. */
  among?: Sketch[];
}

export function SketchCanvas({ sketch, among }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const dark = useView((view) => view.dark);
  const scale = useMemo(
    () => colourScale(sketch.label, sketch.values, false, dark),
    [sketch, dark],
  );
  useEffect(() => {
    const place = fitting(among ?? [sketch]);
    paint(canvas.current!.getContext('2d')!, sketch, place, scale, dark ? DARK : LIGHT);
  }, [sketch, among, scale, dark]);
  const coloured = !sketch.values.every(Number.isNaN);
  return (
    <>
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} aria-hidden />
      {among && (coloured ? <ColourBar scale={scale} /> : <p>{sketch.label}</p>)}
    </>
  );
}
