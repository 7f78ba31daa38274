// Evenly spaced streamlines, in the manner of Jobard and Lefer (1997), traced through a raster of the velocity.
import { extremes } from '../colours.ts';

/** Cells along the longer side. */
const RASTER = 360;
/** In cells: a line ends about this near to another, and starts twice as far from all. */
const GAP = 5;
/** In cells. */
const [STEP, BARB] = [1, 5];
/** A shorter line is not drawn, and a line has an arrowhead every so many steps. */
const [FEWEST_STEPS, STEPS_AN_ARROW] = [14, 150];
/** Below this share of the greatest speed, the fluid is at rest. */
const REST = 1e-3;

type Pair = [number, number];

/** The velocity at the cells' corners, NaN outside the domain. */
interface Raster {
  width: number;
  height: number;
  values: Float32Array;
}

/** `points` has x and y in cells. */
function rasterise(
  points: Float64Array,
  triangles: Int32Array,
  velocity: Float64Array,
  [width, height]: Pair,
): Raster {
  const values = new Float32Array(2 * width * height).fill(NaN);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [2 * triangles[first], 2 * triangles[first + 1], 2 * triangles[first + 2]];
    const [x, y] = [points[a], points[a + 1]];
    const [bx, by, cx, cy] = [points[b] - x, points[b + 1] - y, points[c] - x, points[c + 1] - y];
    const area = bx * cy - by * cx;
    for (let j = Math.ceil(y + Math.min(0, by, cy)); j <= y + Math.max(0, by, cy); j++)
      for (let i = Math.ceil(x + Math.min(0, bx, cx)); i <= x + Math.max(0, bx, cx); i++) {
        const s = ((i - x) * cy - (j - y) * cx) / area;
        const t = ((j - y) * bx - (i - x) * by) / area;
        if (Math.min(s, t, 1 - s - t) < -1e-9) continue;
        for (let k = 0; k < 2; k++)
          values[2 * (j * width + i) + k] =
            (1 - s - t) * velocity[a + k] + s * velocity[b + k] + t * velocity[c + k];
      }
  }
  return { width, height, values };
}

function velocityAt({ width, height, values }: Raster, [x, y]: Pair): Pair {
  const [i, j] = [Math.floor(x), Math.floor(y)];
  if (!(i >= 0 && j >= 0 && i < width - 1 && j < height - 1)) return [NaN, NaN];
  const along = (at: number): number => values[at] + (x - i) * (values[at + 2] - values[at]);
  const across = (at: number): number => along(at) + (y - j) * (along(at + 2 * width) - along(at));
  return [across(2 * (j * width + i)), across(2 * (j * width + i) + 1)];
}

/** Lines in cells, each running with the flow. The fastest places are seeded first. */
function trace(raster: Raster): Pair[][] {
  const [columns, rows] = [raster.width, raster.height].map((cells) => Math.ceil(cells / GAP) + 2);
  const patchOf = ([x, y]: Pair): number =>
    (Math.floor(y / GAP) + 1) * columns + Math.floor(x / GAP) + 1;
  const isTaken = new Uint8Array(columns * rows);
  const speedAt = (point: Pair): number => Math.hypot(...velocityAt(raster, point));
  const seeds = Array.from(isTaken, (_, k): Pair => [
    GAP * ((k % columns) - 0.5),
    GAP * (Math.floor(k / columns) - 0.5),
  ])
    .map((point) => ({ point, speed: speedAt(point) }))
    .filter(({ speed }) => speed > 0)
    .sort((a, b) => b.speed - a.speed);
  const slowest = REST * (seeds[0]?.speed ?? 0);

  const moved = (from: Pair, by: number, like: Pair): Pair => {
    const [u, v] = velocityAt(raster, like);
    const speed = Math.hypot(u, v);
    return speed > slowest ? [from[0] + (by * u) / speed, from[1] + (by * v) / speed] : [NaN, NaN];
  };
  /** By the midpoint rule, until the line leaves, rests, meets another or closes. */
  const follow = (seed: Pair, step: number): { points: Pair[]; isClosed?: boolean } => {
    const points = [seed];
    const firstVisits = new Map<number, number>();
    for (let at = seed; ; points.push(at)) {
      at = moved(at, step, moved(at, step / 2, at));
      if (points.length > FEWEST_STEPS && Math.hypot(at[0] - seed[0], at[1] - seed[1]) < 1.5 * STEP)
        return { points: [...points, seed], isClosed: true };
      const patch = patchOf(at);
      if (!firstVisits.has(patch)) firstVisits.set(patch, points.length);
      const [first, isHome] = [firstVisits.get(patch)!, patch === patchOf(seed)];
      const isSpiral = points.length - first > 4 * GAP && (!isHome || points.length > 8 * RASTER);
      if (!(speedAt(at) > 0) || isTaken[patch] || isSpiral) return { points };
    }
  };

  const around = [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((i) => j * columns + i));
  return seeds.flatMap(({ point }) => {
    if (around.some((offset) => isTaken[patchOf(point) + offset])) return [];
    const { points, isClosed } = follow(point, STEP);
    const line = isClosed ? points : [...follow(point, -STEP).points.slice(1).reverse(), ...points];
    if (line.length < FEWEST_STEPS) return [];
    for (const at of line) isTaken[patchOf(at)] = 1;
    return [line];
  });
}

function withArrowheads(line: Pair[]): Pair[] {
  const heads = Math.ceil(line.length / STEPS_AN_ARROW);
  const barbs = Array.from({ length: heads }, (_, k) =>
    Math.floor(((k + 0.5) * line.length) / heads),
  ).flatMap((k) => {
    const [x, y] = line[k];
    const [dx, dy] = [0, 1].map((axis) => (BARB * (line[k - 1][axis] - line[k][axis])) / STEP);
    return [-0.45, 0.45].flatMap((side): Pair[] => [
      line[k],
      [x + dx - side * dy, y + dy + side * dx],
    ]);
  });
  return [...line.slice(1).flatMap((point, k) => [line[k], point]), ...barbs];
}

/** The ends of the segments, in the plane of the `positions`. */
export function streamlines(
  positions: Float32Array,
  triangles: Int32Array,
  velocity: Float64Array,
): Float32Array {
  const plane = velocity.map((_, k) => positions[k + (k >> 1)]);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    extremes(plane.filter((_, k) => k % 2 === axis)),
  );
  const cell = Math.max(right - left, top - bottom) / RASTER;
  const inCells = plane.map((value, k) => (value - (k % 2 ? bottom : left)) / cell);
  const size = [right - left, top - bottom].map((length) => Math.ceil(length / cell) + 1) as Pair;
  const ends = trace(rasterise(inCells, triangles, velocity, size)).flatMap(withArrowheads);
  return Float32Array.from(ends.flatMap(([x, y]) => [left + cell * x, bottom + cell * y, 0]));
}
