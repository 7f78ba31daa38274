// A browser lets a busy worker run on for seconds after it is ended, and that takes a core from the next solve. So the page
// also raises a flag in shared memory, at which the kernels refuse to run.

let flag: Int32Array | undefined;

export function watchStopFlag(given: Int32Array): void {
  flag = given;
}

export function checkNotStopped(): void {
  if (flag?.[0]) throw new Error('This worker has been stopped.');
}
