import type { Bounds, Data } from './problem.ts';

/** A complaint about a field, which holds if its first entry is true. */
export type Fault = [when: unknown, field: string, reason: string];

export type Given = [data: Data | undefined, field: string];

export function sidesOf({ lower, upper }: Bounds = {}, field: string): Given[] {
  return [
    [lower, `${field}.lower`],
    [upper, `${field}.upper`],
  ];
}
