import { boundsOf, type Segment } from './outline.ts';

/** No seed comes closer to a boundary point than this many spacings. */
const CLEARANCE = 0.8;

/** A lattice of equilateral triangles inside the outline, clear of the points on it. x and y alternate. */
export function latticeSeeds(outline: Segment[], boundary: number[], spacing: number): number[] {
  const [left, bottom, right, top] = boundsOf(outline);
  const rise = (spacing * Math.sqrt(3)) / 2;
  const columns = Math.ceil((right - left) / spacing) + 2;
  const xOf = (row: number, column: number): number => left + (column + (row % 2) / 2) * spacing;

  const crowded = new Set<number>();
  for (let k = 0; k < boundary.length; k += 2) {
    const [x, y] = [boundary[k], boundary[k + 1]];
    const [nearRow, nearColumn] = [
      Math.round((y - bottom) / rise),
      Math.round((x - left) / spacing),
    ];
    for (let row = Math.max(0, nearRow - 1); row <= nearRow + 1; row++) {
      for (let column = Math.max(0, nearColumn - 2); column <= nearColumn + 1; column++) {
        if (Math.hypot(xOf(row, column) - x, bottom + row * rise - y) < CLEARANCE * spacing)
          crowded.add(row * columns + column);
      }
    }
  }

  const seeds: number[] = [];
  for (let row = 1; bottom + row * rise < top; row++) {
    const y = bottom + row * rise;
    const crossings = outline
      .filter(({ a, b }) => a[1] > y !== b[1] > y)
      .map(({ a, b }) => a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]))
      .sort((p, q) => p - q);
    for (let k = 0; k < crossings.length; k += 2) {
      for (
        let column = Math.ceil((crossings[k] - xOf(row, 0)) / spacing);
        xOf(row, column) < crossings[k + 1];
        column++
      ) {
        if (!crowded.has(row * columns + column)) seeds.push(xOf(row, column), y);
      }
    }
  }
  return seeds;
}
