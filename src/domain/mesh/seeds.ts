import { boundsOf, type Segment } from './outline.ts';

/** No seed comes closer to a boundary point than this many spacings. */
const CLEARANCE = 0.8;
/** Depths are told apart up to this many spacings. */
export const DEEP = 6;

export interface Seeds {
  /** x and y alternate. */
  coordinates: number[];
  /** How many spacings each is from the boundary's points, rounded up, and at most `DEEP`. */
  depths: number[];
}

/** A lattice of equilateral triangles inside the outline, clear of the points on it. */
export function latticeSeeds(outline: Segment[], boundary: number[], spacing: number): Seeds {
  const [left, bottom, right, top] = boundsOf(outline);
  const rise = (spacing * Math.sqrt(3)) / 2;
  const columns = Math.ceil((right - left) / spacing) + 2;
  const rows = Math.ceil((top - bottom) / rise) + 2;
  const xOf = (row: number, column: number): number => left + (column + (row % 2) / 2) * spacing;

  const depthAt = new Uint8Array(rows * columns).fill(DEEP);
  for (let k = 0; k < boundary.length; k += 2) {
    const nearRow = Math.round((boundary[k + 1] - bottom) / rise);
    const nearColumn = Math.round((boundary[k] - left) / spacing);
    for (let row = Math.max(0, nearRow - DEEP); row <= Math.min(nearRow + DEEP, rows - 1); row++) {
      const y = (bottom + row * rise - boundary[k + 1]) / spacing;
      for (
        let column = Math.max(0, nearColumn - DEEP);
        column <= Math.min(nearColumn + DEEP, columns - 1);
        column++
      ) {
        const x = (xOf(row, column) - boundary[k]) / spacing;
        const distance = Math.sqrt(x * x + y * y);
        const place = row * columns + column;
        depthAt[place] = Math.min(depthAt[place], distance < CLEARANCE ? 0 : Math.ceil(distance));
      }
    }
  }

  const seeds: Seeds = { coordinates: [], depths: [] };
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
        const depth = depthAt[row * columns + column];
        if (depth === 0) continue;
        seeds.coordinates.push(xOf(row, column), y);
        seeds.depths.push(depth);
      }
    }
  }
  return seeds;
}
