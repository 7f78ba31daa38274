/** 0, 1, ..., size - 1, plus `first`: the identity permutation, and a forest of single nodes. */
export function identity(size: number, first = 0): Int32Array {
  const values = new Int32Array(size);
  for (let i = 0; i < size; i++) values[i] = first + i;
  return values;
}

/** The root of a node in a forest whose roots point at themselves. Halves the path as it goes. */
export function findRoot(link: Int32Array, node: number): number {
  while (link[node] !== node) {
    link[node] = link[link[node]];
    node = link[node];
  }
  return node;
}

/** Joins two nodes' trees. The lower root stays one. */
export function unite(link: Int32Array, first: number, second: number): void {
  const a = findRoot(link, first);
  const b = findRoot(link, second);
  link[Math.max(a, b)] = Math.min(a, b);
}
