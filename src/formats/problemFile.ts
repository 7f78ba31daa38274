import { messageOf, ProblemError } from '../problem/errors.ts';
import type { Problem } from '../problem/problem.ts';
import { lineAt, lineError } from './text.ts';

export function parseJson(text: string): unknown {
  if (!text.trim()) throw new ProblemError('', 'the file is empty.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = firstFault(text);
    const line = lineAt(text, position);
    if (position >= text.trimEnd().length) throw lineError(line, 'the JSON is cut off');
    const cause = messageOf(error)
      .replace(/^JSON\.parse: /, '')
      .replace(/( in JSON| at position| at line|, (\.\.\.)?").*/s, '');
    throw lineError(line, `the file is not valid JSON (${cause})`);
  }
}

/** Engines do not always say where JSON fails, so bisect for the longest start that is sound. */
function firstFault(text: string): number {
  const failsOnlyByEnding = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return true;
    } catch (error) {
      const message = messageOf(error);
      const position = Number(/at position (\d+)/.exec(message)?.[1]);
      return position >= length || /end of|unterminated/i.test(message);
    }
  };
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (failsOnlyByEnding(middle)) sound = middle;
    else faulty = middle;
  }
  return sound;
}

/** JSON with one vertex or edge a line. */
export function writeProblemFile(problem: Problem): string {
  const flatten = (object: string): string => object.replace(/\n\s*/g, ' ');
  const listedObject = /(?<=^ {6})\{\n(?: {8}.*\n)+ {6}\}/gm;
  return `${JSON.stringify(problem, null, 2).replace(listedObject, flatten)}\n`;
}
