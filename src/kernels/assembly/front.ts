// Dense L D L' without pivoting, on a column-major lower triangle. `widths` gives the size, 1 or 2,
// of the block of D that starts at each column, or is null if all are 1. The inverse of D is kept on
// the diagonal and, for a 2 x 2 block, just above it.
import { add, at, copy, get, getInt, set } from './access';
import { updateLowerTriangle } from './update';
import { axpy, dot } from './vector';

const PANEL_WIDTH = 48;

function widthAt(widths: usize, column: i32): i32 {
  return widths ? getInt(widths, column) : 1;
}

function invertSinglePivot(column: usize, rows: i32): bool {
  const pivot = get(column, 0);
  const inverse = 1 / pivot;
  set(column, 0, inverse);
  for (let i = 1; i < rows; i++) set(column, i, get(column, i) * inverse);
  return pivot > 0 && isFinite(pivot);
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

/**
 * Eliminates the first `pivots` of `size` columns. The front needs three spare rows and columns,
 * and scratch 3 PANEL_WIDTH stride entries. Returns the first column with a bad pivot, or -1.
 */
export function factorFront(
  front: usize,
  stride: i32,
  size: i32,
  pivots: i32,
  widths: usize,
  scratch: usize,
): i32 {
  const unscaled = scratch; // the panel's columns of L D
  for (let first = 0, end = 0; first < pivots; first = end) {
    for (; end < pivots && end + 1 < first + PANEL_WIDTH; end += widthAt(widths, end)) {
      const j = end;
      const block = widthAt(widths, j);
      for (let c = j; c < j + block; c++) {
        const column = at(front, c * stride + c);
        for (let q = first; q < j; q++) {
          const factor = get(unscaled, (q - first) * stride + c);
          axpy(0, size - c, -factor, at(front, q * stride + c), column);
        }
        copy(at(unscaled, (c - first) * stride + c), column, size - c);
      }
      const pivot = at(front, j * stride + j);
      const sound =
        block == 1
          ? invertSinglePivot(pivot, size - j)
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

/** x = inv(L) x */
export function panelForward(panel: usize, stride: i32, size: i32, pivots: i32, x: usize): void {
  for (let j = 0; j < pivots; j++) {
    axpy(0, size - j - 1, -get(x, j), at(panel, j * stride + j + 1), at(x, j + 1));
  }
}

/** x = inv(D) x */
export function panelDiagonal(
  panel: usize,
  stride: i32,
  pivots: i32,
  widths: usize,
  x: usize,
): void {
  for (let j = 0; j < pivots; j += widthAt(widths, j)) {
    const pivot = at(panel, j * stride + j);
    const first = get(x, j);
    set(x, j, get(pivot, 0) * first);
    if (widthAt(widths, j) == 1) continue;
    const second = get(x, j + 1);
    add(x, j, get(pivot, stride) * second);
    set(x, j + 1, get(pivot, stride) * first + get(pivot, stride + 1) * second);
  }
}

/** x = inv(L') x */
export function panelBackward(panel: usize, stride: i32, size: i32, pivots: i32, x: usize): void {
  for (let j = pivots - 1; j >= 0; j--) {
    add(x, j, -dot(0, size - j - 1, at(panel, j * stride + j + 1), at(x, j + 1)));
  }
}
