/** Input that cannot be solved. `field` is a path into the problem, such as `control.on[2]`. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';

  constructor(
    readonly field: string,
    readonly reason: string,
  ) {
    super(field ? `${field}: ${reason}` : reason);
  }
}

/** A user's text inside a message: quoted, cut short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** The first few names of a list that may be long. */
export function quoteSome(names: string[]): string {
  const shown = names.slice(0, 5).map(quote).join(', ');
  return names.length > 5 ? `${shown} and ${names.length - 5} more` : shown;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The known name that takes the fewest edits to reach. */
export function nearest(name: string, known: readonly string[]): string {
  const distances = known.map((other) =>
    editDistance(name.slice(0, 60).toLowerCase(), other.toLowerCase()),
  );
  return known[distances.indexOf(Math.min(...distances))];
}

/** Insertions and deletions only, which keeps a name close to its abbreviations. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const above = row;
    row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = a[i - 1] === b[j - 1] ? above[j - 1] : 1 + Math.min(above[j], row[j - 1]);
    }
  }
  return row[b.length];
}

export function describePlace(coordinates: ArrayLike<number>): string {
  return `(${Array.from(coordinates, (value) => Number(value.toPrecision(4))).join(', ')})`;
}

/** A count with commas between its thousands. Loading a locale for that takes longer than a small solve. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
