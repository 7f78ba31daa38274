// A link's fragment is "#p=" and the problem file, deflated with zlib's checksum, in URL-safe base 64.
import { ProblemError } from '../problem/errors.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import { parseJson } from './problemFile.ts';

export const LINK_PREFIX = '#p=';
const MAX_INFLATED_BYTES = 64 * 2 ** 20;

export async function writeFragment(problem: Problem): Promise<string> {
  const stream = new Blob([JSON.stringify(problem)])
    .stream()
    .pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return LINK_PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** By the platform's streams, which also verify the checksum. */
export async function readFragment(fragment: string): Promise<Problem> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_INFLATED_BYTES) throw new RangeError();
      controller.enqueue(chunk);
    },
  });
  let inflated: ArrayBuffer;
  try {
    const base64 = fragment.slice(LINK_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/');
    const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
    inflated = await new Response(stream.pipeThrough(limit)).arrayBuffer();
  } catch {
    const tooLarge = `it inflates to more than ${MAX_INFLATED_BYTES >> 20} MB.`;
    throw new ProblemError('', size > MAX_INFLATED_BYTES ? tooLarge : 'it is damaged or cut off.');
  }
  return parseProblem(parseJson(new TextDecoder().decode(inflated)));
}

const FIGURE_MARK = 'saddle-lab-problem';

/** What an SVG or PNG figure holds as plain text, to carry its problem. */
export async function figureComment(problem: Problem): Promise<string> {
  return `${FIGURE_MARK}${await writeFragment(problem)};`;
}

export async function problemInFigure(file: Blob): Promise<Problem> {
  const text = await file.text();
  const start = text.lastIndexOf(FIGURE_MARK + LINK_PREFIX);
  if (start < 0)
    throw new ProblemError('', 'it carries no problem, as a figure from Saddle Lab would.');
  return readFragment(text.slice(start + FIGURE_MARK.length, text.indexOf(';', start)));
}
