// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996). An entry of A is `width` values, of which the first counts.

import { add, get, getInt, set, setInt } from './access';

/** A coupling is strong if it is at least this share of the strongest in its row. */
const STRENGTH = 0.25;

/** An entry of row i is a strong coupling if it is at most this. A diagonal entry never is. */
function strongFrom(i: i32, start: usize, values: usize, width: i32): f64 {
  let lowest: f64 = 0;
  for (let k = getInt(start, i); k < getInt(start, i + 1); k++) {
    const value = get(values, width * k);
    lowest = select<f64>(value, lowest, value < lowest);
  }
  return lowest < 0 ? STRENGTH * lowest : -Infinity;
}

/**
 * Writes each row's aggregate to `groups`, or -1 for a row without strong couplings, which smoothing alone solves.
 * `rooted` is scratch of the same size. Returns the number of aggregates.
 */
export function aggregate(
  rows: i32,
  start: usize,
  index: usize,
  values: usize,
  width: i32,
  rooted: usize,
  groups: usize,
): i32 {
  let count = 0;
  for (let i = 0; i < rows; i++) setInt(rooted, i, -1);
  for (let i = 0; i < rows; i++) {
    if (getInt(rooted, i) >= 0) continue;
    const limit = strongFrom(i, start, values, width);
    const end = getInt(start, i + 1);
    let untouched = isFinite(limit);
    for (let k = getInt(start, i); k < end && untouched; k++)
      untouched = get(values, width * k) > limit || getInt(rooted, getInt(index, k)) < 0;
    if (!untouched) continue;
    for (let k = getInt(start, i); k < end; k++)
      if (get(values, width * k) <= limit) setInt(rooted, getInt(index, k), count);
    setInt(rooted, i, count++);
  }
  for (let i = 0; i < rows; i++) {
    let group = getInt(rooted, i);
    const limit = group < 0 ? strongFrom(i, start, values, width) : 0;
    for (let k = getInt(start, i); group < 0 && k < getInt(start, i + 1); k++)
      if (get(values, width * k) <= limit) group = getInt(rooted, getInt(index, k));
    setInt(groups, i, group);
  }
  return count;
}

/**
 * P = (I - omega inv(D) A) T, where T is 1 on each aggregate. `places` has a zero for each aggregate.
 * Returns P's number of entries, which is at most A's.
 */
export function smoothAggregates(
  rows: i32,
  start: usize,
  index: usize,
  values: usize,
  width: i32,
  groups: usize,
  omega: f64,
  places: usize,
  outStart: usize,
  outIndex: usize,
  outValues: usize,
): i32 {
  let filled = 0;
  setInt(outStart, 0, 0);
  for (let i = 0; i < rows; i++) {
    const first = filled;
    const end = getInt(start, i + 1);
    let diagonal: f64 = 0;
    for (let k = getInt(start, i); k < end; k++)
      diagonal = select<f64>(get(values, width * k), diagonal, getInt(index, k) == i);
    const scale = omega / diagonal;
    for (let k = getInt(start, i); k < end && diagonal != 0; k++) {
      const group = getInt(groups, getInt(index, k));
      const value = get(values, width * k);
      if (group < 0 || value == 0) continue;
      // A place counts from 1, so that zero is none.
      const isNew = getInt(places, group) <= first;
      set(outValues, filled, 0);
      setInt(outIndex, filled, group);
      filled += <i32>isNew;
      const place = select<i32>(filled, getInt(places, group), isNew);
      setInt(places, group, place);
      add(outValues, place - 1, <f64>(getInt(index, k) == i) - scale * value);
    }
    setInt(outStart, i + 1, filled);
  }
  return filled;
}

/** The transpose of a real matrix. `outStart` is zero, and has two integers more than there are columns. */
export function transposeRows(
  rows: i32,
  columns: i32,
  start: usize,
  index: usize,
  values: usize,
  outStart: usize,
  outIndex: usize,
  outValues: usize,
): void {
  for (let k = 0; k < getInt(start, rows); k++) {
    const j = getInt(index, k) + 2;
    setInt(outStart, j, getInt(outStart, j) + 1);
  }
  for (let j = 2; j <= columns; j++)
    setInt(outStart, j, getInt(outStart, j) + getInt(outStart, j - 1));
  for (let i = 0; i < rows; i++) {
    for (let k = getInt(start, i); k < getInt(start, i + 1); k++) {
      const j = getInt(index, k) + 1;
      const place = getInt(outStart, j);
      setInt(outStart, j, place + 1);
      setInt(outIndex, place, i);
      set(outValues, place, get(values, k));
    }
  }
}
