#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { EXIT, fail } from './exit.ts';
import { addFileCommands } from './fileCommands.ts';
import { addSolveCommand } from './solveCommand.ts';
import { addStudyCommands } from './studyCommands.ts';

const program = new Command('saddle-lab')
  .description('PDE-constrained optimal control on metric graphs and meshes.')
  .version(version)
  .addHelpText('afterAll', '\nExit status: 0 solved, 1 not converged, 2 bad input.')
  .exitOverride();
addSolveCommand(program);
addStudyCommands(program);
addFileCommands(program);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.badInput;
}
