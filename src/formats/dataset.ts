import { edgeFingerprint, type Dataset } from '../domain/datasets.ts';
import type { Graph } from '../domain/graph.ts';
import { messageOf, ProblemError } from '../problem/errors.ts';
import { unpack, type NamedBytes } from './archive.ts';
import { readMatrixMarketArray, readMatrixMarketPairs } from './matrixMarket.ts';
import { decodeText, numbersIn, tableRows } from './text.ts';

/** Somewhere that a dataset may be: a folder, a server, the browser's storage. */
export interface DatasetSource {
  place: string;
  /** The dataset's files or its archive. It fails, or gives none, if they are not there. */
  read(dataset: Dataset): Promise<NamedBytes[]>;
}

export interface LoadedDataset {
  graph: Graph;
  /** Unpacked and under their usual names, ready to be kept or served. */
  files: NamedBytes[];
  source: DatasetSource;
}

export const DATASET_FIELD = 'domain.name';

/** The dataset from the first source that has a sound copy. */
export async function loadDataset(
  dataset: Dataset,
  sources: DatasetSource[],
): Promise<LoadedDataset> {
  const findings: string[] = [];
  for (const source of sources) {
    try {
      const files = pickFiles(
        dataset,
        (await source.read(dataset)).flatMap((file) => unpack(file)),
      );
      return { graph: parseDataset(dataset, files), files, source };
    } catch (error) {
      findings.push(`${source.place}: ${messageOf(error).replace(/\.$/, '')}`);
    }
  }
  const reason = `the dataset "${dataset.name}" could not be loaded (${findings.join('; ')}).`;
  throw new ProblemError(DATASET_FIELD, `${reason} It is published at ${dataset.archiveUrl}`);
}

function pickFiles({ files: names }: Dataset, files: NamedBytes[]): NamedBytes[] {
  // Browsers rename a second download, so a lone file need not have the usual name.
  const lone = names.length === 1 && files.length === 1 ? files[0] : undefined;
  return names.map((name) => {
    const file = files.find((candidate) => candidate.name === name) ?? lone;
    if (!file) throw new Error(`no ${name}`);
    return { name, bytes: file.bytes };
  });
}

function parseDataset(dataset: Dataset, [edgeFile, positionFile]: NamedBytes[]): Graph {
  const isMatrix = edgeFile.name.endsWith('.mtx');
  const pairs = parseFile(edgeFile, isMatrix ? readMatrixMarketPairs : readEdgeList);
  const firstId = isMatrix ? 1 : 0;
  const count = dataset.vertices;
  const positions = positionFile
    ? parseFile(positionFile, readMatrixMarketArray)
    : new Float64Array(2 * count).fill(NaN);
  if (positions.length !== 2 * count) throw new Error(`${positionFile.name} is not ${count} by 2`);

  const graph: Graph = {
    ids: Array.from({ length: count }, (_, v) => String(v + firstId)),
    x: positions.slice(0, count),
    y: positions.slice(count),
    from: Int32Array.from(pairs, (pair) => pair[0] - firstId),
    to: Int32Array.from(pairs, (pair) => pair[1] - firstId),
    length: new Float64Array(pairs.length).fill(1),
    geographic: Boolean(positionFile),
  };
  if (pairs.length !== dataset.edges) {
    throw new Error(`${edgeFile.name} has ${pairs.length} edges, not ${dataset.edges}`);
  }
  if (edgeFingerprint(graph) !== dataset.fingerprint) {
    throw new Error(`${edgeFile.name} has other edges than the published graph`);
  }
  return graph;
}

function readEdgeList(text: string): number[][] {
  return tableRows(text).map((row) => numbersIn(row, 2));
}

function parseFile<T>({ name, bytes }: NamedBytes, parse: (text: string) => T): T {
  try {
    return parse(decodeText(bytes));
  } catch (error) {
    throw new Error(`${name}, ${messageOf(error)}`, { cause: error });
  }
}
