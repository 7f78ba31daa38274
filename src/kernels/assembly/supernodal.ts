// Multifrontal L D L'. Supernodes come in postorder. A supernode is six integers: its pivot count, the start of its
// rows, the start of its panel, its first child and its next sibling (or -1), and where its update lies. One more record
// closes the list.
//
// The work is cut into parts, each a stretch of supernodes. Those that are whole subtrees are independent, and threads
// may share them. A part is six integers: its first supernode and its end, and the addresses of its front, its scratch,
// its local vector, and its sums for the rows above it. A part without such sums adds to those rows themselves.

import { add, at, atInt, clear, copy, get, getInt, set, set2, setInt } from './access';
import { factorFront } from './front';
import { packPanel, panelBackward, panelDiagonal, panelForward } from './panel';

const RECORD = 6;
const PART = 6;

function pivotCount(supernodes: usize, s: i32): i32 {
  return getInt(supernodes, RECORD * s);
}

function rowCount(supernodes: usize, s: i32): i32 {
  return getInt(supernodes, RECORD * (s + 1) + 1) - getInt(supernodes, RECORD * s + 1);
}

function rowsOf(supernodes: usize, s: i32, rows: usize): usize {
  return atInt(rows, getInt(supernodes, RECORD * s + 1));
}

function panelOf(supernodes: usize, s: i32, values: usize): usize {
  return at(values, getInt(supernodes, RECORD * s + 2));
}

function updateOf(supernodes: usize, s: i32, updates: usize): usize {
  return at(updates, getInt(supernodes, RECORD * s + 5));
}

/** A supernode's pivots are its first rows, and they are consecutive. */
function widthsOf(ownRows: usize, widths: usize): usize {
  return widths ? atInt(widths, getInt(ownRows, 0)) : 0;
}

/** Adds a child's packed triangle to the front. The child's rows are among the front's, and both are sorted. */
function extendAdd(
  front: usize,
  stride: i32,
  frontRows: usize,
  update: usize,
  size: i32,
  rows: usize,
  local: usize,
): void {
  for (let i = 0, place = 0; i < size; place++) {
    setInt(local, i, place);
    i += <i32>(getInt(frontRows, place) == getInt(rows, i));
  }
  for (let j = 0; j < size; j++) {
    const column = at(front, getInt(local, j) * stride);
    for (let i = j; i < size; i++) add(column, getInt(local, i), get(update, i - j));
    update = at(update, size - j);
  }
}

/** Overwrites the matrix entries in `values` by the factor. A part that meets a bad pivot writes its row, plus 1, to `failures`. */
export function supernodalFactor(
  from: i32,
  to: i32,
  parts: usize,
  supernodes: usize,
  rows: usize,
  values: usize,
  widths: usize,
  inverses: usize,
  updates: usize,
  failures: usize,
  signed: bool,
): void {
  for (let k = from; k < to; k++) {
    const part = atInt(parts, PART * k);
    const front = <usize>getInt(part, 2);
    const scratch = <usize>getInt(part, 3);
    for (let s = getInt(part, 0); s < getInt(part, 1); s++) {
      const pivots = pivotCount(supernodes, s);
      const size = rowCount(supernodes, s);
      const ownRows = rowsOf(supernodes, s, rows);
      const panel = panelOf(supernodes, s, values);
      const stride = size + 3;

      for (let j = 0; j < size; j++) {
        if (j < pivots) copy(at(front, j * stride), at(panel, j * size), size);
        else clear(at(front, j * stride + j), size - j);
        clear(at(front, j * stride + size), 3);
      }
      let child = getInt(supernodes, RECORD * s + 3);
      for (; child >= 0; child = getInt(supernodes, RECORD * child + 4)) {
        const done = pivotCount(supernodes, child);
        const left = rowCount(supernodes, child) - done;
        const leftRows = atInt(rowsOf(supernodes, child, rows), done);
        extendAdd(
          front,
          stride,
          ownRows,
          updateOf(supernodes, child, updates),
          left,
          leftRows,
          scratch,
        );
      }

      const failed = factorFront(
        front,
        stride,
        size,
        pivots,
        widthsOf(ownRows, widths),
        scratch,
        signed,
      );
      if (failed >= 0) {
        setInt(failures, k, getInt(ownRows, failed) + 1);
        break;
      }

      packPanel(
        front,
        stride,
        size,
        pivots,
        widthsOf(ownRows, widths),
        panel,
        at(inverses, 2 * getInt(ownRows, 0)),
      );
      let update = updateOf(supernodes, s, updates);
      for (let j = pivots; j < size; j++) {
        copy(update, at(front, j * stride + j), size - j);
        update = at(update, size - j);
      }
    }
  }
}

/** x = inv(L D) x, in the factor's own order. `slots` gives the place in a part's sums of each row above a subtree. */
export function supernodalForward(
  from: i32,
  to: i32,
  parts: usize,
  supernodes: usize,
  rows: usize,
  values: usize,
  widths: usize,
  inverses: usize,
  x: usize,
  slots: usize,
): void {
  for (let k = from; k < to; k++) {
    const part = atInt(parts, PART * k);
    const end = getInt(part, 1);
    const local = <usize>getInt(part, 4);
    const sums = <usize>getInt(part, 5);
    const above = sums ? getInt(rowsOf(supernodes, end, rows), 0) : i32.MAX_VALUE;
    for (let s = getInt(part, 0); s < end; s++) {
      const pivots = pivotCount(supernodes, s);
      const size = rowCount(supernodes, s);
      const ownRows = rowsOf(supernodes, s, rows);
      const first = getInt(ownRows, 0);
      for (let i = 0; i < size; i += 2) set2(local, i, f64x2.splat(0));
      for (let i = 0; i < pivots; i++) set(local, i, get(x, first + i));
      panelForward(panelOf(supernodes, s, values), size, pivots, local);
      panelDiagonal(
        at(inverses, 2 * first),
        pivots,
        widthsOf(ownRows, widths),
        local,
        at(x, first),
      );
      let i = size - 1;
      for (; getInt(ownRows, i) >= above; i--)
        add(sums, getInt(slots, getInt(ownRows, i)), get(local, i));
      for (; i >= pivots; i--) add(x, getInt(ownRows, i), get(local, i));
    }
  }
}

/** Adds the sums of the first `count` parts to their rows of x, and sets them to zero. */
export function supernodalJoin(
  count: i32,
  parts: usize,
  supernodes: usize,
  rows: usize,
  x: usize,
  slots: usize,
): void {
  for (let k = 0; k < count; k++) {
    const root = getInt(parts, PART * k + 1) - 1;
    const sums = <usize>getInt(parts, PART * k + 5);
    for (let i = pivotCount(supernodes, root); i < rowCount(supernodes, root); i++) {
      const row = getInt(rowsOf(supernodes, root, rows), i);
      add(x, row, get(sums, getInt(slots, row)));
      set(sums, getInt(slots, row), 0);
    }
  }
}

/** x = inv(L') x */
export function supernodalBackward(
  from: i32,
  to: i32,
  parts: usize,
  supernodes: usize,
  rows: usize,
  values: usize,
  x: usize,
): void {
  for (let k = to - 1; k >= from; k--) {
    const part = atInt(parts, PART * k);
    const local = <usize>getInt(part, 4);
    for (let s = getInt(part, 1) - 1; s >= getInt(part, 0); s--) {
      const pivots = pivotCount(supernodes, s);
      const size = rowCount(supernodes, s);
      const ownRows = rowsOf(supernodes, s, rows);
      for (let i = 0; i < size; i++) set(local, i, get(x, getInt(ownRows, i)));
      panelBackward(panelOf(supernodes, s, values), size, pivots, local);
      const own = at(x, getInt(ownRows, 0));
      for (let i = 0; i < pivots; i++) set(own, i, get(local, i));
    }
  }
}
