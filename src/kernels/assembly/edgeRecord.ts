// An edge is four integers: its two vertices, its interval count, and its first interior node.
import { at, getInt } from './access';

export function fromVertex(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e);
}

export function toVertex(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e + 1);
}

export function intervals(edges: usize, e: i32): i32 {
  return getInt(edges, 4 * e + 2);
}

/** The address from which a nodal vector's interior values on edge e are entries 1 to n - 1. */
export function interior(edges: usize, e: i32, vector: usize): usize {
  return at(vector, getInt(edges, 4 * e + 3) - 1);
}

/** The address of edge e's run in a table with an entry for each of its nodes 0 to n. */
export function run(starts: usize, e: i32, table: usize): usize {
  return at(table, getInt(starts, e));
}
