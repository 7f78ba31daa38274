// Where a draft's vertices lie, which way its edges run, and how lengths are measured among them.
import {
  arcLengths,
  coursesFrom,
  euclidean,
  polylineOf,
  type Courses,
  type Metric,
  type Embedding,
} from '../../domain/courses.ts';
import { distances, onTheGlobe } from '../../domain/geography.ts';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import type { ImportChoices } from '../importChoices.ts';
import { noteInto, type Note } from '../table.ts';
import { acrossWebMercator } from './crs.ts';
import type { GraphDraft } from './draft.ts';
import { unitInName } from './lengths.ts';

export interface Placement extends Embedding {
  geographic: boolean;
  /** The attributes that the positions come from. */
  source: string[];
  /** Along each edge's course, or straight from end to end. */
  measure(straight: boolean): Float64Array;
  /** Of what `measure` gives. */
  unit?: string;
  notes: string[];
}

const UNIT_ENDING = '([ _]?[([]?(m|km|ft|mm|um|deg)[)\\]]?)?';
const axisPattern = (axis: string, others = ''): RegExp =>
  new RegExp(
    `^(${axis}|${axis}[ _-]?(coord(inate)?|pos)|(coord|pos|position|point|node)[ _.]?${axis}${others})${UNIT_ENDING}$`,
    'i',
  );
const PLANAR = [axisPattern('x', '|easting'), axisPattern('y', '|northing')];
const HEIGHT = axisPattern('z');
const DEGREES = [/^(\w+_)?(lon|lng|long|longitude)(_deg)?$/i, /^(\w+_)?(lat|latitude)(_deg)?$/i];

/** A projection keeps distances to within this share over a town or a region. A drawing does not. */
const FAITHFUL = 0.05;
const SAMPLED_EDGES = 200;
/** A course fits its edge if its ends are nearer to the vertices than this share of its length. */
const NEAR_END = 0.25;

export function isPlaced({ x, y }: Embedding): boolean {
  return !x.some(Number.isNaN) && x.some((_, v) => x[v] !== x[0] || y[v] !== y[0]);
}

export function fitsDegrees({ x, y }: Embedding): boolean {
  return x.some(Number.isFinite) && !x.some((_, v) => Math.abs(x[v]) > 360 || Math.abs(y[v]) > 90);
}

export function looksLikeDegrees([across, up]: string[]): boolean {
  return DEGREES[0].test(across) && DEGREES[1].test(up);
}

/** The name among `known` that a user means, who may not keep its capitals. */
export function findName(name: string, known: string[], what: string): string {
  const found = known.includes(name)
    ? name
    : known.find((other) => other.toLowerCase() === name.toLowerCase());
  if (found !== undefined) return found;
  const others =
    known.length > 0 ? `there are ${known.slice(0, 30).map(quote).join(', ')}` : 'there is none';
  throw new ProblemError('', `no column is named ${quote(name)}, for ${what}; ${others}.`);
}

/** The format's own positions, but for the vertices that have values of these attributes. */
function shapeFrom(draft: GraphDraft, names: string[], keepsOwn: boolean): Embedding {
  const count = draft.ids.length;
  const given = names.map((name) => draft.ofVertices.byName.get(name)!.requireNumbers(count));
  const [x, y, z] = [draft.x, draft.y, draft.z].map((own, axis) =>
    own.view(count).map((value, v) => {
      if (given.length > 0 && !Number.isNaN(given[0][v] + given[1][v]))
        return given[axis]?.[v] ?? NaN;
      return keepsOwn ? value : NaN;
    }),
  );
  return { x, y, z, from: draft.from.view(), to: draft.to.view() };
}

/** Whether a plane's distances are in proportion to those on the globe. */
function isProjection(plane: Embedding, globe: Embedding): boolean {
  const sample = (shape: Embedding): Embedding => ({
    ...shape,
    z: undefined,
    from: shape.from.subarray(0, SAMPLED_EDGES),
    to: shape.to.subarray(0, SAMPLED_EDGES),
  });
  const onGlobe = distances(sample(globe), onTheGlobe());
  const ratios = distances(sample(plane))
    .map((length, e) => length / onGlobe[e])
    .filter(Number.isFinite)
    .sort();
  const tenth = Math.floor(ratios.length / 10);
  return !fitsDegrees(plane) && ratios[ratios.length - 1 - tenth] < (1 + FAITHFUL) * ratios[tenth];
}

/** `globe` names the longitude and latitude that lie beside the file's own projected x and y. */
function guessSource(draft: GraphDraft): { source: string[]; globe?: string[] } {
  const names = draft.ofVertices.names();
  const matching = (patterns: RegExp[]): string[] => {
    const found = patterns.flatMap((pattern) => names.find((name) => pattern.test(name)) ?? []);
    return found.length === patterns.length ? found : [];
  };
  const planar = matching(PLANAR);
  const degrees = matching(DEGREES);
  const withHeight = (pair: string[]): string[] =>
    pair.length > 0 ? [...pair, ...matching([HEIGHT])] : [];
  if (degrees.length === 0) return { source: withHeight(planar) };
  if (planar.length === 0) return { source: withHeight(degrees) };
  if (draft.crs && draft.crs.kind !== 'geographic') return { source: withHeight(planar) };
  return isProjection(shapeFrom(draft, planar, false), shapeFrom(draft, degrees, false))
    ? { source: withHeight(planar), globe: withHeight(degrees) }
    : { source: withHeight(degrees) };
}

/** Gives vertices without a position the ends of their edges' courses. */
function placeByCourses({ courses }: GraphDraft, { x, y, z, from, to }: Embedding): boolean {
  let placed = false;
  for (const [e, line] of courses) {
    const isAt = (v: number, [across, up]: number[]): boolean => x[v] === across && y[v] === up;
    const ends = [line[0], line[line.length - 1]];
    if (isAt(from[e], ends[1]) || isAt(to[e], ends[0])) ends.reverse();
    [from[e], to[e]].forEach((v, end) => {
      if (!Number.isNaN(x[v])) return;
      x[v] = ends[end][0];
      y[v] = ends[end][1];
      z![v] = ends[end][2] ?? NaN;
      placed = true;
    });
  }
  return placed;
}

/** A course's points from `from` to `to`, less those at the vertices. Undefined if it lies elsewhere. */
function innerPoints(line: number[][], [start, end]: number[][]): number[][] | undefined {
  const apart = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const gapOf = (a: number[], b: number[]): number =>
    apart(line[0], a) + apart(line[line.length - 1], b);
  const forwards = gapOf(start, end);
  const backwards = gapOf(end, start);
  if (!(Math.min(forwards, backwards) <= 2 * NEAR_END * arcLengths(line, apart).at(-1)!))
    return undefined;
  const ordered = backwards < forwards ? line.toReversed() : line;
  const last = ordered.length - 1;
  return ordered.filter(
    (point, k) => (k > 0 || apart(point, start) > 0) && (k < last || apart(point, end) > 0),
  );
}

function coursesOf(draft: GraphDraft, shape: Embedding, note: Note): Courses | undefined {
  if (draft.courses.size === 0) return undefined;
  let astray = 0;
  const courses = coursesFrom(shape.from.length, (e) => {
    const line = draft.courses.get(e);
    if (!line) return undefined;
    const ends = polylineOf(shape, e);
    const inner = draft.coursesHaveEnds ? innerPoints(line, ends) : line;
    if (!inner) astray++;
    // A point without a height gets one between those of the ends.
    const heightAt = (k: number): number =>
      ends[0][2] + ((k + 1) / (inner!.length + 1)) * (ends[1][2] - ends[0][2]);
    return inner?.map(([x, y, z], k) => [x, y, shape.z ? (z ?? heightAt(k)) : 0]);
  });
  note('Courses that do not lie at their edge’s ends are left out', astray);
  return courses;
}

export function placesOf(draft: GraphDraft, choices: ImportChoices): Placement {
  const notes: string[] = [];
  // Four or six names are those of an edge table, whose reader has used them.
  const chosen = choices.position && choices.position.length <= 3 ? choices.position : undefined;
  const { source, globe } = chosen
    ? {
        source: chosen.map((name) =>
          findName(name, draft.ofVertices.names(), 'the vertices’ positions'),
        ),
        globe: undefined,
      }
    : guessSource(draft);
  const shape = shapeFrom(draft, source, !chosen);
  if (!chosen && source.length > 0 && source.join().toLowerCase() !== 'x,y')
    notes.push(`Positions come from ${quoteSome(source)}.`);
  if (draft.coursesHaveEnds && placeByCourses(draft, shape) && !draft.isDrawn)
    notes.push('Vertices without a position get that of the end of a course.');

  const heights = shape.z!.filter((_, v) => !Number.isNaN(shape.x[v]));
  const hasGaps = heights.some(Number.isNaN);
  if (hasGaps && heights.some(Number.isFinite))
    notes.push('Some vertices have no z, so positions and lengths do without it.');
  const climbs = (line: number[][]): boolean =>
    line.some(([, , z = heights[0]]) => z !== heights[0]);
  if (
    hasGaps ||
    (heights.every((z) => z === heights[0]) && ![...draft.courses.values()].some(climbs))
  ) {
    shape.z = undefined;
    source.splice(2);
  }
  shape.courses = coursesOf(draft, shape, noteInto(notes));

  const inDegrees = looksLikeDegrees(source) || draft.crs?.kind === 'geographic';
  const { geographic = inDegrees && fitsDegrees(shape) } = choices;
  if (geographic && !fitsDegrees(shape))
    throw new ProblemError('', 'the coordinates cannot be longitude and latitude.');
  if (inDegrees && shape.x.some(Number.isFinite) && !fitsDegrees(shape))
    notes.push('The coordinates are too large for degrees, and are taken as planar.');
  const measuredBy = (metric: Metric, unit?: string, along = shape): Placement => ({
    ...shape,
    geographic,
    source,
    notes,
    unit,
    measure: (straight) => distances(straight ? { ...along, courses: undefined } : along, metric),
  });
  if (geographic) return measuredBy(onTheGlobe('m'), 'm');
  if (globe)
    return measuredBy(onTheGlobe('m'), 'm', { ...shapeFrom(draft, globe, false), z: shape.z });
  if (draft.crs?.kind === 'web mercator') return measuredBy(acrossWebMercator(), 'm');
  return measuredBy(euclidean, draft.crs?.unit ?? unitInName(source[0]));
}
