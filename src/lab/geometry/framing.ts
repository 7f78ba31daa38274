/** A mesh's place is `centre` + `radius` times the picture's; `reach` is half its size along each axis there. */
export interface Framing {
  centre: number[];
  radius: number;
  reach: number[];
}

export function frameOf(points: ArrayLike<number>): Framing {
  const [low, high] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  for (let k = 0; k < points.length; k++) {
    low[k % 3] = Math.min(low[k % 3], points[k]);
    high[k % 3] = Math.max(high[k % 3], points[k]);
  }
  const radius = Math.max(...high.map((value, axis) => value - low[axis])) / 2;
  // An empty sheet shows about the unit square.
  if (!(radius > 0)) return { centre: [0.5, 0.5, 0], radius: 0.6, reach: [1, 1, 0] };
  return {
    centre: high.map((value, axis) => (value + low[axis]) / 2),
    radius,
    reach: high.map((value, axis) => (value - low[axis]) / (2 * radius)),
  };
}

export function framed({ centre, radius }: Framing, points: Float32Array): Float32Array {
  const positions = new Float32Array(points.length);
  for (let k = 0; k < points.length; k++) positions[k] = (points[k] - centre[k % 3]) / radius;
  return positions;
}

/** The two opposite corners of what is framed, one after the other. */
export function framedBox({ centre, radius, reach }: Framing): number[] {
  return [-1, 1].flatMap((side) => centre.map((x, axis) => x + side * radius * reach[axis]));
}
