import type { Table } from '../../formats/table.ts';
import type { Problem } from '../../problem/problem.ts';

export const DEFAULT_SUGGESTIONS = 8;
export const RANDOM_DRAWS = 5;

export interface SuggestOptions {
  count: number;
  /** Adds to the problem's controls, instead of starting from none. */
  keep: boolean;
}

/** A cost is null where the state is not determined. */
export interface Suggestion {
  added: number;
  /** The kept controls, then the added ones in the order of their choice. */
  controls: string[];
  cost: number | null;
  /** The cost if as many are added at the vertices of highest degree, and its median over random draws. */
  hubs: number | null;
  random: number | null;
}

/** Bounds of single controls go with the controls that they name. */
export function withControlsAt(problem: Problem, on: string[], keep: boolean): Problem {
  const { control } = problem;
  return { ...problem, control: { ...control, on, bounds: keep ? control.bounds : undefined } };
}

export function suggestionTable(suggestions: Suggestion[]): Table {
  return {
    caption: `The optimal cost as controls are added: greedily, at hubs, and at random (median of ${RANDOM_DRAWS} draws).`,
    columns: [
      { title: 'Added', format: 'whole' },
      { title: 'Vertex' },
      { title: 'Greedy' },
      { title: 'Hubs' },
      { title: 'Random' },
    ],
    rows: suggestions.map(({ added, controls, cost, hubs, random }) => [
      added,
      added > 0 ? controls.at(-1)! : null,
      cost,
      hubs,
      random,
    ]),
  };
}
