// Dense L D L' without pivoting, on a column-major lower triangle. `widths` gives the size, 1 or 2,
// of the block of D that starts at each column, or is null if all are 1. The inverse of D is kept on
// the diagonal and, for a 2 x 2 block, just above it.
import { at, copy, get, get2, plusProduct, set, set2 } from './access';
import { widthAt } from './panel';
import { updateLowerTriangle } from './update';
import { axpy } from './vector';

const PANEL_WIDTH = 48;

function invertSinglePivot(column: usize, rows: i32, signed: bool): bool {
  const pivot = get(column, 0);
  const inverse = 1 / pivot;
  set(column, 0, inverse);
  for (let i = 1; i < rows; i++) set(column, i, get(column, i) * inverse);
  return (signed ? abs(pivot) : pivot) > 0 && isFinite(pivot);
}

function invertDoublePivot(left: usize, right: usize, rows: i32): bool {
  const determinant = get(left, 0) * get(right, 1) - get(left, 1) * get(left, 1);
  const a = get(right, 1) / determinant;
  const b = -get(left, 1) / determinant;
  const c = get(left, 0) / determinant;
  set(left, 0, a);
  set(left, 1, 0);
  set(right, 0, b);
  set(right, 1, c);
  for (let i = 2; i < rows; i++) {
    const x = get(left, i),
      y = get(right, i);
    set(left, i, x * a + y * b);
    set(right, i, x * b + y * c);
  }
  return determinant != 0 && isFinite(determinant);
}

/** target -= so many columns, each times the entry of `factors` that lies as far in. */
function subtractColumns(
  target: usize,
  columns: usize,
  factors: usize,
  stride: i32,
  rows: i32,
  count: i32,
): void {
  for (; count >= 4; count -= 4) {
    const b = at(columns, stride);
    const c = at(b, stride);
    const d = at(c, stride);
    const va = v128.load64_splat(factors);
    const vb = v128.load64_splat(at(factors, stride));
    const vc = v128.load64_splat(at(factors, 2 * stride));
    const vd = v128.load64_splat(at(factors, 3 * stride));
    // The last pair may reach into a spare row.
    for (let i = 0; i < rows; i += 2) {
      const left = plusProduct(f64x2.mul(va, get2(columns, i)), vb, get2(b, i));
      const right = plusProduct(f64x2.mul(vc, get2(c, i)), vd, get2(d, i));
      set2(target, i, f64x2.sub(get2(target, i), f64x2.add(left, right)));
    }
    columns = at(d, stride);
    factors = at(factors, 4 * stride);
  }
  for (let q = 0; q < count; q++)
    axpy(0, rows, -get(factors, q * stride), at(columns, q * stride), target);
}

/**
 * Eliminates the first `pivots` of `size` columns. The front needs three spare rows and columns,
 * and scratch 3 PANEL_WIDTH stride entries. A single pivot must be positive, unless it may be `signed`. Returns the first column with a bad pivot, or -1.
 */
export function factorFront(
  front: usize,
  stride: i32,
  size: i32,
  pivots: i32,
  widths: usize,
  scratch: usize,
  signed: bool,
): i32 {
  const unscaled = scratch; // the panel's columns of L D
  for (let first = 0, end = 0; first < pivots; first = end) {
    for (; end < pivots && end + 1 < first + PANEL_WIDTH; end += widthAt(widths, end)) {
      const j = end;
      const block = widthAt(widths, j);
      for (let c = j; c < j + block; c++) {
        const column = at(front, c * stride + c);
        subtractColumns(
          column,
          at(front, first * stride + c),
          at(unscaled, c),
          stride,
          size - c,
          j - first,
        );
        copy(at(unscaled, (c - first) * stride + c), column, size - c);
      }
      const pivot = at(front, j * stride + j);
      const sound =
        block == 1
          ? invertSinglePivot(pivot, size - j, signed)
          : invertDoublePivot(pivot, at(pivot, stride), size - j);
      if (!sound) return j;
    }
    const rest = at(front, end * stride + end);
    const l = at(front, first * stride + end);
    const packing = at(scratch, PANEL_WIDTH * stride);
    updateLowerTriangle(rest, l, at(unscaled, end), stride, size - end, end - first, packing);
  }
  return -1;
}
