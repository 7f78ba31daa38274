// To another solver and back.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { mkdir } from 'node:fs/promises';
import { extname, join, normalize } from 'node:path';
import { readPetscVector } from '../formats/petsc.ts';
import { systemFiles } from '../results/exportSystem.ts';
import { fieldsFile, type FieldFormat } from '../results/fieldFiles.ts';
import { loadAnswer, posedSystem, solvedHere } from '../study/cluster/loadAnswer.ts';
import { petscFiles } from '../study/cluster/petscFiles.ts';
import { EXIT, onFile, raiseExitCode } from './exit.ts';
import { fileError, naming } from './fileErrors.ts';
import { loadFiles } from './files.ts';
import { loadProblem, type Overrides } from './loadProblem.ts';
import { saveFiles } from './outputs.ts';
import { printReport } from './solveCommand.ts';
import { addSetOption } from './solverOptions.ts';

const FIELD_FORMATS: Record<string, FieldFormat> = {
  '.csv': 'csv',
  '.vtu': 'vtu',
  '.zip': 'series',
};

export function addClusterCommands(program: Command): void {
  addSetOption(program.command('export'))
    .description('write the optimality system, for PETSc under MPI or as Matrix Market')
    .argument('<file>', 'a problem file')
    .argument('<folder>', 'is made if it is not there')
    .addOption(new Option('--format <name>').choices(['petsc', 'mtx']).default('petsc'))
    .action(onFile(exportSystem));
  addSetOption(program.command('load'))
    .description('check and report the answer that PETSc found for an exported problem')
    .argument('<file>', 'the problem file')
    .argument('<answer>', 'a vector in PETSc’s binary format')
    .option('--json', 'print one line of JSON')
    .option(
      '--fields <output>',
      'write the fields as .csv, .vtu (the last time step) or .zip (all, for ParaView)',
      fieldsArgument,
    )
    .action(onFile(load));
}

function fieldsArgument(path: string): string {
  if (!FIELD_FORMATS[extname(path).toLowerCase()])
    throw new InvalidArgumentError('It must end in .csv, .vtu or .zip.');
  return path;
}

async function exportSystem(
  file: string,
  folder: string,
  { format, set }: { format: string } & Overrides,
): Promise<void> {
  const { problem, geometry } = await loadProblem(file, { set });
  // `join` shortens the files' paths below in the same way. An empty name stays an error.
  const path = folder && normalize(folder);
  await naming(folder, () => mkdir(path, { recursive: true }).catch(fileError));
  const forPetsc = format === 'petsc';
  const { answer, report } = await (forPetsc ? posedSystem : solvedHere)(problem, geometry);
  for (const warning of report?.warnings ?? []) console.error(`saddle-lab: ${file}: ${warning}`);
  if (report?.converged === false) raiseExitCode(EXIT.notConverged);
  const { prepared } = answer;
  const files = forPetsc ? petscFiles(problem, prepared) : systemFiles(prepared.system);
  await saveFiles(Object.entries(files).map(([name, chunks]) => [join(folder, name), chunks]));
  console.log(`${folder}: ${Object.keys(files).join(', ')}`);
  if (forPetsc) console.log(`Next: mpiexec -n 2 python3 ${join(folder, 'solve.py')}`);
}

async function load(
  file: string,
  answerFile: string,
  { json, fields, set }: { json?: boolean; fields?: string } & Overrides,
): Promise<void> {
  const { problem, geometry } = await loadProblem(file, { set });
  const values = await naming(answerFile, async () =>
    readPetscVector((await loadFiles([answerFile]))[0].bytes),
  );
  const { answer } = await posedSystem(problem, geometry);
  const report = await naming(answerFile, () => loadAnswer(answer, values));
  if (fields) {
    const blob = fieldsFile(answer, FIELD_FORMATS[extname(fields).toLowerCase()]);
    const bytes = new Uint8Array(await blob.arrayBuffer());
    await saveFiles([[fields, [bytes]]]);
  }
  printReport(file, report, json);
}
