import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import { lineError } from '../text.ts';
import type { GraphDraft } from './draft.ts';
import { isPlaced, type Placement } from './places.ts';

export const UNIT_LENGTHS = 'unit';
export const COORDINATES = 'coordinates';
/** What lines on a map call their `COORDINATES`. */
export const ALONG_THE_LINE = 'length along the line';

const UNITS: [RegExp, string][] = [
  [/^(m|met(re|er)s?)$/, 'm'],
  [/^(km|kilomet(re|er)s?)$/, 'km'],
  [/^(ft|feet)$/, 'ft'],
  [/^(mi|miles?)$/, 'mi'],
  [/^mm$/, 'mm'],
  [/^cm$/, 'cm'],
  [/^([uµμ]m|microns?)$/, 'µm'],
];
const WORDS = 'length|len|distance|dist|l(ä|ae)nge|longueur|longitud|lunghezza|lengte|shape_leng';
/** The earlier is preferred. "weight" and "value" are not among these: a strong tie is no long one. */
const LENGTH_NAMES = [
  /^length$/i,
  new RegExp(
    `^(${WORDS})([ _]?[([]?(m|km|ft|mi|mm|cm|[uµ]m|metres|meters|miles|feet)[)\\]]?)?$`,
    'i',
  ),
  /^((pipe|line|link|edge|arc|seg(ment)?|road|cable|shape)[ _]?length|length[ _(])/i,
  /^(km|miles|metres|meters)$/i,
];

export function isLengthName(name: string): boolean {
  return LENGTH_NAMES.some((pattern) => pattern.test(name));
}

/** The unit that a heading such as "length_km" or "x (m)" names. */
export function unitInName(name = ''): string | undefined {
  const last =
    name
      .toLowerCase()
      .split(/[\s_()[\]]+/)
      .filter(Boolean)
      .at(-1) ?? '';
  return UNITS.find(([pattern]) => pattern.test(last))?.[1];
}

/** What lengths may be taken from. */
export function lengthSources(draft: GraphDraft, places: Placement): string[] {
  const columns = [...draft.ofEdges.byName]
    .filter(([, { numberCount }]) => numberCount > 0)
    .map(([name]) => name);
  const measured = draft.isDrawn ? [ALONG_THE_LINE] : [];
  return [
    ...new Set([...columns, ...measured, ...(isPlaced(places) ? [COORDINATES] : []), UNIT_LENGTHS]),
  ];
}

function defaultSource(draft: GraphDraft, places: Placement): string {
  const named = LENGTH_NAMES.flatMap((pattern) =>
    draft.ofEdges.names().filter((name) => pattern.test(name)),
  );
  return draft.lengthSource ?? named[0] ?? (isPlaced(places) ? COORDINATES : UNIT_LENGTHS);
}

export interface Lengths {
  source: string;
  /** An edge without a length has NaN. */
  length: Float64Array;
  unit?: string;
  description: string;
}

export function lengthsOf(
  draft: GraphDraft,
  places: Placement,
  source = defaultSource(draft, places),
): Lengths {
  const { from, to } = places;
  const described = (length: Float64Array, unit: string | undefined, text: string): Lengths => ({
    source,
    length,
    unit,
    description: `${text}${unit ? `, in ${unit}` : ''}.`,
  });
  const isOwn = source === draft.lengthSource;
  const column = draft.ofEdges.byName.get(source);
  const isMeasured = source === COORDINATES || (source === ALONG_THE_LINE && draft.isDrawn);
  // A column may well be called "unit", and hold the names of units.
  if (column ? column.numberCount > 0 || source !== UNIT_LENGTHS : isOwn && !isMeasured) {
    const length =
      column?.requireNumbers(from.length).slice() ?? new Float64Array(from.length).fill(NaN);
    if (column?.firstNegative) {
      const { place, value } = column.firstNegative;
      throw lineError(place, `${quote(source)} is ${value}, and a length cannot be negative`);
    }
    const unit = unitInName(source) ?? (source === 'length' ? draft.unit : undefined);
    return described(length, unit, `Lengths come from ${quote(source)}`);
  }
  if (source === UNIT_LENGTHS)
    return described(new Float64Array(from.length).fill(1), undefined, 'Every edge gets length 1');
  if (!isMeasured || !(isOwn || isPlaced(places)))
    throw new ProblemError(
      '',
      `lengths cannot come from ${quote(source)}; there are ${quoteSome(lengthSources(draft, places))}.`,
    );

  // On a map, "coordinates" asks for the distance between the ends in place of the way along the line.
  const isStraight = draft.isDrawn && source === COORDINATES;
  const length = places
    .measure(isStraight)
    .map((value, e) => (from[e] === to[e] && value === 0 && source === COORDINATES ? NaN : value));
  const how = [
    places.courses && !isStraight
      ? 'Lengths are measured along the lines'
      : 'Lengths are the distances between the ends',
    places.z ? ', counting z' : '',
    places.geographic
      ? ', on the globe'
      : draft.crs?.kind === 'web mercator'
        ? ', less the stretching of Web Mercator'
        : '',
  ];
  return described(length, places.unit ?? (isOwn ? draft.unit : undefined), how.join(''));
}
