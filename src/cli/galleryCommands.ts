import type { Command } from 'commander';
import { requireNumber } from '../formats/typedNumber.ts';
import { buildGeometry } from '../problem/geometry.ts';
import type { Experiment, Run } from '../study/experiments/experiment.ts';
import { EXPERIMENTS, findExperiments, paperOf, PAPERS } from '../study/experiments/index.ts';
import { measureRun } from '../study/experiments/measure.ts';
import { differencesOf, experimentTable, type Results } from '../study/experiments/results.ts';
import { suggestControls } from '../study/suggest/suggest.ts';
import {
  DEFAULT_SUGGESTIONS,
  suggestionTable,
  type Suggestion,
} from '../study/suggest/suggestion.ts';
import { loadDatasetGraph } from './datasets.ts';
import { EXIT, onFile, raiseExitCode } from './exit.ts';
import { loadProblem, type Overrides } from './loadProblem.ts';
import { addProblemOptions } from './solverOptions.ts';
import { refusal, tableCommand, withOutputOptions, WRITERS, type Output } from './tableOutput.ts';

export function addGalleryCommands(program: Command): void {
  addProblemOptions(
    tableCommand(
      program,
      'suggest',
      'choose control vertices on a graph, or point sources on a mesh, greedily',
      'step',
    ),
  )
    .option('--count <k>', 'controls to choose', String(DEFAULT_SUGGESTIONS))
    .option('--keep', 'add to the problem’s controls, instead of starting from none')
    .action(onFile(suggest));

  const command = program
    .command('reproduce')
    .description('run the papers’ experiments, with our numbers beside the printed ones')
    .argument('[ids...]', 'of experiments, or of whole papers; without any, they are listed');
  withOutputOptions(command, 'run')
    .option('--full', 'also run the large sizes, which may take minutes each')
    .action((ids: string[], options: Parameters<typeof reproduce>[1]) =>
      ids.length > 0 ? reproduce(ids.flatMap(findExperiments), options) : list(options),
    );
}

async function suggest(
  file: string,
  {
    count,
    keep = false,
    format,
    json,
    ...overrides
  }: Output & Overrides & { count: string; keep?: boolean },
): Promise<void> {
  const options = { count: requireNumber(count, '--count'), keep };
  const { problem, geometry } = await loadProblem(file, overrides);
  const onSuggestion = (step: Suggestion): unknown => json && console.log(JSON.stringify(step));
  const found = await suggestControls(problem, geometry, options, { onSuggestion });
  if (!json) process.stdout.write(WRITERS[format](suggestionTable(found)));
}

function list({ json }: Output): void {
  if (json) {
    for (const experiment of EXPERIMENTS) {
      const { id, label, title, setUp } = experiment;
      const { citation } = paperOf(experiment);
      const differences = differencesOf(experiment);
      console.log(JSON.stringify({ id, label, title, citation, setUp, differences }));
    }
    return;
  }
  const listings = PAPERS.map((paper) => [
    `${paper.id}: ${paper.citation}`,
    ...paper.experiments.map(({ id, title }) => `  ${id.padEnd(20)}${title}`),
  ]);
  console.log(listings.map((lines) => lines.join('\n')).join('\n\n'));
}

async function reproduce(
  experiments: Experiment[],
  { full, format, json }: Output & { full?: boolean },
): Promise<void> {
  for (const experiment of experiments) {
    const results: Results = [];
    for (const run of experiment.runs)
      results.push(full || !run.large ? await carryOut(experiment, run, json) : undefined);
    if (json) continue;
    process.stdout.write(WRITERS[format](experimentTable(experiment, results)));
    if (format !== 'text') continue;
    const skipped = results.includes(undefined) ? ['Blank cells run with --full.'] : [];
    const notes = [experiment.setUp, ...differencesOf(experiment), ...skipped];
    console.log(`\n${notes.map((note) => `- ${note}\n`).join('')}`);
  }
}

async function carryOut({ id }: Experiment, run: Run, json?: boolean): Promise<Results[number]> {
  try {
    const measured = await measureRun(
      run,
      await buildGeometry(run.problem.domain, loadDatasetGraph),
    );
    // Where the paper's solver gave up, ours may too.
    const mayFail = run.entries.every(({ printed }) => typeof printed === 'string');
    if (!measured.converged && !mayFail) raiseExitCode(EXIT.notConverged);
    const cells = run.entries.map(({ row, column, quantity, printed = null }) => ({
      row,
      column,
      ours: measured.values[quantity],
      printed,
    }));
    const line = { experiment: id, run: run.name, cells, ...measured, problem: run.problem };
    if (json) console.log(JSON.stringify(line));
    return measured;
  } catch (error) {
    return refusal(error, `${id}: ${run.name}`);
  }
}
