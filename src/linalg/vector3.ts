export type Vector = number[];

export function cross(a: Vector, b: Vector): Vector {
  return [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The step from one place to another. */
export function between(from: Vector, to: Vector): Vector {
  return to.map((value, axis) => value - from[axis]);
}
