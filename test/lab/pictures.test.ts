import { expect, test } from 'vitest';
import { colourScale, LIGHT } from '../../src/lab/views/colours.ts';
import { piecesByColour } from '../../src/lab/views/graph/picture.ts';

/** The values of one-piece edges, in the order in which they are painted. */
function painted(values: number[], signed: boolean): number[] {
  const curves = {
    first: Int32Array.from({ length: values.length + 1 }, (_, e) => 2 * e),
    value: Float64Array.from(values.flatMap((value) => [value, value])),
  };
  const scale = colourScale('', curves.value, signed, false);
  const byColour = piecesByColour({ curves, scale, palette: LIGHT });
  return [...byColour.values()].flat().map((piece) => curves.value[piece]);
}

test('a plan paints last what stands out most', () => {
  const values = [2, -3, NaN, 0, 1];
  expect(painted(values, false)).toEqual([NaN, -3, 0, 1, 2]);
  expect(painted(values, true)).toEqual([NaN, 0, 1, 2, -3]);
});
