// GeoJSON (RFC 7946): each line is an edge, and lines are joined where their ends coincide.
import { greatCircleKilometres } from '../../domain/geography.ts';
import { MAX_NESTING } from '../limits.ts';
import { lineError } from '../text.ts';
import type { GraphDraft } from './draft.ts';
import { asList, asObject, type JsonObject } from './json.ts';

const MEASURED = 'length along the line';

interface Line {
  points: number[][];
  properties: JsonObject;
  path: string;
}

function findLines(json: unknown, draft: GraphDraft): Line[] {
  const lines: Line[] = [];
  let others = 0;
  const add = (coordinates: unknown, properties: JsonObject, path: string): void => {
    const points = asList(coordinates, path) as number[][];
    if (
      points.length < 2 ||
      !points.every(
        (point) => Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1]),
      )
    )
      throw lineError(() => path, 'a line needs two or more positions of two numbers');
    lines.push({ points, properties, path });
  };
  const visit = (value: unknown, properties: JsonObject, path: string, depth: number): void => {
    if (depth > MAX_NESTING)
      throw lineError(() => path, `collections nest deeper than ${MAX_NESTING}`);
    const { type, features, geometry, geometries, coordinates, properties: own } = asObject(value);
    if (type === 'FeatureCollection')
      asList(features, 'features').forEach((feature, k) =>
        visit(feature, {}, `features[${k}]`, depth + 1),
      );
    else if (type === 'Feature') visit(geometry, asObject(own), path, depth + 1);
    else if (type === 'GeometryCollection')
      for (const part of asList(geometries, path)) visit(part, properties, path, depth + 1);
    else if (type === 'LineString') add(coordinates, properties, path);
    else if (type === 'MultiLineString')
      for (const part of asList(coordinates, path)) add(part, properties, path);
    else if (value === null || /^(Multi)?(Point|Polygon)$/.test(String(type))) others++;
    else throw lineError(() => path, 'the "type" is missing or not one of GeoJSON’s');
  };
  visit(json, {}, 'geometry', 0);
  if (others > 0) draft.warnings.push(`Features that are not lines are left out: ${others}.`);
  return lines;
}

export function readGeoJson(json: unknown, draft: GraphDraft): void {
  const lines = findLines(json, draft);
  const { name } = asObject(asObject(asObject(json).crs).properties);
  const inDegrees = typeof name !== 'string' || /CRS:?8[34]|:4\d{3}$/i.test(name);
  draft.geographic =
    inDegrees &&
    lines.every(({ points }) => points.every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 90));
  if (inDegrees && !draft.geographic)
    draft.warnings.push('The coordinates are too large for degrees, and are taken as planar.');
  draft.lengthColumn = MEASURED;

  const vertices = new Map<string, number>();
  for (const { points, properties, path } of lines) {
    const place = (): string => path;
    const [from, to] = [points[0], points.at(-1)!].map(([x, y]) => {
      const vertex = vertices.get(`${x} ${y}`) ?? draft.vertex(String(vertices.size + 1), place);
      vertices.set(`${x} ${y}`, vertex);
      draft.position(vertex, x, y, place);
      return vertex;
    });
    const length = points.slice(1).reduce((sum, [x, y], k) => {
      const [x0, y0] = points[k];
      return (
        sum +
        (draft.geographic ? 1000 * greatCircleKilometres(x0, y0, x, y) : Math.hypot(x - x0, y - y0))
      );
    }, 0);
    draft.edge(from, to, [...Object.entries(properties), [MEASURED, length]], place);
  }
  const touching = lines.filter(({ points }) =>
    points.slice(1, -1).some(([x, y]) => vertices.has(`${x} ${y}`)),
  ).length;
  if (touching > 0)
    draft.warnings.push(
      `Lines are joined only at their ends; ${touching} of them pass through an end of a line.`,
    );
}
