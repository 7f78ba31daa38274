// Esri shapefiles: geometry in .shp, attributes in .dbf, the reference system in .prj and the code page in .cpg.
import { ProblemError, quote } from '../../problem/errors.ts';
import { viewOf } from '../archive.ts';
import type { Bundle, Source } from '../bundle.ts';
import { noteInto } from '../table.ts';
import { lineError } from '../text.ts';
import type { GraphDraft } from './draft.ts';
import { readFeatures } from './geojson.ts';

const HEADER_BYTES = 100;
const DELETED = 0x2a;

/** The library passes over a record that is cut off, and trusts each record's counts. Returns the number of records. */
function checkRecords(view: DataView): number {
  let count = 0;
  for (let at = HEADER_BYTES; at !== view.byteLength; count++) {
    const size = at + 12 <= view.byteLength ? 2 * view.getInt32(at + 4) : 0;
    const isLine =
      size >= 44 && at + 52 <= view.byteLength && view.getInt32(at + 8, true) % 10 === 3;
    const needed = isLine
      ? 44 + 4 * view.getUint32(at + 44, true) + 16 * view.getUint32(at + 48, true)
      : 4;
    if (size < needed || at + 8 + size > view.byteLength)
      throw lineError(() => `byte ${at}`, 'the shapefile is damaged or cut off');
    at += 8 + size;
  }
  return count;
}

function unlessDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    throw new ProblemError('', 'the file is damaged or cut off.');
  }
}

/** Reads all layers, so that a layer of points may describe the junctions. */
export async function readShapefiles(bundle: Bundle, draft: GraphDraft): Promise<void> {
  const { parseShp, parseDbf } = await import('shpjs');
  const features: unknown[] = [];
  const systems = new Set<string | undefined>();
  for (const file of bundle.all('shapefile')) {
    const beside = (ending: string): Source | undefined =>
      bundle.files.find(
        ({ name }) => name.toLowerCase() === file.name.toLowerCase().replace(/(\.shp)?$/, ending),
      );
    const textOf = (source?: Source): string | undefined =>
      source && bundle.text(source, (text) => text.trim());
    for (const index of ['.shx', '.sbn', '.sbx', '.qix', '.qmd', '.shp.xml'].flatMap(
      (ending) => beside(ending) ?? [],
    ))
      bundle.used.add(index);
    systems.add(textOf(beside('.prj')));
    const count = bundle.within(file, () => checkRecords(viewOf(file.bytes)));
    const shapes = bundle.within(file, () => unlessDamaged(() => parseShp(viewOf(file.bytes))));

    const table = beside('.dbf');
    if (!table)
      draft.warnings.push(`${quote(file.name)} has no .dbf beside it, and so no attributes.`);
    const readRecords = ({ bytes }: Source): (Record<string, unknown> | undefined)[] => {
      const view = viewOf(bytes);
      const start = view.getUint16(8, true);
      const size = view.getUint16(10, true);
      if (view.getUint32(4, true) !== count || start + count * size > bytes.length)
        throw new ProblemError(
          '',
          `the table does not have a record for each of the ${count} shapes.`,
        );
      const named = textOf(beside('.cpg')) ?? bundle.choices.encoding;
      const isUnicode = !new TextDecoder().decode(bytes.subarray(start)).includes('\uFFFD');
      if (!named && !isUnicode)
        draft.warnings.push(
          `${quote(file.name)} has no .cpg, so its text is read as Windows-1252.`,
        );
      const records = parseDbf(view, named ?? (isUnicode ? 'utf-8' : 'windows-1252'));
      return records.map((record, k) => (bytes[start + k * size] === DELETED ? undefined : record));
    };
    const records = table && bundle.within(table, () => unlessDamaged(() => readRecords(table)));
    shapes.forEach((geometry, k) => {
      if (!records || records[k])
        features.push({ type: 'Feature', geometry, properties: records?.[k] });
    });
    noteInto(draft.warnings)(
      'Records that are marked as deleted are left out',
      records?.filter((record) => !record).length ?? 0,
    );
  }
  if (systems.size > 1)
    throw new ProblemError(
      '',
      'the shapefiles have different reference systems. Open one, or give them the same.',
    );
  readFeatures({ type: 'FeatureCollection', features }, [...systems][0], draft, bundle.choices);
}
