// Multifrontal L D L'. Supernodes come in postorder, so the updates that a front needs lie on top
// of a stack. A supernode is four integers: its pivot count, the start of its rows, the start of
// its panel, and its number of children. One more record closes the list.
import { add, at, clear, copy, get, getInt, set, setInt } from './access';
import { factorFront, panelBackward, panelDiagonal, panelForward } from './front';

/** Up to so many columns, a supernode is solved where it lies, without gathering its rows. */
const NARROW = 4;

function pivotCount(supernodes: usize, s: i32): i32 {
  return getInt(supernodes, 4 * s);
}

function rowCount(supernodes: usize, s: i32): i32 {
  return getInt(supernodes, 4 * s + 5) - getInt(supernodes, 4 * s + 1);
}

function rowsOf(supernodes: usize, s: i32, rows: usize): usize {
  return rows + ((<usize>getInt(supernodes, 4 * s + 1)) << 2);
}

function panelOf(supernodes: usize, s: i32, values: usize): usize {
  return at(values, getInt(supernodes, 4 * s + 2));
}

/** A supernode's pivots are its first rows, and they are consecutive. */
function widthsOf(ownRows: usize, widths: usize): usize {
  return widths ? widths + ((<usize>getInt(ownRows, 0)) << 2) : 0;
}

/** Adds a child's packed triangle to the front; `place` maps a row to its place in the front. */
function extendAdd(
  front: usize,
  stride: i32,
  update: usize,
  size: i32,
  rows: usize,
  place: usize,
  local: usize,
): void {
  for (let i = 0; i < size; i++) setInt(local, i, getInt(place, getInt(rows, i)));
  for (let j = 0; j < size; j++) {
    const column = at(front, getInt(local, j) * stride);
    for (let i = j; i < size; i++) add(column, getInt(local, i), get(update, i - j));
    update = at(update, size - j);
  }
}

/** Overwrites the matrix entries in `values` by the factor. Returns a bad pivot's row, or -1. */
export function supernodalFactor(
  supernodes: usize,
  count: i32,
  rows: usize,
  values: usize,
  widths: usize,
  front: usize,
  scratch: usize,
  stack: usize,
  waiting: usize,
  place: usize,
): i32 {
  let waitingCount = 0;
  for (let s = 0; s < count; s++) {
    const pivots = pivotCount(supernodes, s),
      size = rowCount(supernodes, s);
    const ownRows = rowsOf(supernodes, s, rows),
      panel = panelOf(supernodes, s, values);
    const stride = size + 3;
    for (let j = 0; j < size; j++) {
      setInt(place, getInt(ownRows, j), j);
      if (j < pivots) copy(at(front, j * stride), at(panel, j * size), size);
      else clear(at(front, j * stride + j), size - j);
    }
    for (let children = getInt(supernodes, 4 * s + 3); children > 0; children--) {
      const child = getInt(waiting, --waitingCount);
      const done = pivotCount(supernodes, child);
      const left = rowCount(supernodes, child) - done;
      const leftRows = rowsOf(supernodes, child, rows) + ((<usize>done) << 2);
      stack = at(stack, -((left * (left + 1)) / 2));
      extendAdd(front, stride, stack, left, leftRows, place, scratch);
    }
    const failed = factorFront(front, stride, size, pivots, widthsOf(ownRows, widths), scratch);
    if (failed >= 0) return getInt(ownRows, failed);

    for (let j = 0; j < pivots; j++) copy(at(panel, j * size), at(front, j * stride), size);
    for (let j = pivots; j < size; j++) {
      copy(stack, at(front, j * stride + j), size - j);
      stack = at(stack, size - j);
    }
    if (size > pivots) setInt(waiting, waitingCount++, s);
  }
  return -1;
}

/** x = inv(L D L') x, in the factor's own order. */
export function supernodalSolve(
  supernodes: usize,
  count: i32,
  rows: usize,
  values: usize,
  widths: usize,
  x: usize,
  local: usize,
): void {
  for (let s = 0; s < count; s++) {
    const pivots = pivotCount(supernodes, s),
      size = rowCount(supernodes, s);
    const ownRows = rowsOf(supernodes, s, rows),
      panel = panelOf(supernodes, s, values);
    if (pivots <= NARROW && !widths) {
      for (let j = 0; j < pivots; j++) {
        const column = at(panel, j * size);
        const value = get(x, getInt(ownRows, j));
        for (let i = j + 1; i < size; i++) add(x, getInt(ownRows, i), -value * get(column, i));
        set(x, getInt(ownRows, j), value * get(column, j));
      }
      continue;
    }
    for (let i = 0; i < size; i++) set(local, i, get(x, getInt(ownRows, i)));
    panelForward(panel, size, size, pivots, local);
    panelDiagonal(panel, size, pivots, widthsOf(ownRows, widths), local);
    for (let i = 0; i < size; i++) set(x, getInt(ownRows, i), get(local, i));
  }
  for (let s = count - 1; s >= 0; s--) {
    const pivots = pivotCount(supernodes, s),
      size = rowCount(supernodes, s);
    const ownRows = rowsOf(supernodes, s, rows);
    if (pivots <= NARROW && !widths) {
      for (let j = pivots - 1; j >= 0; j--) {
        const column = at(panelOf(supernodes, s, values), j * size);
        let sum: f64 = 0;
        for (let i = j + 1; i < size; i++) sum += get(column, i) * get(x, getInt(ownRows, i));
        add(x, getInt(ownRows, j), -sum);
      }
      continue;
    }
    for (let i = 0; i < size; i++) set(local, i, get(x, getInt(ownRows, i)));
    panelBackward(panelOf(supernodes, s, values), size, size, pivots, local);
    for (let i = 0; i < pivots; i++) set(x, getInt(ownRows, i), get(local, i));
  }
}
