// The names that a formula's field suggests, and what choosing one does to its text.
import { scopeOf, writtenName, type Name } from '../../formulation/scope.ts';
import { FUNCTION_NAMES } from '../../problem/formula.ts';
import { STATE } from '../../problem/law.ts';
import { isMeshDomain, type Problem } from '../../problem/problem.ts';
import { axesOf } from './axes.ts';
import { WORD } from './formulas.ts';
import { meaningOf } from './names.ts';

/** What is special about the place of a formula. */
export interface FormulaPlace {
  /** It cannot change in time, as a region or the capacity. */
  timeless?: boolean;
  /** On a graph it is evaluated at vertices, where nothing that belongs to an edge has a value. */
  atVertices?: boolean;
  /** The graph's vertices have no positions. */
  unplaced?: boolean;
  /** It is a nonlinear law, which may use the state. */
  isLaw?: boolean;
}

export interface Suggestion {
  name: string;
  /** As the formula must have it. */
  written: string;
  note: string;
}

const BUILT_IN_NOTES: Record<string, string> = {
  x: 'coordinate',
  y: 'coordinate',
  z: 'coordinate',
  t: 'time',
  s: 'along the edge, 0 to 1',
  length: 'of the edge',
};

function isValid({ meaning }: Name, { domain, time }: Problem, place: FormulaPlace): boolean {
  const onGraph = !isMeshDomain(domain);
  const hasTime = time !== undefined && !place.timeless;
  const onEdges = onGraph && !place.atVertices;
  if ('constant' in meaning) return true;
  if ('inTime' in meaning) return hasTime;
  if ('column' in meaning)
    return (!onGraph || onEdges || meaning.column.on === 'points') && !meaning.column.firstGap();
  const placed = !place.unplaced;
  return { x: placed, y: placed, z: axesOf(domain).includes('z'), t: hasTime, s: onEdges }[
    meaning.variable
  ];
}

/** The problem's own names first, then the built-in ones, and last the functions. */
export function suggestionsFor(problem: Problem, place: FormulaPlace): Suggestion[] {
  const scope = scopeOf(problem);
  const names = scope.names.flatMap((entry): Suggestion[] => {
    const { name, kind, meaning } = entry;
    const written = writtenName(entry, scope);
    const isReached = meaningOf({ name, quoted: written !== name }, scope) === meaning;
    if (!isReached || !isValid(entry, problem, place)) return [];
    return [
      {
        name,
        written,
        note: kind === 'built-in name' ? (BUILT_IN_NOTES[name] ?? 'constant') : kind,
      },
    ];
  });
  const functions = FUNCTION_NAMES.filter((name) => name !== 'data');
  const state = place.isLaw ? [{ name: STATE, written: STATE, note: 'the state y' }] : [];
  return [
    ...state,
    ...names,
    ...functions.map((name) => ({ name, written: `${name}(`, note: 'function' })),
  ];
}

/** The name that is being typed, and the part of the text that a suggestion replaces. */
export interface Stem {
  text: string;
  start: number;
  end: number;
}

export function stemAt(text: string, caret: number): Stem | undefined {
  const before = text.slice(0, caret);
  const after = text.slice(caret);
  const closed = before.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => '#'.repeat(quoted.length));
  const open = /data\s*\(\s*(?:"([^"]*))?$/.exec(closed);
  if (open) {
    const rest = /^[^"()]*"\s*\)|^\)/.exec(after)?.[0] ?? '';
    return { text: open[1] ?? '', start: open.index, end: caret + rest.length };
  }
  const word = new RegExp(`${WORD}$`).exec(closed)?.[0] ?? '';
  const start = caret - word.length;
  // A name cannot follow a number, so this is an exponent as in 1e-3.
  if (/[\d.]$/.test(closed.slice(0, start))) return undefined;
  const whole = word && new RegExp(`^${WORD}`).exec(text.slice(start))![0];
  return { text: word, start, end: start + whole.length };
}

/** Those that start with the stem. From two letters on, also the problem's names that hold it. */
export function matching(suggestions: Suggestion[], stem: string): Suggestion[] {
  const place = ({ name }: Suggestion): number => name.toLowerCase().indexOf(stem.toLowerCase());
  const within = suggestions.filter(
    (each) => stem.length > 1 && each.note !== 'function' && place(each) > 0,
  );
  return [...suggestions.filter((each) => place(each) === 0), ...within];
}
