// What the worker that reads and writes files offers. It holds the last graph or mesh read.
import { unpack, writeZip, type NamedBytes } from '../../formats/archive.ts';
import { companionsOf } from '../../formats/companions.ts';
import { fitsDegrees, lengthSources } from '../../formats/graph/lengths.ts';
import type { ImportChoices, Repaired } from '../../formats/importChoices.ts';
import { defaultProblem, problemFrom, repair } from '../../formats/importing.ts';
import { inspect, type Inspection } from '../../formats/inspect.ts';
import { readFiles, type Draft, type Reading } from '../../formats/readFiles.ts';
import { writeGeometry } from '../../formats/writeGeometry.ts';
import type { Geometry } from '../../problem/geometry.ts';
import { whole } from '../views/whole.ts';
import { bytesOf } from './fileBytes.ts';
import { attempt, attemptWithNews } from './outcome.ts';

/** What the user may choose from, and what the file suggests. */
export interface Offer {
  format: string;
  graph?: { lengthSources: string[]; directed: boolean; geographic: boolean; fitsDegrees: boolean };
}

export interface Preview {
  found: Inspection;
  changes: string[];
  size: number;
  result: string;
}

let held: Draft & Reading;
/** What the last preview made, which is what Import then takes. */
let previewed: Repaired;

function offerOf(draft: typeof held): Offer {
  if (draft.kind === 'mesh') return { format: draft.format };
  const { format, directed, geographic } = draft;
  const fits = fitsDegrees(draft);
  return {
    format,
    graph: {
      lengthSources: lengthSources(draft),
      directed,
      geographic: geographic && fits,
      fitsDegrees: fits,
    },
  };
}

/** The dropped files that a problem file names, with those that by convention lie beside the first. */
function filesNamed(dropped: NamedBytes[], paths: string[], problemName: string): NamedBytes[] {
  const wanted = paths.map((path) => path.replace(/.*[/\\]/, '').toLowerCase());
  const known = [...wanted, ...companionsOf(wanted[0])];
  const isKnown = ({ name }: NamedBytes): boolean => known.includes(name.toLowerCase());
  const files = dropped
    .flatMap((file) => (isKnown(file) ? [file] : unpack(file)))
    .filter((file) => isKnown(file) && file.name !== problemName);
  const missing = paths.filter(
    (_, k) => !files.some(({ name }) => name.toLowerCase() === wanted[k]),
  );
  if (missing.length > 0)
    throw new Error(`drop ${missing.join(' and ')} together with the problem file.`);
  return files;
}

export const filesApi = {
  read: (given: File[], listener: (stage: string) => unknown) =>
    attemptWithNews(listener, async (send) => {
      const files = await Promise.all(given.map(bytesOf));
      const reading = readFiles(files, undefined, send);
      if (reading.kind !== 'problem') return { offer: offerOf((held = reading)) };
      return problemFrom(reading, async (paths) => filesNamed(files, paths, reading.name));
    }),

  preview: (choices: ImportChoices) =>
    attempt((): Preview => {
      const { domain, changes, size } = (previewed = repair(held, choices));
      const counts =
        domain.kind === 'graph'
          ? { vertices: domain.vertices, edges: domain.edges }
          : { points: domain.points, cells: domain.cells };
      const result = Object.entries(counts)
        .map(([name, list]) => `${whole(list.length)} ${name}`)
        .join(' and ');
      return { found: inspect(held, choices), changes, size, result };
    }),

  take: () => attempt(() => defaultProblem(previewed.domain, held.name)),

  write: (geometry: Geometry, extension: string) =>
    attempt(() => {
      const files = Object.entries(writeGeometry(geometry, extension));
      if (files.length === 1) return new Blob(files[0][1]);
      return new Blob(
        writeZip(Object.fromEntries(files.map(([ending, chunks]) => [`graph${ending}`, chunks]))),
      );
    }),
};

export type FilesApi = typeof filesApi;
