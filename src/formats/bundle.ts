import { ProblemError } from '../problem/errors.ts';
import type { NamedBytes } from './archive.ts';
import type { Format } from './detect.ts';
import { decodeText } from './text.ts';

export type Source = NamedBytes & { format: Format };

/** Files that belong together, and which of them have been read. */
export class Bundle {
  readonly warnings: string[] = [];
  readonly used = new Set<Source>();

  constructor(
    readonly files: Source[],
    private readonly encoding?: string,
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
      throw new ProblemError('', `${file.name}, ${error.message}`);
    }
  }

  text<T>(file: Source, read: (text: string) => T): T {
    return this.within(file, () =>
      read(
        decodeText(file.bytes, {
          encoding: this.encoding,
          warn: (warning) => this.warnings.push(warning),
        }),
      ),
    );
  }
}
