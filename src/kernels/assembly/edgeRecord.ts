// An edge is four integers: its two vertices, its interval count, and its first interior node.
import { add, at, get, getInt, set } from './access';

export function fromVertex(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e);
}

export function toVertex(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e + 1);
}

export function intervals(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e + 2);
}

/**
 * Adds to the vertex at side 0 or 1 of edge e. Threads would collide there, so with `ends`, two
 * entries per edge, the value waits in it for `gatherEnds`.
 */
export function addAtEnd(
  edges: usize,
  e: i32,
  side: i32,
  out: usize,
  ends: usize,
  value: f64,
): void {
  if (ends) add(ends, 2 * e + side, value);
  else add(out, getInt(edges, 4 * e + side), value);
}

export function gatherEnds(edges: usize, edgeCount: i32, ends: usize, out: usize): void {
  for (let k = 0; k < 2 * edgeCount; k++) {
    addAtEnd(edges, k >> 1, k & 1, out, 0, get(ends, k));
    set(ends, k, 0);
  }
}

/** The address from which a nodal vector's interior values on edge e are entries 1 to n - 1. */
export function interior(edges: usize, e: i32, vector: usize): usize {
  return at(vector, getInt(edges, 4 * e + 3) - 1);
}

/** The address of edge e's run in a table with an entry for each of its nodes 0 to n. */
export function run(starts: usize, e: i32, table: usize): usize {
  return at(table, getInt(starts, e));
}
