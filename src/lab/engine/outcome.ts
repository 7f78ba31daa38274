// comlink drops an error's own fields, so failures cross between threads as data.
import './packedProblems.ts';
import { releaseProxy, type Remote } from 'comlink';
import { messageOf, ProblemError } from '../../problem/errors.ts';

export interface Failure {
  field: string;
  reason: string;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export function failureOf(error: unknown): Failure {
  if (error instanceof ProblemError) return { field: error.field, reason: error.reason };
  return { field: '', reason: messageOf(error) };
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

/** Work that sends news through a proxied callback. All of it arrives before the outcome does. */
export async function attemptWithNews<News, T>(
  listener: (news: News) => unknown,
  work: (send: (news: News) => void) => T | Promise<T>,
): Promise<Outcome<T>> {
  let delivered: unknown;
  const outcome = await attempt(() => work((news) => void (delivered = listener(news))));
  await delivered;
  (listener as Remote<typeof listener>)[releaseProxy]();
  return outcome;
}
