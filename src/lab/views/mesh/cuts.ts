// Level sets of piecewise linear fields: surfaces in tetrahedra, and lines on triangles.

/** Triangles with a value and a bound's side at each point. */
export interface Patch {
  positions: Float32Array;
  values: Float64Array;
  sides: Float64Array;
  triangles: Int32Array;
}

/** Where each of the `fields` is zero, with the patch's values carried there. Its triangles are not used. */
export function cutSolid(
  { positions, values, sides }: Patch,
  tetrahedra: Int32Array,
  fields: Float64Array[],
): Patch {
  const [points, cutValues, cutSides, triangles]: number[][] = [[], [], [], []];
  for (const field of fields) {
    const known = new Map<number, number>();
    const between = (a: number, b: number): number => {
      const key = a * field.length + b;
      if (!known.has(key)) {
        const t = field[a] / (field[a] - field[b]);
        for (let c = 0; c < 3; c++)
          points.push(positions[3 * a + c] + t * (positions[3 * b + c] - positions[3 * a + c]));
        cutSides.push(sides[a] + t * (sides[b] - sides[a]));
        known.set(key, cutValues.push(values[a] + t * (values[b] - values[a])) - 1);
      }
      return known.get(key)!;
    };
    for (let first = 0; first < tetrahedra.length; first += 4) {
      let count = 0;
      for (let k = first; k < first + 4; k++)
        count += field[tetrahedra[k]] > 0 ? 1 : field[tetrahedra[k]] <= 0 ? 0 : NaN;
      if (!(count > 0 && count < 4)) continue;
      const corners = [...tetrahedra.subarray(first, first + 4)];
      const [above, below] = [
        corners.filter((v) => field[v] > 0),
        corners.filter((v) => field[v] <= 0),
      ];
      const [p, q, r, s] = above.flatMap((a) => below.map((b) => between(a, b)));
      triangles.push(p, q, r);
      if (count === 2) triangles.push(q, s, r);
    }
  }
  return {
    positions: Float32Array.from(points),
    values: Float64Array.from(cutValues),
    sides: Float64Array.from(cutSides),
    triangles: Int32Array.from(triangles),
  };
}

/** The ends of the segments on which `field` takes one of the levels. */
export function contourLines(
  { positions, triangles }: Patch,
  field: Float64Array,
  levels: number[],
): Float32Array {
  const ends: number[] = [];
  for (let first = 0; first < triangles.length; first += 3) {
    const low = Math.min(
      field[triangles[first]],
      field[triangles[first + 1]],
      field[triangles[first + 2]],
    );
    const high = Math.max(
      field[triangles[first]],
      field[triangles[first + 1]],
      field[triangles[first + 2]],
    );
    for (let l = 0; l < levels.length; l++) {
      const level = levels[l];
      if (!(low <= level && level < high)) continue;
      for (let k = 0; k < 3; k++) {
        const a = triangles[first + k];
        const b = triangles[first + ((k + 1) % 3)];
        if (field[a] > level === field[b] > level) continue;
        const t = (level - field[a]) / (field[b] - field[a]);
        for (let c = 0; c < 3; c++)
          ends.push(positions[3 * a + c] + t * (positions[3 * b + c] - positions[3 * a + c]));
      }
    }
  }
  return new Float32Array(ends);
}

/** The positions of listed points, one after another. */
export function positionsOf(positions: ArrayLike<number>, points: ArrayLike<number>): Float32Array {
  const listed = new Float32Array(3 * points.length);
  for (let k = 0; k < listed.length; k++)
    listed[k] = positions[3 * points[Math.floor(k / 3)] + (k % 3)];
  return listed;
}
