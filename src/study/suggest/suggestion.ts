import type { Table } from '../../formats/table.ts';
import { mapControlData } from '../../problem/controlTerms.ts';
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
  /** On a mesh: the places of the added point sources. */
  points?: number[][];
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

/** The data of kept actuators that are lists go on with their last entry. */
export function withSourcesAt(problem: Problem, points: number[][], keep: boolean): Problem {
  const { control } = problem;
  const kept = (keep && control.kind === 'actuators' && control.shapes) || [];
  const shapes = [...kept, ...points.map((at) => ({ at }))];
  const data = mapControlData(control, (given) =>
    Array.isArray(given)
      ? shapes.map((_, k) => (k < kept.length ? given[k] : given.at(-1)!))
      : given,
  );
  return {
    ...problem,
    control: { kind: 'actuators', shapes, ...data },
    solver: problem.solver && { ...problem.solver, preconditioner: undefined },
  };
}

export function suggestionTable(suggestions: Suggestion[]): Table {
  if (suggestions[0]?.points)
    return {
      caption: `The optimal cost as point sources are added: greedily, and at random (median of ${RANDOM_DRAWS} draws).`,
      columns: [
        { title: 'Added', format: 'whole' },
        { title: 'At' },
        { title: 'Greedy' },
        { title: 'Random' },
      ],
      rows: suggestions.map(({ added, controls, cost, random }) => [
        added,
        controls.at(-1) ?? null,
        cost,
        random,
      ]),
    };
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

export interface SuggestObserver {
  onSuggestion?(suggestion: Suggestion): void;
  /** The places looked at so far in the search for one control. */
  onProgress?(done: number, candidates: number): void;
}
