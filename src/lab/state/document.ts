// The open problem and its history. It always has the form of a problem file, so it can be saved.
import { temporal } from 'zundo';
import { create } from 'zustand';
import { EXAMPLES } from '../../problem/examples.ts';
import type { Problem } from '../../problem/problem.ts';
import { checkEdit, isSameProblem } from '../edits/difference.ts';

export interface Document {
  /** Its name in the browser's storage. */
  id: string;
  problem: Problem;
}

export function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
}

export const useDocument = create<Document>()(
  temporal(() => ({ id: newId(), problem: EXAMPLES[0] }), { limit: 500 }),
);

export const history = useDocument.temporal;

export function useProblem(): Problem {
  return useDocument((state) => state.problem);
}

let openGesture: string | undefined;

/**
 * Throws a `ProblemError` and changes nothing if the result is malformed. Changes that name the
 * same gesture, such as one drag, are undone together.
 */
export function edit(change: (problem: Problem) => Problem, gesture?: string): void {
  const before = useDocument.getState().problem;
  const problem = change(before);
  if (isSameProblem(problem, before)) return;
  checkEdit(problem, before);
  if (gesture && gesture === openGesture) history.getState().pause();
  useDocument.setState({ problem });
  history.getState().resume();
  openGesture = gesture;
}

export function endGesture(): void {
  openGesture = undefined;
}

let mayLeave = (): boolean => true;

/** `ask` says whether the open problem may give way to another. */
export function askBeforeLeaving(ask: () => boolean): void {
  mayLeave = ask;
}

/** The problem that was open stays in storage and in the history. */
export function openDocument(problem: Problem, id = newId()): void {
  if (!mayLeave()) return;
  endGesture();
  useDocument.setState({ id, problem });
}

export function undo(): void {
  endGesture();
  history.getState().undo();
}

export function redo(): void {
  endGesture();
  history.getState().redo();
}
