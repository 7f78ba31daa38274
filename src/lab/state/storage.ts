// Saved problems in localStorage, which can be written while a tab closes. One key holds one
// problem, as {saved, problem}: the time in milliseconds, and the problem file.
import { parseJson } from '../../formats/problemFile.ts';
import { messageOf } from '../../problem/errors.ts';
import { parseProblem } from '../../problem/parse.ts';
import type { Problem } from '../../problem/problem.ts';

const PREFIX = 'saddle-lab:problem:';

export type Stored = { id: string; text: string; saved: number } & (
  { problem: Problem } | { problem?: undefined; damage: string }
);

/** The browser may forbid storage altogether. */
function readItem(area: () => Storage, key: string): string | null {
  try {
    return area().getItem(key);
  } catch {
    return null;
  }
}

export function storedText(id: string): string | null {
  return readItem(() => localStorage, PREFIX + id);
}

export function readStored(id: string): Stored | null {
  const text = storedText(id);
  if (text === null) return null;
  try {
    const { saved, problem } = parseJson(text) as { saved: unknown; problem: unknown };
    return { id, text, saved: Number(saved) || 0, problem: parseProblem(problem) };
  } catch (error) {
    return { id, text, saved: 0, damage: messageOf(error) };
  }
}

/** The newest first. */
export function listStored(): Stored[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return ids
      .flatMap((key) => readStored(key.slice(PREFIX.length)) ?? [])
      .sort((a, b) => b.saved - a.saved);
  } catch {
    return [];
  }
}

/** Returns the stored text. Throws if storage is full or forbidden. */
export function writeStored(id: string, problem: Problem): string {
  const text = JSON.stringify({ saved: Date.now(), problem });
  localStorage.setItem(PREFIX + id, text);
  return text;
}

export function deleteStored(id: string): void {
  localStorage.removeItem(PREFIX + id);
}

/** A small setting, kept for the browser or for this tab alone. Losing one does no harm. */
export function setting(
  name: string,
  scope: 'browser' | 'tab',
): { get(): string | null; set(value: string): void } {
  const area = (): Storage => (scope === 'tab' ? sessionStorage : localStorage);
  return {
    get: () => readItem(area, `saddle-lab:${name}`),
    set(value) {
      try {
        area().setItem(`saddle-lab:${name}`, value);
      } catch {
        // Full or forbidden; autosave says so where it matters.
      }
    },
  };
}
