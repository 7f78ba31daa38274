import type { Command } from 'commander';
import { extname } from 'node:path';
import type { ImportChoices } from '../formats/importChoices.ts';
import { repair } from '../formats/importing.ts';
import { inspect } from '../formats/inspect.ts';
import { problemJsonSchema } from '../formats/jsonSchema.ts';
import { writeProblemFile } from '../formats/problemFile.ts';
import { readDraft } from '../formats/readFiles.ts';
import { namesIn } from '../formats/repaired.ts';
import { writeGeometry } from '../formats/writeGeometry.ts';
import { ProblemError } from '../problem/errors.ts';
import { onFile } from './exit.ts';
import { loadFiles } from './files.ts';
import {
  addImportOptions,
  addStartOption,
  splitImportFlags,
  type ImportFlags,
} from './importOptions.ts';
import { loadProblem } from './loadProblem.ts';
import { saveFiles } from './outputs.ts';
import { withProgress } from './progressLine.ts';

export function addFileCommands(program: Command): void {
  addImportOptions(program.command('inspect'))
    .description('report a graph or mesh file as read, before any repair')
    .argument('<files...>', 'one file, or several that belong together')
    .option('--json', 'print one line of JSON')
    .action(onFile(inspectFiles));
  addStartOption(program.command('convert'))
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
  { json, ...flags }: ImportChoices & { json?: boolean },
): Promise<void> {
  const { choices } = splitImportFlags(flags);
  const draft = await withProgress(async (onProgress) =>
    readDraft(await loadFiles(files), choices, onProgress),
  );
  const { warnings: found, ...facts } = inspect(draft, choices);
  const warnings = [...found];
  let names: ReturnType<typeof namesIn> = { columns: [], regions: [] };
  try {
    const repaired = repair(draft, choices);
    warnings.push(...repaired.changes);
    names = namesIn(repaired);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    warnings.push(`This cannot be solved on: ${error.message}`);
  }
  const report = { format: draft.format, ...facts, ...names };
  if (json) return console.log(JSON.stringify({ ...report, warnings }));
  const print = (name: string, value: unknown): void => {
    const text = [value].flat().join(', ');
    console.log(name.padEnd(15) + text.replace(/\p{Cc}/gu, ' '));
  };
  for (const [name, value] of Object.entries(report)) print(name, value);
  for (const warning of warnings) print('note', warning);
}

async function convert(file: string, output: string, flags: ImportFlags): Promise<void> {
  const { problem, geometry } = await loadProblem(file, flags);
  const extension = extname(output).slice(1).toLowerCase();
  if (extension === 'json') return saveFiles([[output, [writeProblemFile(problem)]]]);
  const stem = output.slice(0, -extension.length - 1);
  const files = Object.entries(writeGeometry(geometry, extension));
  await saveFiles(files.map(([ending, chunks]) => [stem + ending, chunks]));
}
