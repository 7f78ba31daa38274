import type { Command } from 'commander';
import { extname } from 'node:path';
import type { ImportChoices } from '../formats/importChoices.ts';
import { repair } from '../formats/importing.ts';
import { inspect } from '../formats/inspect.ts';
import { problemJsonSchema } from '../formats/jsonSchema.ts';
import { writeProblemFile } from '../formats/problemFile.ts';
import { readDraft } from '../formats/readFiles.ts';
import { writeGeometry } from '../formats/writeGeometry.ts';
import { ProblemError, quoteSome } from '../problem/errors.ts';
import { onFile } from './exit.ts';
import { loadFiles } from './files.ts';
import { loadProblem } from './loadProblem.ts';
import { saveFiles } from './outputs.ts';

export function addFileCommands(program: Command): void {
  program
    .command('inspect')
    .description('report a graph or mesh file as read, before any repair')
    .argument('<files...>', 'one file, or several that belong together')
    .option('--json', 'print one line of JSON')
    .option('--length <source>', 'the column that gives length, or "coordinates" or "unit"')
    .option('--encoding <name>', 'the code page of text that is not Unicode')
    .action(onFile(inspectFiles));
  program
    .command('convert')
    .description('write the graph or mesh of a file in another format')
    .argument('<file>', 'a problem, graph or mesh file')
    .argument('<output>', 'ends in .graphml, .csv or .msh, or in .json for a problem file')
    .action(onFile(convert));
  program
    .command('schema')
    .description('print the JSON Schema of the problem file')
    .action(() => console.log(JSON.stringify(problemJsonSchema(), null, 2)));
}

async function inspectFiles(
  files: string[],
  { json, ...choices }: ImportChoices & { json?: boolean },
): Promise<void> {
  const draft = readDraft(await loadFiles(files), choices.encoding);
  const { warnings: found, ...facts } = inspect(draft, choices);
  const warnings = [...found];
  try {
    warnings.push(...repair(draft, choices).changes);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    warnings.push(`This cannot be solved on: ${error.message}`);
  }
  const report = { format: draft.format, ...facts };
  if (json) return console.log(JSON.stringify({ ...report, warnings }));
  const print = (name: string, value: unknown): void => {
    const text = [value].flat().join(', ');
    console.log(name.padEnd(15) + text.replace(/\p{Cc}/gu, ' '));
  };
  for (const [name, value] of Object.entries(report)) print(name, value);
  for (const warning of warnings) print('note', warning);
}

async function convert(file: string, output: string): Promise<void> {
  const { problem, geometry } = await loadProblem(file);
  const extension = extname(output).slice(1).toLowerCase();
  if (extension === 'json') return saveFiles([[output, [writeProblemFile(problem)]]]);
  const stem = output.slice(0, -extension.length - 1);
  const files = Object.entries(writeGeometry(geometry, extension));
  await saveFiles(files.map(([ending, chunks]) => [stem + ending, chunks]));
  const { columns } = geometry;
  const names = columns ? quoteSome([...columns.points.keys(), ...columns.cells.keys()]) : '';
  if (names)
    console.error(
      `saddle-lab: ${output} leaves out the columns ${names}; a problem file keeps them.`,
    );
}
