// Flags that override a file's `solver` and its parameters.
import type { Command } from 'commander';
import { fetiDp } from '../solvers/methods/fetiDp.ts';
import { AUTO, DEFAULT_TOLERANCE, METHODS } from '../solvers/methods/index.ts';
import { PRECONDITIONERS } from '../solvers/preconditioners/index.ts';
import { INNER_SOLVERS, MASS_BLOCKS } from '../solvers/preconditioners/parts.ts';
import { addStartOption } from './importOptions.ts';
import { numberArgument } from './numberArgument.ts';

function subdomainsArgument(text: string): number | number[] {
  return text.includes('x') ? text.split('x').map(numberArgument) : numberArgument(text);
}

function listing(title: string, table: { id: string; summary: string }[]): string {
  return `\n${title}:\n${table.map(({ id, summary }) => `  ${id.padEnd(20)}${summary}`).join('\n')}`;
}

/** What any command that loads a problem takes. */
export function addProblemOptions(command: Command): Command {
  return addStartOption(command)
    .option('--no-control', 'solves the equation alone')
    .option(
      '--accuracy <number>',
      'refines until the cost and the control have this relative error',
      numberArgument,
    )
    .option(
      '--set <name=value>',
      'sets a parameter of the problem; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    );
}

export function addLimitOptions(command: Command): Command {
  return addProblemOptions(command)
    .option(
      '--tolerance <number>',
      `relative residual (default: ${DEFAULT_TOLERANCE}, and ${fetiDp.defaultTolerance ?? DEFAULT_TOLERANCE} for FETI-DP)`,
      numberArgument,
    )
    .option('--max-iterations <count>', 'for each active-set step', numberArgument)
    .option('--restart <count>', 'iterations between restarts of GMRES', numberArgument)
    .option('--mass <name>', 'the preconditioner’s mass blocks')
    .option('--inner <name>', 'the preconditioner’s inner solver')
    .option(
      '--gamma <number>',
      'the preconditioner’s weight for time steps that are not observed (default: tau beta, in natural units)',
      numberArgument,
    )
    .option(
      '--nested [count]',
      'state bounds and sparsity: start from coarser meshes (the default), or from so many',
      numberArgument,
    )
    .option('--no-nested', 'start from nothing')
    .option('--continuation', 'state bounds: lead epsilon down from 0.1')
    .option('--subdomains <count>', 'FETI-DP: in all, or on a box as 4x4', subdomainsArgument)
    .option('--krylov <name>', 'FETI-DP: gmres (the default) or qmr')
    .option('--workers <count>', 'threads (default: by the cores and the size)', numberArgument)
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
        `a name, or an expression such as "diag(M, beta*N, K*inv(M)*K')" (default: the papers’ choice for the problem)`,
      ),
  );
}
