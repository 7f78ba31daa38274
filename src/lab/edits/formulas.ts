// Finding and rewriting the names in a problem's formulas.
import { parseSyntax } from '../../problem/formulaSyntax.ts';
import { EDGE_DATA, type Problem } from '../../problem/problem.ts';

/** A name in a formula. It is `quoted` if it is written as data("name"). */
export interface Mention {
  name: string;
  quoted: boolean;
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;
/** The parser takes any character beyond ASCII for a letter, unless it looks like an operator. */
const LETTER = String.raw`(?:[A-Za-z_$]|[^\0-\x7f\s−×·π≤≥])`;
export const WORD = String.raw`${LETTER}(?:${LETTER}|\d)*`;
const TOKEN = new RegExp(
  String.raw`data\s*\(\s*(${STRING})\s*\)|${STRING}|${NUMBER}|(${WORD})(\s*\()?`,
  'g',
);

/** Replaces each name for which `change` gives a text. Functions and numbers are passed over. */
export function replaceNames(
  text: string,
  change: (mention: Mention) => string | undefined,
): string {
  return text.replace(TOKEN, (token, literal?: string, word?: string, bracket?: string) => {
    if (literal) return change({ name: String(parseSyntax(literal).value), quoted: true }) ?? token;
    return word && !bracket ? (change({ name: word, quoted: false }) ?? token) : token;
  });
}

export function mentionsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  replaceNames(text, (mention) => void mentions.push(mention));
  return mentions;
}

/** Where in a problem there are formulas. `true` marks a datum, or lists of them. */
type Sites = true | { [key: string]: Sites };

const BOUNDS = { lower: true, upper: true } as const;
const SITES: Sites = {
  domain: { edges: Object.fromEntries(EDGE_DATA.map((key) => [key, true])) },
  equation: {
    diffusion: true,
    advection: true,
    reaction: true,
    young: true,
    poisson: true,
    capacity: true,
    source: true,
    nonlinear: true,
  },
  boundary: { dirichlet: true, neumann: true, robin: true, nonlinear: true },
  control: {
    ...BOUNDS,
    region: true,
    bounds: BOUNDS,
    shapes: true,
    reference: true,
    price: true,
    sparsity: true,
    smoothness: { space: true, time: true },
  },
  observations: { region: true, target: true, weight: true, price: true },
  target: true,
  observation: true,
  stateBounds: BOUNDS,
  time: { initial: true },
};

function mapSites(part: unknown, sites: Sites, change: (text: string) => string): unknown {
  if (Array.isArray(part)) {
    const items = part.map((item) => mapSites(item, sites, change));
    return items.every((item, k) => item === part[k]) ? part : items;
  }
  if (sites === true) return typeof part === 'string' ? change(part) : part;
  if (typeof part !== 'object' || part === null) return part;
  let result = part as Record<string, unknown>;
  for (const [key, inner] of Object.entries(sites)) {
    const changed = mapSites(result[key], inner, change);
    if (changed !== result[key]) result = { ...result, [key]: changed };
  }
  return result;
}

/** Rewrites every formula. A part of the problem in which none changes stays the same object. */
export function mapFormulas(problem: Problem, change: (text: string) => string): Problem {
  return mapSites(problem, SITES, change) as Problem;
}
