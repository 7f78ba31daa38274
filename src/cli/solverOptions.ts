// Flags that override a file's `solver`.
import { InvalidArgumentError, type Command } from 'commander';
import { AUTO, DEFAULT_TOLERANCE, METHODS } from '../control/methods/index.ts';
import { PRECONDITIONERS } from '../control/preconditioners/index.ts';
import { INNER_SOLVERS, MASS_BLOCKS } from '../control/preconditioners/parts.ts';

function numberArgument(text: string): number {
  if (!text.trim() || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It is not a number.');
  return Number(text);
}

function listing(title: string, table: { id: string; summary: string }[]): string {
  return `\n${title}:\n${table.map(({ id, summary }) => `  ${id.padEnd(20)}${summary}`).join('\n')}`;
}

export function addLimitOptions(command: Command): Command {
  return command
    .option(
      '--tolerance <number>',
      `relative residual (default: ${DEFAULT_TOLERANCE})`,
      numberArgument,
    )
    .option('--max-iterations <count>', 'for each active-set step', numberArgument)
    .option('--restart <count>', 'iterations between restarts of GMRES', numberArgument)
    .option('--mass <name>', 'the preconditioner’s mass blocks')
    .option('--inner <name>', 'the preconditioner’s inner solver')
    .addHelpText('after', listing('Methods', METHODS))
    .addHelpText('after', listing('Preconditioners', PRECONDITIONERS))
    .addHelpText('after', listing('Mass blocks', MASS_BLOCKS))
    .addHelpText('after', listing('Inner solvers', INNER_SOLVERS));
}

export function addSolverOptions(command: Command): Command {
  return addLimitOptions(
    command
      .option('--method <name>', `overrides the file (default: ${AUTO}, the fastest)`)
      .option(
        '--preconditioner <name>',
        `overrides the file (default: P2, matching or S1, by the control)`,
      ),
  );
}
