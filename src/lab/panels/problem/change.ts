import type { Problem } from '../../../problem/problem.ts';
import { edit } from '../../state/document.ts';

type Part = 'domain' | 'mesh' | 'equation' | 'control' | 'solver';

/** Changes some keys of one part of the problem. An undefined value goes back to the default. */
export function changePart<Key extends Part>(
  key: Key,
  values: Partial<Problem[Key]>,
  gesture?: string,
): void {
  edit((problem) => ({ ...problem, [key]: { ...problem[key], ...values } }), gesture);
}
