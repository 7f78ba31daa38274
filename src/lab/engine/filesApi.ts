// What the worker that reads and writes files offers. It holds the last graph or mesh read.
import type { Graph } from '../../domain/graph.ts';
import { unpack, writeZip, type NamedBytes } from '../../formats/archive.ts';
import { Bundle, type Source } from '../../formats/bundle.ts';
import { companionsOf } from '../../formats/companions.ts';
import { firstRowsOf, type TableSample } from '../../formats/firstRows.ts';
import type { GraphDraft } from '../../formats/graph/draft.ts';
import { COORDINATES, lengthSources } from '../../formats/graph/lengths.ts';
import { fitsDegrees, placesOf } from '../../formats/graph/places.ts';
import type { ImportChoices } from '../../formats/importChoices.ts';
import { poseStart, problemFrom, repair, startsFor } from '../../formats/importing.ts';
import { inspect, type Inspection } from '../../formats/inspect.ts';
import {
  openSources,
  readBundle,
  type Draft,
  type OnProgress,
  type Reading,
} from '../../formats/readFiles.ts';
import { arraysOf, namesIn, type Repaired } from '../../formats/repaired.ts';
import type { Start } from '../../formats/starts/start.ts';
import { writeGeometry } from '../../formats/writeGeometry.ts';
import { groupCount } from '../../linalg/groups.ts';
import { messageOf } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { MeshArrays } from '../../problem/meshArrays.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Sketch } from '../gallery/flatten.ts';
import { whole } from '../views/whole.ts';
import { bytesOf } from './fileBytes.ts';
import { attempt, attemptWithNews } from './outcome.ts';
import { previewSketch } from './previewSketch.ts';

export interface FileProgress {
  stage: string;
  share: number;
}

/** What the user may choose from, and what the file suggests. It is there even if the choices fail. */
export interface Offer {
  format?: string;
  tables: TableSample[];
  graph?: {
    /** The columns that the ends, the positions and the lengths can come from. */
    endSources: string[];
    positionSources: string[];
    lengthSources: string[];
    keys: GraphDraft['keys'];
    directed: boolean;
    /** Only their places tell where its edges meet. */
    isDrawn: boolean;
    geographic: boolean;
    fitsDegrees: boolean;
    hasClosedLinks: boolean;
  };
}

export interface Preview {
  offer: Offer;
  failure?: string;
  result?: {
    found: Inspection;
    notes: string[];
    size: number;
    counts: string;
    nearMiss?: number;
    names: ReturnType<typeof namesIn>;
    starts: Omit<Start, 'pose'>[];
    sketch: Sketch;
  };
}

/** A first problem, and its domain in arrays, which reach the page many times faster than its lists. */
export interface Imported {
  posed: Omit<Problem, 'domain'>;
  arrays: Graph | MeshArrays;
}

type Listener = (progress: FileProgress) => unknown;

const PROGRESS_MILLISECONDS = 50;

let sources: Source[];
/** The files are read again only for the choices that change what a reader does. */
let held: { key: string; bundle: Bundle; reading: Promise<Reading> };
/** What the last preview made, which is what Import then takes. */
let previewed: { repaired: Repaired; name: string };

function read(choices: ImportChoices, onProgress: OnProgress): typeof held {
  const { ends, id, join, encoding, position = [] } = choices;
  const key = JSON.stringify([ends, id, join, encoding, position.length > 3 && position]);
  if (held?.key === key) return held;
  const bundle = new Bundle(sources, choices);
  return (held = { key, bundle, reading: readBundle(bundle, onProgress) });
}

function pacedProgress(send: (progress: FileProgress) => void): OnProgress {
  let due = 0;
  return (stage, share) => {
    if (performance.now() < due && share > 0) return;
    due = performance.now() + PROGRESS_MILLISECONDS;
    send({ stage, share });
  };
}

function graphOffer(draft: GraphDraft, choices: ImportChoices): Offer['graph'] {
  const { keys, directed, ofVertices, ofEdges } = draft;
  const offer = {
    endSources: draft.isDrawn || keys.ends ? [...(keys.ends ?? []), ...ofEdges.names()] : [],
    positionSources: ofVertices
      .names()
      .filter((name) => ofVertices.byName.get(name)!.numberCount > 0),
    keys,
    directed,
    isDrawn: draft.isDrawn || draft.lengthSource === COORDINATES,
    hasClosedLinks:
      draft.subject?.kind === 'pipes' &&
      Boolean(ofEdges.byName.get('status')?.requireNumbers(draft.from.length).includes(0)),
  };
  try {
    const places = placesOf(draft, { position: choices.position });
    return {
      ...offer,
      lengthSources: lengthSources(draft, places),
      geographic: places.geographic,
      fitsDegrees: fitsDegrees(places),
    };
  } catch {
    // The preview says what is wrong with the positions.
    return { ...offer, lengthSources: [], geographic: false, fitsDegrees: false };
  }
}

function resultOf(draft: Draft & Reading, choices: ImportChoices): Preview['result'] {
  const found = inspect(draft, choices);
  const repaired = repair(draft, choices);
  previewed = { repaired, name: draft.name };
  const counts =
    repaired.kind === 'graph'
      ? `${whole(repaired.graph.ids.length)} vertices and ${whole(repaired.graph.from.length)} edges`
      : `${whole(repaired.mesh.points.length / 3)} points and ${whole(groupCount(repaired.mesh.cells))} cells`;
  return {
    found,
    notes: [...found.warnings, ...repaired.changes],
    size: repaired.size,
    counts,
    nearMiss: repaired.kind === 'graph' ? repaired.nearMiss : undefined,
    names: namesIn(repaired),
    starts: startsFor(repaired).map(({ id, label, description }) => ({ id, label, description })),
    sketch: previewSketch(repaired),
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
  /** Gives a problem file's problem, or nothing if there is a graph or mesh to preview. */
  read: (given: File[], listener: Listener) =>
    attemptWithNews(listener, async (send) => {
      const onProgress = pacedProgress(send);
      const files = await Promise.all(given.map(bytesOf));
      sources = await openSources(files, onProgress);
      const { bundle, reading } = read({}, onProgress);
      // With other columns for its ends, a table that is refused may yet be read.
      const found = await reading.catch((error: unknown) => {
        if (!bundle.samples.some(({ names }) => names.length > 1)) throw error;
      });
      if (found?.kind !== 'problem') return undefined;
      return problemFrom(found, {
        fetchFiles: async (paths) => filesNamed(files, paths, found.name),
        onProgress,
      });
    }),

  preview: (choices: ImportChoices, listener: Listener) =>
    attemptWithNews(listener, async (send): Promise<Preview> => {
      const { bundle, reading } = read(choices, pacedProgress(send));
      const offer: Offer = { tables: bundle.samples };
      try {
        const draft = (await reading) as Draft & Reading;
        offer.format = draft.format;
        if (bundle.samples.length === 0) offer.tables = firstRowsOf(draft);
        if (draft.kind === 'graph') offer.graph = graphOffer(draft, choices);
        return { offer, result: resultOf(draft, choices) };
      } catch (error) {
        return { offer, failure: messageOf(error) };
      }
    }),

  take: (start?: string) =>
    attempt((): Imported => {
      const { repaired, name } = previewed;
      return { posed: poseStart(repaired, name, start), arrays: arraysOf(repaired) };
    }),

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
