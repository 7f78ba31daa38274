/** The browser may forbid storage altogether. */
export function readItem(area: () => Storage, key: string): string | null {
  try {
    return area().getItem(key);
  } catch {
    return null;
  }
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
