import { Option, type Command } from 'commander';
import { readNumberList } from '../formats/typedNumber.ts';
import { compile } from '../formulation/compile.ts';
import { solveForReport } from '../optimise/solve.ts';
import type { Problem } from '../problem/problem.ts';
import { race } from '../study/compare.ts';
import { compareTable, distance, referenceProblem, type RaceEntry } from '../study/compareTable.ts';
import { contenderName, usualContenders, withContender, type Contender } from '../study/solvers.ts';
import {
  SWEEP_QUANTITIES,
  sweepCells,
  sweepProblems,
  sweepTable,
  type SweepAxis,
  type SweepCell,
  type SweepQuantity,
} from '../study/sweep.ts';
import { BUILT_IN_SWEEPS, sweepParameter } from '../study/sweepParameters.ts';
import { EXIT, onFile, raiseExitCode } from './exit.ts';
import { loadProblem, splitSetting, type Overrides } from './loadProblem.ts';
import { addLimitOptions, addSolverOptions } from './solverOptions.ts';
import { refusal, tableCommand, WRITERS, type Output } from './tableOutput.ts';

export function addStudyCommands(program: Command): void {
  addLimitOptions(
    tableCommand(program, 'compare', 'solve one problem by several methods', 'solver'),
  )
    .option(
      '--solvers <list>',
      'each as method[:preconditioner[:inner]], or feti-dp:preconditioner:qmr (default: MINRES with those that apply)',
    )
    .action(onFile(compare));

  const parameters = BUILT_IN_SWEEPS.join(', ');
  addSolverOptions(
    tableCommand(program, 'sweep', 'solve a problem over one or two parameters', 'cell'),
  )
    .requiredOption(
      '--rows <name=values>',
      `such as beta=1e-1,1e-2; one of ${parameters}, or a parameter of the problem or of its own preconditioner`,
    )
    .option('--columns <name=values>', 'a second parameter')
    .option('--solvers <list>', 'several at once, as for compare')
    .addOption(
      new Option('--show <quantity>', 'in the cells')
        .choices(Object.keys(SWEEP_QUANTITIES))
        .default('iterations'),
    )
    .action(onFile(sweep));
}

function readAxis(problem: Problem, text: string): SweepAxis {
  const [parameter, list] = splitSetting(text);
  const { defaults } = sweepParameter(problem, parameter);
  return { parameter, values: list === undefined ? defaults : readNumberList(list, parameter) };
}

function readContender(text: string): Contender {
  const [method, preconditioner, last] = text.trim().split(':');
  return last === 'qmr' || last === 'gmres'
    ? { method, preconditioner, krylov: last }
    : { method, preconditioner, inner: last };
}

/** A comma within brackets is a part of an expression. */
function readContenders(list: string): Contender[] {
  const texts = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) texts.push('');
    else texts[texts.length - 1] += character;
  }
  return texts.map(readContender);
}

async function compare(
  file: string,
  { solvers, format, json, ...limits }: Output & Overrides & { solvers?: string },
): Promise<void> {
  const { problem, geometry } = await loadProblem(file, limits);
  const contenders =
    solvers === undefined
      ? usualContenders(compile(problem), problem.solver)
      : readContenders(solvers);
  const entries: RaceEntry[] = contenders.map((contender) => ({ name: contenderName(contender) }));
  const reference = (await race(referenceProblem(problem), geometry)).controls;
  for (const [k, entry] of entries.entries()) {
    try {
      const result = (entry.result = await race(withContender(problem, contenders[k]), geometry));
      const { report, setUpSeconds, solveSeconds, bytes } = result;
      if (!report.converged) raiseExitCode(EXIT.notConverged);
      const line = {
        ...report,
        setUpSeconds,
        solveSeconds,
        bytes,
        distance: distance(result, reference),
      };
      if (json) console.log(JSON.stringify(line));
    } catch (error) {
      refusal(error, `${file}: ${entry.name}`);
      entry.failure = 'failed';
    }
  }
  if (!json) process.stdout.write(WRITERS[format](compareTable(entries, reference, false)));
}

interface SweepOptions extends Output, Overrides {
  rows: string;
  columns?: string;
  solvers?: string;
  show: SweepQuantity;
}

async function sweep(file: string, options: SweepOptions): Promise<void> {
  const { rows, columns, solvers, show, format, json, ...solver } = options;
  const { problem, geometry } = await loadProblem(file, solver);
  const plan = {
    problem,
    rows: readAxis(problem, rows),
    columns: columns === undefined ? undefined : readAxis(problem, columns),
    solvers: solvers === undefined ? undefined : readContenders(solvers),
  };
  const [variants, settings] = [sweepProblems(plan), sweepCells(plan)];
  const cells: SweepCell[] = [];
  for (const [k, variant] of variants.entries()) {
    const parameters = Object.fromEntries(settings[k].settings);
    const cell = await solveForReport(variant, geometry).catch((error) =>
      refusal(error, `${file}: ${JSON.stringify(parameters)}`),
    );
    cells.push(cell);
    if (typeof cell === 'string') continue;
    if (!cell.converged) raiseExitCode(EXIT.notConverged);
    if (json) console.log(JSON.stringify({ parameters, ...cell }));
  }
  if (!json) process.stdout.write(WRITERS[format](sweepTable(plan, cells, show)));
}
