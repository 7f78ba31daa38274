import { quote } from '../../problem/errors.ts';
import { Attributes, numberFrom, type Entries } from '../attributes.ts';
import { GRAPH_LIMIT, MAX_ITEMS } from '../limits.ts';
import { newIntegers, newReals, type Integers } from '../numberList.ts';
import { lineError, type OnShare, type Place } from '../text.ts';
import type { Crs } from './crs.ts';
import { IdTable } from './idTable.ts';
import { isLineText, linesInText } from './wellKnownText.ts';

/** What a network is, where its format says so. */
export type Subject =
  { kind: 'pipes'; diameterUnit: 'in' | 'mm' } | { kind: 'neuron'; micrometres: number };

const NOT_ASCII = /[^ -~]/;

/** A graph as its file has it, before any repair. Every graph reader fills one. */
export class GraphDraft {
  readonly kind = 'graph';
  private readonly index = new IdTable();
  readonly ids = this.index.ids;
  readonly from = newIntegers();
  readonly to = newIntegers();
  /** Positions that the format itself defines. Others are among the vertices' attributes. */
  readonly x = newReals();
  readonly y = newReals();
  readonly z = newReals();
  readonly ofVertices = new Attributes('vertices');
  readonly ofEdges = new Attributes('edges');
  /** The course of each edge that has one: x, y and z of each point. */
  readonly courses = new Map<number, number[][]>();
  /** Other names of vertices, which a problem file may use. */
  readonly aliases = new Map<string, number>();
  /** The attributes that are 1 on a named group and 0 elsewhere. */
  readonly groups: string[] = [];
  readonly warnings: string[] = [];
  /** The columns that were taken for the ends of the edges, for their coordinates, and for the vertices' ids. */
  keys: { ends?: string[]; coordinates?: string[]; id?: string } = {};
  crs?: Crs;
  /** Set by formats that define lengths, and their unit. */
  lengthSource?: string;
  unit?: string;
  subject?: Subject;
  /** Whether one street may be listed once in each direction. */
  directed = true;
  /** Its edges are lines on a map, and only their places tell where they meet. */
  isDrawn = false;
  /** A course lists its two ends too, and may run either way. */
  coursesHaveEnds = true;
  /** Places on one vertical line are different places. */
  isThreeDimensional = false;

  private readonly waiting: [ends: Integers, edge: number, id: string, place: Place][] = [];

  constructor(readonly onShare?: OnShare) {}

  /** The same letters may be encoded in two ways, and count as one. */
  find(id: string): number | undefined {
    return (
      this.index.find(id) ?? (NOT_ASCII.test(id) ? this.index.find(id.normalize()) : undefined)
    );
  }

  /** Adds the vertex if it is new. */
  vertex(name: string, place: Place): number {
    const known = this.find(name);
    if (known !== undefined) return known;

    this.reserve(this.ids.length + 1, place);
    return this.index.add(NOT_ASCII.test(name) ? name.normalize() : name);
  }

  declare(id: string, place: Place): number {
    const before = this.ids.length;
    if (this.vertex(id, place) < before)
      throw lineError(place, `two vertices have the id ${quote(id)}`);
    return before;
  }

  has(id: string): boolean {
    return this.find(id) !== undefined;
  }

  declared(id: string, place: Place): number {
    const vertex = this.find(id);
    if (vertex === undefined) throw lineError(place, `no vertex has the id ${quote(id)}`);
    return vertex;
  }

  reserve(count: number, place: Place): void {
    if (count > MAX_ITEMS) throw lineError(place, GRAPH_LIMIT);
  }

  position(vertex: number, [x, y, z]: unknown[], place: Place): void {
    const across = numberFrom(x, place);
    const up = numberFrom(y, place);
    if (Number.isNaN(across + up)) return;
    this.x.set(vertex, across);
    this.y.set(vertex, up);
    if (z !== undefined) this.z.set(vertex, numberFrom(z, place));
  }

  /** For drawing programs, whose y runs downwards. */
  screenPosition(vertex: number, [x, y, z]: unknown[], place: Place): void {
    this.position(vertex, [x, 0 - numberFrom(y, place), z], place);
  }

  /** Returns the new edge. A line in well-known text, under any name, is its course. */
  edge(from: number, to: number, entries: Entries, place: Place): number {
    const edge = this.from.push(from);
    this.to.push(to);
    this.reserve(edge + 1, place);
    for (const [name, value] of entries) {
      if (isLineText(value)) this.courses.set(edge, linesInText(value, place).flat());
      else this.ofEdges.named(name, place).add(edge, value, place);
    }
    this.ofEdges.checkRoom(edge + 1, place);
    return edge;
  }

  /** For formats in which an edge may come before its vertices. `resolveEnds` must follow. */
  edgeBetween(source: string, target: string, entries: Entries, place: Place): void {
    const from = this.find(source) ?? -1;
    const to = this.find(target) ?? -1;
    const edge = this.edge(from, to, entries, place);
    if (from < 0) this.waiting.push([this.from, edge, source, place]);
    if (to < 0) this.waiting.push([this.to, edge, target, place]);
  }

  resolveEnds(): void {
    for (const [ends, edge, id, place] of this.waiting.splice(0))
      ends.set(edge, this.declared(id, place));
  }
}

export const STYLES_LEFT_OUT = 'Shapes, colours and other styles of drawing are left out.';
