import { InvalidArgumentError, type Command } from 'commander';
import { extname } from 'node:path';
import type { SolvedFields } from '../optimise/answer.ts';
import { fieldsFile, type FieldFormat } from '../results/fieldFiles.ts';
import { saveFiles } from './outputs.ts';

const FIELD_FORMATS: Record<string, FieldFormat> = {
  '.csv': 'csv',
  '.vtu': 'vtu',
  '.zip': 'series',
};

function fieldsArgument(path: string): string {
  if (!FIELD_FORMATS[extname(path).toLowerCase()])
    throw new InvalidArgumentError('It must end in .csv, .vtu or .zip.');
  return path;
}

export function addFieldsOption(command: Command): Command {
  return command.option(
    '--fields <output>',
    'write the fields as .csv, .vtu (the last time step) or .zip (all, for ParaView)',
    fieldsArgument,
  );
}

export async function saveFields(answer: SolvedFields, path: string): Promise<void> {
  const blob = fieldsFile(answer, FIELD_FORMATS[extname(path).toLowerCase()]);
  await saveFiles([[path, [new Uint8Array(await blob.arrayBuffer())]]]);
}
