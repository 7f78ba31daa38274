// Flags that say how to take a graph or mesh file. They have the names of the keys of a domain of kind "file".
import { Option, type Command } from 'commander';
import { importChoices, type ImportChoices } from '../formats/importChoices.ts';
import { START_IDS } from '../formats/starts/start.ts';
import { parseWith } from '../problem/parse.ts';
import { object } from '../problem/schema.ts';
import { numberArgument } from './numberArgument.ts';

export type ImportFlags = ImportChoices & { start?: string };

const listArgument = (text: string): string[] => text.split(',').map((name) => name.trim());

export function addImportOptions(command: Command): Command {
  const options = [
    new Option(
      '--ends <from,to>',
      'the columns of an edge’s ends, by heading or by number',
    ).argParser(listArgument),
    new Option('--id <column>', 'the node table’s column of ids'),
    new Option('--length <source>', 'the column that gives length, or "coordinates" or "unit"'),
    new Option(
      '--position <x,y[,z]>',
      'the columns of the vertices’ positions, or x1,y1,x2,y2 in an edge table',
    ).argParser(listArgument),
    new Option('--join', 'join what lies at one place (the default)').hideHelp(),
    new Option('--no-join', 'keep apart what lies at one place, for cracks and bridges'),
    new Option('--snap <distance>', 'also join what is this near').argParser(numberArgument),
    new Option('--largest-component', 'keep only the largest piece of a graph'),
    new Option('--drop-closed', 'leave out the closed links of a pipe network'),
    new Option('--encoding <name>', 'the code page of text that is not Unicode'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Graph and mesh files:'));
  return command;
}

export function addStartOption(command: Command): Command {
  const option = new Option(
    '--start <name>',
    'the problem to pose on a graph or mesh file',
  ).choices(START_IDS);
  return addImportOptions(command).addOption(option.helpGroup('Graph and mesh files:'));
}

/** Takes these flags out of a command's, and checks them. */
export function splitImportFlags<Flags extends ImportFlags>({
  start,
  ...flags
}: Flags): { choices: ImportChoices; start?: string; others: Omit<Flags, keyof ImportFlags> } {
  const entries = Object.entries(flags);
  const isChoice = ([key]: [string, unknown]): boolean => key in importChoices;
  return {
    choices: parseWith(object(importChoices), Object.fromEntries(entries.filter(isChoice))),
    start,
    others: Object.fromEntries(entries.filter((entry) => !isChoice(entry))) as Omit<
      Flags,
      keyof ImportFlags
    >,
  };
}
