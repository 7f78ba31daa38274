// What the commands that print a table share.
import { Option, type Command } from 'commander';
import { writeLatex } from '../formats/latex.ts';
import { writeCsv, writePlainTable } from '../formats/table.ts';
import { ProblemError } from '../problem/errors.ts';
import { fail } from './exit.ts';

export const WRITERS = { text: writePlainTable, csv: writeCsv, latex: writeLatex };

export interface Output {
  format: keyof typeof WRITERS;
  json?: boolean;
}

export function withOutputOptions(command: Command, jsonLine: string): Command {
  return command
    .addOption(
      new Option('--format <name>', 'of the table').choices(Object.keys(WRITERS)).default('text'),
    )
    .option('--json', `print one line of JSON for each ${jsonLine} instead`);
}

/** A command that makes a table of a problem file. */
export function tableCommand(
  program: Command,
  name: string,
  description: string,
  jsonLine: string,
): Command {
  const command = program
    .command(name)
    .description(description)
    .argument('<file>', 'a problem file');
  return withOutputOptions(command, jsonLine);
}

/** One solve of several may be refused, for memory say, and the others still count. */
export function refusal(error: unknown, place: string): string {
  if (!(error instanceof ProblemError)) throw error;
  fail(error, place);
  return error.message;
}
