// A worker that is closed or killed sends no event. So it holds a lock for life, and whoever started
// it waits for that lock. Only secure pages have locks.

export function holdLifeline(): void {
  if (!navigator.locks) return;
  const lifeline = `saddle-lab:worker:${crypto.randomUUID()}`;
  const hold = (): Promise<never> => new Promise(() => postMessage(lifeline));
  // A browser that refuses locks loses only this watch.
  navigator.locks.request(lifeline, hold).catch(() => {});
}

/** `lifeline` is the message that `holdLifeline` sent. */
export function watchLifeline(lifeline: string, onEnd: () => void): void {
  void navigator.locks.request(lifeline, onEnd);
}
