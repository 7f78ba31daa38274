import type { ProblemError } from '../../problem/errors.ts';
import { quote } from '../../problem/errors.ts';
import { MAX_GRAPH_ITEMS } from '../limits.ts';
import { lineError, type Place } from '../text.ts';
import { readNumber } from '../typedNumber.ts';

/** An attribute of the edges that might be their length. */
export interface Column {
  /** By edge, with gaps. */
  values: (number | undefined)[];
  /** Its first value that cannot be a length, which matters only if the column is chosen. */
  trouble?: ProblemError;
}

export type Attributes = Iterable<readonly [string, unknown]>;

const NO_VALUE = /^(|-|n\/?a|nan|null|none)$/i;

function numberFrom(value: unknown, place: Place): number | undefined {
  if (
    value === null ||
    value === undefined ||
    (typeof value === 'string' && NO_VALUE.test(value.trim()))
  )
    return undefined;
  const text = typeof value === 'object' ? '(a list)' : String(value);
  try {
    const number = typeof value === 'number' ? value : readNumber(text, '');
    if (number !== null && Number.isFinite(number)) return number;
  } catch (error) {
    throw lineError(place, (error as ProblemError).reason.slice(0, -1));
  }
  throw lineError(place, `${quote(text)} is not a number`);
}

/** A graph as its file has it, before any repair. Every graph reader fills one. */
export class GraphDraft {
  readonly kind = 'graph';
  readonly ids: string[] = [];
  readonly x: number[] = [];
  readonly y: number[] = [];
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly columns = new Map<string, Column>();
  readonly warnings: string[] = [];
  /** Set by formats that define lengths. */
  lengthColumn?: string;
  geographic = false;
  /** Whether one street may be listed once in each direction. */
  directed = true;
  private readonly index = new Map<string, number>();

  /** Adds the vertex if it is new. */
  vertex(name: string, place: Place): number {
    const id = name.normalize();
    const known = this.index.get(id);
    if (known !== undefined) return known;
    this.reserve(this.ids.length + 1, place);
    this.index.set(id, this.ids.length);
    this.x.push(NaN);
    this.y.push(NaN);
    return this.ids.push(id) - 1;
  }

  declare(id: string, place: Place): number {
    if (this.has(id)) throw lineError(place, `two vertices have the id ${quote(id)}`);
    return this.vertex(id, place);
  }

  has(id: string): boolean {
    return this.index.has(id.normalize());
  }

  declared(id: string, place: Place): number {
    if (!this.has(id)) throw lineError(place, `no vertex has the id ${quote(id)}`);
    return this.vertex(id, place);
  }

  reserve(count: number, place: Place): void {
    if (count > MAX_GRAPH_ITEMS)
      throw lineError(
        place,
        `a graph may have ${MAX_GRAPH_ITEMS / 1e6} million vertices and as many edges, at most`,
      );
  }

  position(vertex: number, x: unknown, y: unknown, place: Place): void {
    const [across, up] = [numberFrom(x, place), numberFrom(y, place)];
    if (across !== undefined && up !== undefined) [this.x[vertex], this.y[vertex]] = [across, up];
  }

  /** For drawing programs, whose y runs downwards. */
  screenPosition(vertex: number, x: unknown, y: unknown, place: Place): void {
    this.position(vertex, x, y, place);
    this.y[vertex] = 0 - this.y[vertex];
  }

  /** Takes the position from whichever attributes hold one. */
  describe(vertex: number, attributes: Attributes, place: Place): void {
    const named = new Map(Array.from(attributes, ([name, value]) => [name.toLowerCase(), value]));
    const longitude =
      named.get('lon') ?? named.get('lng') ?? named.get('long') ?? named.get('longitude');
    const latitude = named.get('lat') ?? named.get('latitude');
    if (longitude === undefined || latitude === undefined)
      return this.position(vertex, named.get('x'), named.get('y'), place);
    this.position(vertex, longitude, latitude, place);
    this.geographic = true;
  }

  edge(from: number, to: number, attributes: Attributes, place: Place): void {
    const edge = this.from.push(from) - 1;
    this.to.push(to);
    this.reserve(edge + 1, place);
    for (const [name, value] of attributes) {
      if (!this.columns.has(name)) this.columns.set(name, { values: [] });
      const column = this.columns.get(name)!;
      if (column.trouble) continue;
      try {
        const number = numberFrom(value, place);
        if (number === undefined) continue;
        column.values[edge] = number;
        if (number < 0)
          throw lineError(place, `${quote(name)} is ${number}, and a length cannot be negative`);
      } catch (error) {
        column.trouble = error as ProblemError;
      }
    }
  }
}
