// Lines on a map as a graph. Each is an edge, and those with equal ends share a vertex.
import { arcLengths } from '../../domain/courses.ts';
import { quoteSome } from '../../problem/errors.ts';
import { valueNamed } from '../../problem/problem.ts';
import { unusedName, type Entries } from '../attributes.ts';
import type { ImportChoices } from '../importChoices.ts';
import { PointTable } from '../pointTable.ts';
import { noteInto } from '../table.ts';
import { guessEnds, idHeadings } from '../tables/guessEnds.ts';
import { REPORT_EVERY, type Place } from '../text.ts';
import type { GraphDraft } from './draft.ts';
import type { JsonObject } from './json.ts';
import { ALONG_THE_LINE } from './lengths.ts';
import { findName } from './places.ts';

export interface Feature {
  /** Of a line; a point has one. */
  points: number[][];
  properties: JsonObject;
  place: Place;
}

/** A junction's name may stand at ends that are up to this share of a line's length apart. */
const WIDEST_NAMED_GAP = 0.25;
/** The share of the lines whose names must fit their places. */
const CONSISTENT = 0.9;
const SAMPLED_LINES = 200;

const textOf = (value: unknown): string =>
  typeof value === 'object' || value === undefined ? '' : String(value).trim();

/** The two properties that name the junctions at a line's ends. */
function junctionKeys(lines: Feature[], chosen?: string[]): string[] | undefined {
  const sample = lines.slice(0, SAMPLED_LINES);
  const header = [...new Set(sample.flatMap(({ properties }) => Object.keys(properties)))];
  if (chosen) return chosen.map((name) => findName(name, header, 'the ends of the lines'));
  const rows = sample.map(({ properties }) =>
    header.map((name) => textOf(valueNamed(properties, name))),
  );
  const guess = guessEnds(header, rows);
  return guess?.isNamed ? guess.columns.map((column) => header[column]) : undefined;
}

/**
 * Gives each name to the place where most of its lines end. A line may be drawn against the order of its
 * names, so each name counts at both of its ends, and more at its own. Undefined if names and places disagree.
 */
function placesOfNames(
  lines: Feature[],
  names: string[][],
  ends: number[][],
  pointOf: number[][],
): Map<string, number> | undefined {
  const votes = new Map<string, { name: string; place: number; count: number }>();
  names.forEach((pair, e) =>
    pair.forEach((name, own) =>
      ends[e].forEach((place, end) => {
        const key = `${place} ${name}`;
        if (!votes.has(key)) votes.set(key, { name, place, count: 0 });
        votes.get(key)!.count += end === own ? 3 : 2;
      }),
    ),
  );
  const placeOf = new Map<string, number>();
  const named = new Set<number>();
  for (const { name, place } of [...votes.values()].sort((a, b) => b.count - a.count)) {
    if (!name || placeOf.has(name) || named.has(place)) continue;
    placeOf.set(name, place);
    named.add(place);
  }
  const apart = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const fitting = names.filter((pair, e) => {
    const reach = WIDEST_NAMED_GAP * arcLengths(lines[e].points, apart).at(-1)!;
    const isNear = (name: string): boolean =>
      !placeOf.has(name) ||
      ends[e].some((end) => apart(pointOf[end], pointOf[placeOf.get(name)!]) <= reach);
    return pair.every(isNear);
  });
  return fitting.length >= CONSISTENT * lines.length ? placeOf : undefined;
}

/** Moves an end without a name to the place that has its line's name for it. Returns where each has moved. */
function joinByNames(
  names: string[][],
  ends: number[][],
  placeOf: Map<string, number>,
  pointOf: number[][],
): Map<number, number> {
  const named = new Set(placeOf.values());
  const moved = new Map<number, number>();
  names.forEach((pair, e) => {
    for (const place of pair.flatMap((name) => placeOf.get(name) ?? [])) {
      if (ends[e].includes(place)) continue;
      const gaps = ends[e].map((end) =>
        Math.hypot(pointOf[end][0] - pointOf[place][0], pointOf[end][1] - pointOf[place][1]),
      );
      const end = ends[e][Number(gaps[1] < gaps[0])];
      if (!named.has(end)) moved.set(end, place);
    }
  });
  return moved;
}

/** The property that tells all points apart, if its heading says that it is their name. */
function nameKeyOf(points: Feature[]): string | undefined {
  const isDistinct = (key: string): boolean =>
    new Set(points.map(({ properties }) => textOf(valueNamed(properties, key)))).size ===
    points.length;
  return idHeadings(Object.keys(points[0]?.properties ?? {})).find(isDistinct);
}

/** A point at the end of a line describes the vertex there. */
export function addLines(
  lines: Feature[],
  points: Feature[],
  draft: GraphDraft,
  choices: ImportChoices,
): void {
  draft.isDrawn = true;
  draft.lengthSource = ALONG_THE_LINE;
  // Pipes meet a manhole at several heights, so heights part ends only in a drawing that has risers.
  draft.isThreeDimensional = lines.some(({ points }) =>
    points.some(
      ([x, y, z], k) =>
        k > 0 &&
        x === points[k - 1][0] &&
        y === points[k - 1][1] &&
        Math.abs(z - points[k - 1][2]) > 0,
    ),
  );
  const table = new PointTable();
  const heightOf = (point: number[]): number => (draft.isThreeDimensional ? (point[2] ?? 0) : 0);
  const pointOf: number[][] = [];
  const ends = lines.map(({ points }) =>
    [points[0], points[points.length - 1]].map((point) => {
      const place = table.add(point[0], point[1], heightOf(point));
      pointOf[place] ??= point;
      return place;
    }),
  );

  let keys = junctionKeys(lines, choices.ends);
  const names = lines.map(
    ({ properties }) => keys?.map((key) => textOf(valueNamed(properties, key))) ?? [],
  );
  const placeOf = (keys && placesOfNames(lines, names, ends, pointOf)) ?? new Map<string, number>();
  if (keys && placeOf.size === 0) {
    draft.warnings.push(
      `The names under ${quoteSome(keys)} do not fit the places of the ends, so vertices are numbered.`,
    );
    keys = undefined;
  } else if (keys) draft.warnings.push(`Vertices are named by ${quoteSome(keys)}.`);
  draft.keys.ends = keys;
  const note = noteInto(draft.warnings);
  const moved =
    choices.join === false ? new Map<number, number>() : joinByNames(names, ends, placeOf, pointOf);
  note('Ends that lie apart but have the same name are joined', moved.size);

  const nameAt = new Map([...placeOf].map(([name, place]) => [place, name.normalize()]));
  const described = points.map(({ points: [point] }) =>
    table.find(point[0], point[1], heightOf(point)),
  );
  const nameKey = keys ? undefined : nameKeyOf(points);
  points.forEach(({ properties }, k) => {
    const name = nameKey && textOf(valueNamed(properties, nameKey));
    if (name && described[k] >= 0) nameAt.set(described[k], name.normalize());
  });
  const taken = new Set(nameAt.values());
  const vertexOf = new Int32Array(pointOf.length);
  pointOf.forEach((point, place) => {
    if (moved.has(place)) return;
    const where = (): string => `end ${place + 1}`;
    vertexOf[place] = draft.declare(
      nameAt.get(place) ?? unusedName(String(place + 1), (name) => taken.has(name)),
      where,
    );
    draft.position(vertexOf[place], point, where);
  });
  for (const [place, other] of moved) vertexOf[place] = vertexOf[other];
  // An end's number goes on naming its vertex, unless a junction has that name.
  for (const place of [...nameAt.keys(), ...moved.keys()])
    if (!taken.has(String(place + 1))) draft.aliases.set(String(place + 1), vertexOf[place]);

  const without = (properties: JsonObject, left: (string | undefined)[] = []): Entries =>
    Object.entries(properties).filter(([name]) => !left.includes(name));
  points.forEach(({ properties, place }, k) => {
    if (described[k] >= 0)
      draft.ofVertices.describe(
        vertexOf[described[k]],
        without(properties, [nameKey, 'x', 'y', 'X', 'Y']),
        place,
      );
  });
  note('Points that lie at no end of a line are left out', described.filter((v) => v < 0).length);
  lines.forEach(({ points, properties, place }, e) => {
    draft.edge(vertexOf[ends[e][0]], vertexOf[ends[e][1]], without(properties, keys), place);
    if (points.length > 2) draft.courses.set(e, points);
    if (e % REPORT_EVERY === 0) draft.onShare?.(e / lines.length);
  });
}
