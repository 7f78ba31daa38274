#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { addClusterCommands } from './clusterCommands.ts';
import { EXIT, fail } from './exit.ts';
import { addFileCommands } from './fileCommands.ts';
import { addGalleryCommands } from './galleryCommands.ts';
import { addServeCommand } from './serveCommand.ts';
import { addSolveCommand } from './solveCommand.ts';
import { guardStandardStreams } from './standardStreams.ts';
import { addStudyCommands } from './studyCommands.ts';
import { provideNodeThreads } from './threads/nodeThreads.ts';

const program = new Command('saddle-lab')
  .description('PDE-constrained optimal control on metric graphs and meshes.')
  .version(version)
  .addHelpText(
    'afterAll',
    '\nExit status: 0 solved, 1 not converged, 2 bad input or failed output.',
  )
  .exitOverride();
addServeCommand(program);
addSolveCommand(program);
addStudyCommands(program);
addGalleryCommands(program);
addFileCommands(program);
addClusterCommands(program);

guardStandardStreams();
provideNodeThreads();

// Commander's own default command would also swallow a misspelt one.
const given = process.argv.slice(2);
const args = given.length === 0 || given[0].startsWith('--port') ? ['serve', ...given] : given;

try {
  await program.parseAsync(args, { from: 'user' });
} catch (error) {
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.badInput;
}
