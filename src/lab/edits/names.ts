// What parameters, tables, columns and regions have in common: a name that formulas use.
import { scopeOf, writtenName, type Name, type Scope } from '../../formulation/scope.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { NameError, type Meaning } from '../../problem/formula.ts';
import type { Problem } from '../../problem/problem.ts';
import { mapFormulas, mentionsIn, replaceNames, type Mention } from './formulas.ts';

export type OwnName = Pick<Name, 'name' | 'kind'>;

/** Nothing, if the name is unknown or means two things. */
export function meaningOf({ name, quoted }: Mention, scope: Scope): Meaning | undefined {
  try {
    return scope.resolve(name, quoted);
  } catch (error) {
    if (error instanceof NameError) return undefined;
    throw error;
  }
}

function entryOf({ name, kind }: OwnName, { names }: Scope): Name | undefined {
  return names.find((entry) => entry.name === name && entry.kind === kind);
}

/** Refuses a name that would mean two things. A column may share a built-in name, as data("x"). */
export function checkName(problem: Problem, { name, kind }: OwnName): void {
  if (!name) throw new ProblemError('', 'give it a name.');
  const isOfDomain = kind !== 'parameter' && kind !== 'table in time';
  const other = scopeOf(problem).names.find(
    (entry) => entry.name === name && !(isOfDomain && entry.kind === 'built-in name'),
  );
  if (!other) return;
  const article = other.kind === 'edge column' ? 'an' : 'a';
  throw new ProblemError(
    '',
    `${quote(name)} is already ${article} ${other.kind}; choose another name.`,
  );
}

/** The stem, or the stem with the first number that makes it new. */
export function freeName(problem: Problem, stem: string): string {
  const taken = new Set(scopeOf(problem).names.map(({ name }) => name));
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
  return name;
}

/** The formulas follow the name. `rename` changes it where it is defined. */
export function renameEverywhere(
  problem: Problem,
  { name: old, kind }: OwnName,
  name: string,
  rename: (problem: Problem) => Problem,
): Problem {
  if (name === old) return problem;
  checkName(problem, { name, kind });
  const scope = scopeOf(problem);
  const entry = entryOf({ name: old, kind }, scope);
  if (!entry) return problem;
  const written = writtenName({ ...entry, name }, scope);
  const follow = (mention: Mention): string | undefined =>
    mention.name === old && meaningOf(mention, scope) === entry.meaning ? written : undefined;
  return rename(mapFormulas(problem, (text) => replaceNames(text, follow)));
}

/** The different formulas in which a name stands for this thing. */
export function formulasUsing(problem: Problem, own: OwnName): string[] {
  const scope = scopeOf(problem);
  const meaning = entryOf(own, scope)?.meaning;
  const texts = new Set<string>();
  mapFormulas(problem, (text) => {
    texts.add(text);
    return text;
  });
  const isUse = (mention: Mention): boolean =>
    mention.name === own.name && meaningOf(mention, scope) === meaning;
  return [...texts].filter((text) => mentionsIn(text).some(isUse));
}

export function unknownNames(text: string, { names }: Scope): string[] {
  const mentioned = new Set(mentionsIn(text).map(({ name }) => name));
  return [...mentioned].filter((name) => name && !names.some((entry) => entry.name === name));
}
