// The matrices of linear triangles and tetrahedra, in closed form: their gradients are constant.

import { add, at, atInt, get, getInt, set } from './access';

/** Where a column stands in the row that starts at `first`. It must be there. */
function placeOf(index: usize, first: i32, column: i32): i32 {
  const wanted = i32x4.splat(column);
  let found = 0;
  for (first -= 8; !found;) {
    first += 8;
    const low = i32x4.bitmask(i32x4.eq(v128.load(atInt(index, first)), wanted));
    found = low | (i32x4.bitmask(i32x4.eq(v128.load(atInt(index, first), 16), wanted)) << 4);
  }
  return first + ctz(found);
}

/** Writes the gradient of each corner's function, as three values, and returns the cell's measure. */
function mapCell(corners: i32, nodes: usize, points: usize, gradients: usize): f64 {
  const origin = at(points, 3 * getInt(nodes, 0));
  const a = at(points, 3 * getInt(nodes, 1));
  const b = at(points, 3 * getInt(nodes, 2));
  const ax = get(a, 0) - get(origin, 0);
  const ay = get(a, 1) - get(origin, 1);
  const az = get(a, 2) - get(origin, 2);
  const bx = get(b, 0) - get(origin, 0);
  const by = get(b, 1) - get(origin, 1);
  const bz = get(b, 2) - get(origin, 2);
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  // A triangle takes its normal as third side, and its determinant is then twice its area, squared.
  let cx = nx;
  let cy = ny;
  let cz = nz;
  if (corners == 4) {
    const c = at(points, 3 * getInt(nodes, 3));
    cx = get(c, 0) - get(origin, 0);
    cy = get(c, 1) - get(origin, 1);
    cz = get(c, 2) - get(origin, 2);
  }
  const determinant = nx * cx + ny * cy + nz * cz;
  const scale = 1 / determinant;
  set(gradients, 3, scale * (by * cz - bz * cy));
  set(gradients, 4, scale * (bz * cx - bx * cz));
  set(gradients, 5, scale * (bx * cy - by * cx));
  set(gradients, 6, scale * (cy * az - cz * ay));
  set(gradients, 7, scale * (cz * ax - cx * az));
  set(gradients, 8, scale * (cx * ay - cy * ax));
  const third = corners == 4 ? scale : 0;
  set(gradients, 9, third * nx);
  set(gradients, 10, third * ny);
  set(gradients, 11, third * nz);
  for (let c = 0; c < 3; c++)
    set(gradients, c, -get(gradients, 3 + c) - get(gradients, 6 + c) - get(gradients, 9 + c));
  return corners == 4 ? abs(determinant) / 6 : sqrt(determinant) / 2;
}

/**
 * Adds the cells' matrices to `stiffness` and to `mass`, either of which may be null. A `lumped` mass is a diagonal.
 * A cell's coefficients are three values in a row: the diffusion, or Lamé's mu; Lamé's lambda; and the reaction. The
 * next cell's follow after `step` values. With two `components` the form is that of plane strain.
 */
export function assembleSimplices(
  count: i32,
  corners: i32,
  nodes: usize,
  points: usize,
  components: i32,
  coefficients: usize,
  step: i32,
  start: usize,
  index: usize,
  stiffness: usize,
  mass: usize,
  lumped: bool,
  gradients: usize,
): void {
  for (let cell = 0; cell < count; cell++, nodes = atInt(nodes, corners)) {
    const measure = mapCell(corners, nodes, points, gradients);
    const mu = measure * get(coefficients, step * cell);
    const lambda = measure * get(coefficients, step * cell + 1);
    const reaction = get(coefficients, step * cell + 2);
    const shared = lumped ? 0 : measure / (corners * (corners + 1));
    const own = lumped ? measure / corners : 2 * shared;
    for (let i = 0; i < corners; i++) {
      const row = components * getInt(nodes, i);
      for (let c = 0; lumped && mass && c < components; c++) add(mass, row + c, own);
      if (lumped && !stiffness) continue;
      const first = getInt(start, row);
      const length = getInt(start, row + 1) - first;
      const ix = get(gradients, 3 * i);
      const iy = get(gradients, 3 * i + 1);
      const iz = get(gradients, 3 * i + 2);
      for (let j = 0; j < corners; j++) {
        const place = placeOf(index, first, components * getInt(nodes, j));
        const jx = get(gradients, 3 * j);
        const jy = get(gradients, 3 * j + 1);
        const ofMass = select<f64>(own, shared, i == j);
        if (mass && !lumped) {
          add(mass, place, ofMass);
          if (components == 2) add(mass, place + length + 1, ofMass);
        }
        if (!stiffness) continue;
        const scalar =
          mu * (ix * jx + iy * jy + iz * get(gradients, 3 * j + 2)) + reaction * ofMass;
        if (components == 1) add(stiffness, place, scalar);
        else {
          add(stiffness, place, scalar + (lambda + mu) * (ix * jx));
          add(stiffness, place + 1, lambda * (ix * jy) + mu * (iy * jx));
          add(stiffness, place + length, lambda * (iy * jx) + mu * (ix * jy));
          add(stiffness, place + length + 1, scalar + (lambda + mu) * (iy * jy));
        }
      }
    }
  }
}
