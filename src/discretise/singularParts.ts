import { maskOf } from '../linalg/operator.ts';

/**
 * For each point its component's root, if nothing in that component is anchored, and otherwise -1. Undefined if
 * all are anchored. Any other needs one of the `controlled` points, or `refuse` says what is wrong.
 */
export function singularParts(
  root: Int32Array,
  anchoredPoints: Uint8Array,
  controlled: Int32Array,
  refuse: (root: number) => Error,
): Int32Array | undefined {
  const anchored = new Uint8Array(root.length);
  for (let point = 0; point < root.length; point++) anchored[root[point]] ||= anchoredPoints[point];
  if (root.every((part) => anchored[part])) return undefined;
  const steered = maskOf(
    root.length,
    controlled.map((point) => root[point]),
  );
  const loose = root.find((part) => !anchored[part] && !steered[part]);
  if (loose !== undefined) throw refuse(loose);
  return root.map((part) => (anchored[part] ? -1 : part));
}
