// Lines in the OGC's well-known text, such as LINESTRING (0 0, 1 2).
import { lineError, type Place } from '../text.ts';

export function isLineText(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    value.length > 12 &&
    /^\s*(SRID=\d+;)?(MULTI)?LINESTRING ?(Z|M|ZM)? ?\(/i.test(value)
  );
}

/** Each part's points. */
export function linesInText(text: string, place: Place): number[][][] {
  // After an M, the third number is a measure and no height.
  const axes = /STRING ?M/i.test(text) ? 2 : 3;
  const lines = (text.match(/\([^()]*\)/g) ?? []).map((part) =>
    part
      .slice(1, -1)
      .split(',')
      .map((point) => point.trim().split(/\s+/).slice(0, axes).map(Number)),
  );
  const isSound = (line: number[][]): boolean =>
    line.length > 1 && line.every((point) => point.length > 1 && point.every(Number.isFinite));
  if (lines.length === 0 || !lines.every(isSound))
    throw lineError(place, 'a LINESTRING needs two or more positions of two numbers, in brackets');
  return lines;
}

export function lineAsText(line: number[][], axes: number): string {
  const points = line.map((point) => point.slice(0, axes).join(' '));
  return `LINESTRING ${axes === 3 ? 'Z ' : ''}(${points.join(', ')})`;
}
