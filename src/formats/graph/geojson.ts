// GeoJSON (RFC 7946), and the "crs" member of its earlier version.
import { ProblemError, quote } from '../../problem/errors.ts';
import type { ImportChoices } from '../importChoices.ts';
import { MAX_NESTING } from '../limits.ts';
import { noteInto } from '../table.ts';
import { lineError } from '../text.ts';
import { readCrs } from './crs.ts';
import type { GraphDraft } from './draft.ts';
import { asList, asObject, type JsonObject } from './json.ts';
import { addLines, type Feature } from './lines.ts';

function isPosition(point: unknown): boolean {
  return (
    Array.isArray(point) &&
    point.length > 1 &&
    Number.isFinite(point[0]) &&
    Number.isFinite(point[1]) &&
    Number.isFinite(point[2] ?? 0)
  );
}

function findFeatures(json: unknown, draft: GraphDraft): Record<'lines' | 'points', Feature[]> {
  const lines: Feature[] = [];
  const points: Feature[] = [];
  let others = 0;
  const visit = (value: unknown, properties: JsonObject, path: string, depth: number): void => {
    const place = (): string => path;
    const addLine = (coordinates: unknown): void => {
      const line = asList(coordinates, path);
      if (line.length < 2 || !line.every(isPosition))
        throw lineError(place, 'a line needs two or more positions of two numbers');
      lines.push({ points: line as number[][], properties, place });
    };
    if (depth > MAX_NESTING) throw lineError(place, `collections nest deeper than ${MAX_NESTING}`);
    const { type, features, geometry, geometries, coordinates, properties: own } = asObject(value);
    if (type === 'FeatureCollection')
      asList(features, 'features').forEach((feature, k) =>
        visit(feature, {}, `features[${k}]`, depth + 1),
      );
    else if (type === 'Feature') visit(geometry, asObject(own), path, depth + 1);
    else if (type === 'GeometryCollection')
      for (const part of asList(geometries, path)) visit(part, properties, path, depth + 1);
    else if (type === 'LineString') addLine(coordinates);
    else if (type === 'MultiLineString') asList(coordinates, path).forEach(addLine);
    else if (type === 'Point' && isPosition(coordinates))
      points.push({ points: [coordinates as number[]], properties, place });
    else if (value === null || (typeof type === 'string' && /^(Multi)?(Point|Polygon)$/.test(type)))
      others++;
    else throw lineError(place, 'the "type" is missing or not one of GeoJSON’s');
  };
  visit(json, {}, 'geometry', 0);
  noteInto(draft.warnings)('Features that are not lines are left out', others);
  return { lines, points };
}

/** `system` names the coordinate reference system. */
export function readFeatures(
  json: unknown,
  system: string | undefined,
  draft: GraphDraft,
  choices: ImportChoices,
): void {
  const { lines, points } = findFeatures(json, draft);
  if (lines.length === 0)
    throw new ProblemError(
      '',
      'there are no lines among the features. A network is read from lines, not from points or polygons.',
    );
  addLines(lines, points, draft, choices);
  draft.crs = system === undefined ? undefined : readCrs(system);
  if (draft.crs) return;
  const inDegrees = lines.every(({ points }) =>
    points.every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 90),
  );
  draft.crs = { kind: inDegrees ? 'geographic' : 'projected' };
  const cause =
    system === undefined
      ? 'No reference system is given'
      : `The reference system ${quote(system)} is not known`;
  draft.warnings.push(
    `${cause}. By their size, the coordinates are taken as ${inDegrees ? 'degrees' : 'planar'}.`,
  );
}

export function readGeoJson(json: unknown, draft: GraphDraft, choices: ImportChoices): void {
  const { name, code = 'CRS84' } = asObject(asObject(asObject(json).crs).properties);
  const system = name ?? code;
  readFeatures(json, typeof system === 'object' ? undefined : String(system), draft, choices);
}
