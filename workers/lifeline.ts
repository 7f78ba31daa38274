// A worker that is closed or killed sends no event. So it holds a lock for life, and whoever started
// it waits for that lock. Only secure pages have locks.

export function holdLifeline(): void {
  if (!navigator.locks) return;
  const lifeline = `saddle-lab:worker:${crypto.randomUUID()}`;
  const hold = (): Promise<never> => new Promise(() => postMessage({ lifeline }));
  // A browser that refuses locks loses only this watch.
  navigator.locks.request(lifeline, hold).catch(() => {});
}

/** Returns whether the message was a worker's lifeline. */
export function watchLifeline(message: { lifeline?: string }, onEnd: () => void): boolean {
  if (message.lifeline) void navigator.locks.request(message.lifeline, onEnd);
  return message.lifeline !== undefined;
}
