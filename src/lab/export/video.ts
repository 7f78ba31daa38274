// A video of the views as they stand on the screen, one picture for each frame of a film.
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from 'mediabunny';
import { formatNumber } from '../../formats/table.ts';
import { share, ticks, type ColourScale, type Palette } from '../views/colours.ts';
import { stagedViews } from '../views/onStage.ts';

export interface Shoot {
  times: number[];
  seconds: number;
  palette: Palette;
  /** Has the views draw one of the times. */
  show(k: number): void;
  signal: AbortSignal;
}

/** In the page's pixels: the room above and below the views, and the colour bar. */
const [HEAD, FOOT, BAR_WIDTH, BAR_HEIGHT] = [28, 56, 260, 9];
const LEAST_WIDTH = 1280;
const MOST_WIDTH = 1920;

const nextPaint = (): Promise<unknown> => new Promise(requestAnimationFrame);

function paintBar(pen: CanvasRenderingContext2D, scale: ColourScale, box: DOMRect): void {
  const width = Math.min(BAR_WIDTH, 0.75 * box.width);
  const [left, top] = [box.left + (box.width - width) / 2, box.bottom + 22];
  pen.textAlign = 'center';
  pen.fillText(scale.label, left + width / 2, top - 6);
  for (const tick of ticks(scale))
    pen.fillText(formatNumber(tick, 10), left + width * share(scale, tick), top + BAR_HEIGHT + 14);
  const gradient = pen.createLinearGradient(left, 0, left + width, 0);
  scale.shades.forEach((shade, k) => gradient.addColorStop(k / (scale.shades.length - 1), shade));
  pen.fillStyle = gradient;
  pen.fillRect(left, top, width, BAR_HEIGHT);
}

/** Each view's place in the video, side by side as on the page. */
function layOut(): Map<HTMLElement, DOMRect> {
  const boxes = [...stagedViews.keys()].map(
    (view) => [view, view.getBoundingClientRect()] as const,
  );
  const left = Math.min(...boxes.map(([, box]) => box.left));
  return new Map(
    boxes.map(([view, box]) => [view, new DOMRect(box.left - left, HEAD, box.width, box.height)]),
  );
}

function paint(
  pen: CanvasRenderingContext2D,
  places: Map<HTMLElement, DOMRect>,
  { paper, ink }: Palette,
  clock: string,
): void {
  pen.fillStyle = paper;
  pen.fillRect(0, 0, pen.canvas.width, pen.canvas.height);
  for (const [element, box] of places) {
    const view = stagedViews.get(element);
    if (!view) throw new Error('The views were changed during the recording.');
    for (const layer of element.querySelectorAll('canvas'))
      pen.drawImage(layer, box.left, box.top, box.width, box.height);
    [pen.fillStyle, pen.textAlign] = [ink, 'left'];
    pen.fillText(box.left === 0 ? `${view.title},  ${clock}` : view.title, box.left + 12, HEAD - 9);
    if (view.scale) paintBar(pen, view.scale, box);
  }
}

/** MP4 if the browser can encode H.264, which slides and players take most readily; otherwise WebM. */
export async function recordVideo(shoot: Shoot): Promise<{ file: Blob; extension: string }> {
  const places = layOut();
  if (places.size === 0) throw new Error('No view is running, so there is nothing to record.');
  const width = Math.max(...[...places.values()].map((box) => box.right));
  const height = Math.max(...[...places.values()].map((box) => box.bottom)) + FOOT;
  const zoom = Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, devicePixelRatio * width)) / width;
  // Encoders take even sizes only.
  const even = (pixels: number): number => 2 * Math.floor((zoom * pixels) / 2);
  const size = { width: even(width), height: even(height) };
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'vp8'], size);
  if (!codec)
    throw new Error('This browser cannot encode video here. It needs HTTPS or localhost.');

  const canvas = Object.assign(document.createElement('canvas'), size);
  const pen = canvas.getContext('2d')!;
  pen.scale(zoom, zoom);
  pen.font = '12px "Inter Variable", system-ui, sans-serif';
  const format = codec === 'avc' ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  const frameRate = Math.max(1, Math.min(60, Math.round(shoot.times.length / shoot.seconds)));
  output.addVideoTrack(source, { frameRate });
  await output.start();
  try {
    for (const [k, time] of shoot.times.entries()) {
      shoot.show(k);
      // A view draws at the next paint, and Cytoscape at the one after it.
      await nextPaint().then(nextPaint);
      shoot.signal.throwIfAborted();
      paint(pen, places, shoot.palette, `t = ${formatNumber(time)}`);
      await source.add(k / frameRate, 1 / frameRate);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { file: new Blob([output.target.buffer!]), extension: format.fileExtension.slice(1) };
}
