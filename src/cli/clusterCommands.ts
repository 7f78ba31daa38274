// To another solver and back.
import { Option, type Command } from 'commander';
import { mkdir } from 'node:fs/promises';
import { join, normalize } from 'node:path';
import { readPetscVector } from '../formats/petsc.ts';
import { systemFiles } from '../results/exportSystem.ts';
import { loadAnswer, posedSystem, solvedHere } from '../study/cluster/loadAnswer.ts';
import { petscFiles } from '../study/cluster/petscFiles.ts';
import { EXIT, onFile, raiseExitCode } from './exit.ts';
import { addFieldsOption, saveFields } from './fieldsOption.ts';
import { fileError, naming } from './fileErrors.ts';
import { loadFiles } from './files.ts';
import { loadProblem, type Overrides } from './loadProblem.ts';
import { saveFiles } from './outputs.ts';
import { printReport } from './solveCommand.ts';
import { addProblemOptions } from './solverOptions.ts';

export function addClusterCommands(program: Command): void {
  addProblemOptions(program.command('export'))
    .description('write the optimality system, for PETSc under MPI or as Matrix Market')
    .argument('<file>', 'a problem file')
    .argument('<folder>', 'is made if it is not there')
    .addOption(new Option('--format <name>').choices(['petsc', 'mtx']).default('petsc'))
    .action(onFile(exportSystem));
  addFieldsOption(addProblemOptions(program.command('load')))
    .description('check and report the answer that PETSc found for an exported problem')
    .argument('<file>', 'the problem file')
    .argument('<answer>', 'a vector in PETSc’s binary format')
    .option('--json', 'print one line of JSON')

    .action(onFile(load));
}

async function exportSystem(
  file: string,
  folder: string,
  { format, ...overrides }: { format: string } & Overrides,
): Promise<void> {
  const { problem, geometry } = await loadProblem(file, overrides);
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
  { json, fields, ...overrides }: { json?: boolean; fields?: string } & Overrides,
): Promise<void> {
  const { problem, geometry } = await loadProblem(file, overrides);
  const values = await naming(answerFile, async () =>
    readPetscVector((await loadFiles([answerFile]))[0].bytes),
  );
  const { answer } = await posedSystem(problem, geometry);
  const report = await naming(answerFile, () => loadAnswer(answer, values));
  if (fields) await saveFields(answer, fields);
  printReport(file, report, json);
}
