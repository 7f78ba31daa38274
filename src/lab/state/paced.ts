const LONGEST_WAIT_MILLISECONDS = 1000;

/** Work that is asked for more often than the page can do it. */
export interface Paced {
  request(): void;
  cancel(): void;
}

/**
 * Requests that come while one waits are served with it. After each run the page rests for as long as
 * the run and its painting took, so that a slow machine still answers the user.
 */
export function paced(work: () => unknown, leastRestMilliseconds = 0): Paced {
  let [wanted, busy] = [false, false];
  async function serve(): Promise<void> {
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        const started = performance.now();
        await work();
        // A hidden page is not painted.
        await new Promise((resolve) => {
          requestAnimationFrame(resolve);
          setTimeout(resolve, LONGEST_WAIT_MILLISECONDS);
        });
        const spent = Math.min(performance.now() - started, LONGEST_WAIT_MILLISECONDS);
        await new Promise((resolve) => setTimeout(resolve, Math.max(leastRestMilliseconds, spent)));
      }
    } finally {
      busy = false;
    }
  }
  return {
    request() {
      wanted = true;
      if (!busy) void serve();
    },
    cancel: () => void (wanted = false),
  };
}
