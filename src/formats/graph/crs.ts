// What matters of a coordinate reference system: whether it is in degrees, and how it measures.
import type { Metric } from '../../domain/courses.ts';
import { onTheGlobe } from '../../domain/geography.ts';
import type { GraphDraft } from './draft.ts';
import { GEOGRAPHIC, IN_FEET, IN_OTHER_UNITS, isAmong, isListed } from './epsgCodes.ts';

export interface Crs {
  kind: 'geographic' | 'web mercator' | 'projected';
  /** Of a projected one, if it is known. */
  unit?: string;
}

const WEB_MERCATOR_CODES = [3857, 3785, 900913, 102100, 102113];
const WEB_MERCATOR_RADIUS = 6378137;
const FOOT = 0.3048;

function ofCode(code: number): Crs | undefined {
  if (WEB_MERCATOR_CODES.includes(code)) return { kind: 'web mercator' };
  // Esri's own geographic systems have these two ranges.
  if (isAmong(code, `${GEOGRAPHIC} 37001-37260 104000-104999`)) return { kind: 'geographic' };
  if (!isListed(code)) return undefined;
  if (isAmong(code, IN_OTHER_UNITS)) return { kind: 'projected' };
  return { kind: 'projected', unit: isAmong(code, IN_FEET) ? 'ft' : 'm' };
}

function ofWellKnownText(text: string): Crs {
  if (!/PROJ(CS|CRS)\s*\[/.test(text))
    return { kind: /GEO(GCS|GCRS|DCRS)/.test(text) ? 'geographic' : 'projected' };
  if (/web.?mercator|pseudo.?mercator|auxiliary.?sphere/i.test(text))
    return { kind: 'web mercator' };
  const horizontal = text.split(/VERT_?(CS|CRS)/)[0];
  const metres = Number(
    [...horizontal.matchAll(/UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)/g)].at(-1)?.[1],
  );
  return {
    kind: 'projected',
    unit: metres === 1 ? 'm' : Math.abs(metres / FOOT - 1) < 1e-5 ? 'ft' : undefined,
  };
}

/** From a code, a URN, well-known text or PROJ's parameters. Undefined if it is not known. */
export function readCrs(text: string): Crs | undefined {
  if (/[A-Z]{4}\s*\[\s*"/.test(text)) return ofWellKnownText(text);
  if (/CRS:?(84|83|27)|longlat|latlong|^WGS ?84$/i.test(text)) return { kind: 'geographic' };
  if (/proj\W+(web)?merc\b/.test(text) && /webmerc|\bb\W+6378137/.test(text))
    return { kind: 'web mercator' };
  if (/\bproj\b/.test(text))
    return { kind: 'projected', unit: /units\W+(?:us-)?(m|km|ft)\b/.exec(text)?.[1] };
  const code = /(?<![\d.])\d{4,6}(?![\d.])/.exec(text);
  return code ? ofCode(Number(code[0])) : undefined;
}

/** Web Mercator stretches lengths by one over the cosine of the latitude. This measures true metres. */
export function acrossWebMercator(): Metric {
  const onGlobe = onTheGlobe('m');
  const degrees = ([x, y, z]: number[]): number[] => [
    ((x / WEB_MERCATOR_RADIUS) * 180) / Math.PI,
    (Math.atan(Math.sinh(y / WEB_MERCATOR_RADIUS)) * 180) / Math.PI,
    z,
  ];
  return (a, b) => onGlobe(degrees(a), degrees(b));
}

/** Takes the reference system and the unit from a graph's own attributes. OSMnx gives its lengths in metres. */
export function describeGraph(
  { crs, unit, created_with: writer }: Record<string, unknown>,
  draft: GraphDraft,
): void {
  if (crs) draft.crs = readCrs(typeof crs === 'string' ? crs : JSON.stringify(crs));
  const isOsm =
    (typeof writer === 'string' && /osmnx/i.test(writer)) || draft.ofEdges.byName.has('osmid');
  draft.unit = typeof unit === 'string' ? unit : isOsm ? 'm' : undefined;
  // Its graphs are in degrees unless they say otherwise.
  if (isOsm && !crs) draft.crs = { kind: 'geographic' };
}
