// An answer's fields as files. Those of many time steps are written step by step.
import type { Positions } from '../domain/standInPositions.ts';
import { writeZip } from '../formats/archive.ts';
import { writeFieldsCsv, writePvd, writeVtu } from '../formats/fields.ts';
import { encodePieces } from '../formats/text.ts';
import type { SolvedFields } from '../optimise/answer.ts';
import { ProblemError } from '../problem/errors.ts';
import { pointFields } from './exportFields.ts';
import { stepAt } from './snapshot.ts';

/** A table of all time steps, a grid at one of them, or a zip of grids with ParaView's list of them. */
export type FieldFormat = 'csv' | 'vtu' | 'series';

/** Over all steps. At some 150 bytes each, this is near the largest file that a browser can hold. */
const MOST_NODES = 1e7;
/** A zip counts its files in 16 bits. */
const MOST_FILES = 65_000;

function* seriesFiles(
  answer: SolvedFields,
  positions?: Positions,
): Generator<[string, Uint8Array[]]> {
  const { times } = answer.prepared.system.discrete.steps;
  const digits = String(times.length).length;
  const files = Array.from(times, (time, step) => ({
    name: `step-${String(step + 1).padStart(digits, '0')}.vtu`,
    time,
  }));
  yield ['series.pvd', encodePieces(writePvd(files))];
  for (const [step, { name }] of files.entries())
    yield [name, encodePieces(writeVtu(pointFields(answer, positions, step)))];
}

/** `share` is the place in the time horizon at which a single grid is taken. */
export function fieldsFile(
  answer: SolvedFields,
  format: FieldFormat,
  positions?: Positions,
  share = 1,
): Blob {
  const { system } = answer.prepared;
  if (format === 'vtu')
    return new Blob(encodePieces(writeVtu(pointFields(answer, positions, stepAt(system, share)))));
  const { count, times } = system.discrete.steps;
  if (count > 1 && (system.nodeCount > MOST_NODES || (format === 'series' && count > MOST_FILES))) {
    const size = `${count.toLocaleString('en')} steps of ${answer.space.nodeCount.toLocaleString('en')} nodes`;
    throw new ProblemError('', `${size} are too much for one file. Export single steps as VTU.`);
  }
  if (format === 'series') return new Blob(writeZip(seriesFiles(answer, positions)));
  const table = (step: number): Blob =>
    new Blob(encodePieces(writeFieldsCsv(pointFields(answer, positions, step), step === 0)));
  return new Blob([...times.keys()].map(table));
}
