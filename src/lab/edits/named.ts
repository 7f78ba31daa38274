// Pure changes to objects whose keys are the user's text. Assigning to "__proto__" would lose it.
import type { Named } from '../../problem/problem.ts';

/** Sets a name, or without a value removes it. When no name is left, neither is the object. */
export function withNamed<Value>(
  named: Named<Value> | undefined,
  name: string,
  value: Value | undefined,
): Named<Value> | undefined {
  if (value !== undefined) return { ...named, [name]: value };
  const kept = Object.entries(named ?? {}).filter(([other]) => other !== name);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** The entry keeps its place. */
export function withKeyRenamed<Value>(
  named: Named<Value> | undefined,
  old: string,
  name: string,
): Named<Value> | undefined {
  return (
    named &&
    Object.fromEntries(
      Object.entries(named).map(([key, value]) => [key === old ? name : key, value]),
    )
  );
}
