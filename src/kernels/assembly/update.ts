// The dense update C -= L W' on a lower triangle, where a large factorisation spends its time.
import { at, get, plusProduct } from './access';
import { axpy } from './vector';

/** Copies rows into strips of four, column after column, so that a tile reads memory in order. */
function pack(source: usize, stride: i32, rows: i32, depth: i32, target: usize): void {
  for (let top = 0; top < rows; top += 4) {
    // The last strip may reach into the spare rows. What comes of them stays there.
    for (let q = 0; q < depth; q++, target += 32) {
      const strip = at(source, q * stride + top);
      v128.store(target, v128.load(strip));
      v128.store(target, v128.load(strip, 16), 16);
    }
  }
}

function subtractFour(column: usize, upper: v128, lower: v128): void {
  v128.store(column, f64x2.sub(v128.load(column), upper));
  v128.store(column, f64x2.sub(v128.load(column, 16), lower), 16);
}

/** One 4 x 4 tile, summed in eight registers. */
function updateTile(c: usize, stride: i32, l: usize, w: usize, depth: i32): void {
  let upper0 = f64x2.splat(0),
    upper1 = upper0,
    upper2 = upper0,
    upper3 = upper0;
  let lower0 = upper0,
    lower1 = upper0,
    lower2 = upper0,
    lower3 = upper0;
  for (const end = at(l, 4 * depth); l < end; l += 32, w += 32) {
    const upper = v128.load(l),
      lower = v128.load(l, 16);
    let factor = v128.load64_splat(w);
    upper0 = plusProduct(upper0, upper, factor);
    lower0 = plusProduct(lower0, lower, factor);
    factor = v128.load64_splat(w, 8);
    upper1 = plusProduct(upper1, upper, factor);
    lower1 = plusProduct(lower1, lower, factor);
    factor = v128.load64_splat(w, 16);
    upper2 = plusProduct(upper2, upper, factor);
    lower2 = plusProduct(lower2, lower, factor);
    factor = v128.load64_splat(w, 24);
    upper3 = plusProduct(upper3, upper, factor);
    lower3 = plusProduct(lower3, lower, factor);
  }
  subtractFour(c, upper0, lower0);
  subtractFour(at(c, stride), upper1, lower1);
  subtractFour(at(c, 2 * stride), upper2, lower2);
  subtractFour(at(c, 3 * stride), upper3, lower3);
}

/** C is size x size, with three spare rows and columns for tiles that overhang it. */
export function updateLowerTriangle(
  c: usize,
  l: usize,
  w: usize,
  stride: i32,
  size: i32,
  depth: i32,
  scratch: usize,
): void {
  if (depth < 3 || size < 8) {
    for (let j = 0; j < size; j++) {
      for (let q = 0; q < depth; q++) {
        axpy(0, size - j, -get(w, q * stride + j), at(l, q * stride + j), at(c, j * stride + j));
      }
    }
    return;
  }
  const packedL = scratch;
  const packedW = at(scratch, stride * depth);
  pack(l, stride, size, depth, packedL);
  pack(w, stride, size, depth, packedW);
  for (let j = 0; j < size; j += 4) {
    for (let i = j; i < size; i += 4) {
      const tile = at(c, j * stride + i);
      updateTile(tile, stride, at(packedL, i * depth), at(packedW, j * depth), depth);
    }
  }
}
