import { ProblemError } from '../problem/errors.ts';
import type { NamedBytes } from './archive.ts';
import type { Format } from './detect.ts';
import type { ImportChoices } from './importChoices.ts';
import { checkLines, MAX_LINES } from './limits.ts';
import type { TableSample } from './firstRows.ts';
import type { RowSource } from './tables/rows.ts';
import { decodeText, withLineFeeds } from './text.ts';

export interface Source extends NamedBytes {
  format: Format;
  /** Of a workbook, which gives a source for each sheet. */
  sheet?: string;
  rows?: RowSource;
}

export function titleOf({ name, sheet }: Source): string {
  return sheet === undefined ? name : `${name} (${sheet})`;
}

/** Files that belong together, and which of them have been read. */
export class Bundle {
  readonly warnings: string[] = [];
  readonly used = new Set<Source>();
  /** The first rows of the tables met so far. They are there even if reading fails. */
  readonly samples: TableSample[] = [];

  constructor(
    readonly files: Source[],
    readonly choices: ImportChoices,
  ) {}

  all(format: Format): Source[] {
    return this.files.filter((file) => file.format === format);
  }

  /** Errors name the file, when there are several. */
  within<T>(file: Source, read: () => T): T {
    this.used.add(file);
    try {
      return read();
    } catch (error) {
      if (this.files.length === 1 || !(error instanceof ProblemError)) throw error;
      throw new ProblemError('', `${titleOf(file)}, ${error.message}`);
    }
  }

  text<T>(file: Source, read: (text: string) => T): T {
    const warn = (warning: string): unknown => this.warnings.push(warning);
    return this.within(file, () =>
      read(decodeText(file.bytes, { encoding: this.choices.encoding, warn })),
    );
  }

  /** For formats with one item on each line. */
  lines<T>(file: Source, read: (text: string) => T): T {
    return this.text(file, (given) => {
      const text = withLineFeeds(given);
      checkLines(text, MAX_LINES, `a file may have ${MAX_LINES / 1e6} million lines, at most`);
      return read(text);
    });
  }
}
