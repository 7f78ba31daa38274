import { SHAPES, type Shape } from '../../domain/mesh/mesh.ts';
import { indicesWhere, type Groups } from '../../linalg/groups.ts';
import { Attributes } from '../attributes.ts';
import { MAX_CORNERS, MAX_ITEMS } from '../limits.ts';
import { newIntegers, newReals, NumberList } from '../numberList.ts';
import { lineError, type OnShare, type Place } from '../text.ts';

/** Cells that are read, but on which nothing is solved. A count of 0 stands for any number of corners. */
const OTHER_KINDS = {
  polygon: { dimension: 2, size: 0 },
  prism: { dimension: 3, size: 6 },
  pyramid: { dimension: 3, size: 5 },
  polyhedron: { dimension: 3, size: 0 },
};
export type CellKind = Shape | keyof typeof OTHER_KINDS;

const KINDS = [
  ...Object.entries(SHAPES).map(([kind, { dimension, corners }]) => ({
    kind,
    dimension,
    size: corners.length,
  })),
  ...Object.entries(OTHER_KINDS).map(([kind, facts]) => ({ kind, ...facts })),
] as { kind: CellKind; dimension: number; size: number }[];
const CODES = new Map(KINDS.map(({ kind }, code) => [kind, code]));

export function isShape(kind: CellKind): kind is Shape {
  return kind in SHAPES;
}

export function cornerCount(kind: CellKind): number {
  return KINDS[CODES.get(kind)!].size;
}

export function dimensionOfKind(kind: CellKind): number {
  return KINDS[CODES.get(kind)!].dimension;
}

const MESH_LIMIT = `a mesh may have ${MAX_ITEMS / 1e6} million points, and its cells ${MAX_CORNERS / 1e6} million corners in all`;

/** A mesh as its file has it, before any repair. Every mesh reader fills one. Cells of all dimensions are in one list. */
export class MeshDraft {
  readonly kind = 'mesh';
  readonly ofPoints = new Attributes('points');
  /** Its items are the cells as the file counts them; see `origins`. */
  readonly ofCells = new Attributes('cells');
  /** For each cell, its number in the file. A strip or a polyline gives several cells. */
  readonly origins = newIntegers();
  /** For each cell, the place in `groupSets` of the names of the groups that it belongs to. */
  readonly memberships = newIntegers();
  readonly groupSets: string[][] = [[]];
  /** The cells that only repeat another one, and do not count. */
  repeats = new Set<number>();
  readonly warnings: string[] = [];
  /** The attribute whose whole numbers put the points into groups. */
  pointLabels?: string;
  /** The numbers by which the file knows its points, unless they count from 1. */
  pointNumbers?: Float64Array;
  /** Where cells may come before their points: how many points there will be. */
  promisedPoints = 0;
  higherOrder = 0;
  /** The highest of any cell. */
  dimension = -1;
  private readonly coordinates = newReals();
  private readonly kinds = new NumberList<Uint8Array>(Uint8Array);
  private readonly starts = newIntegers();
  private readonly corners = newIntegers();
  private readonly setOfLabel = new Map<string, number>();

  constructor(readonly onShare?: OnShare) {
    this.starts.push(0);
  }

  get pointCount(): number {
    return this.coordinates.length / 3;
  }

  get cellCount(): number {
    return this.kinds.length;
  }

  /** x, y and z of each point. */
  get points(): Float64Array {
    return this.coordinates.view();
  }

  get cells(): Groups {
    return { start: this.starts.view(), members: this.corners.view() };
  }

  kindOf(cell: number): CellKind {
    return KINDS[this.kinds.values[cell]].kind;
  }

  groupsOf(cell: number): string[] {
    return this.groupSets[this.memberships.values[cell]];
  }

  dimensionOf(cell: number): number {
    return KINDS[this.kinds.values[cell]].dimension;
  }

  cellsOf(dimension: number): Int32Array {
    const { repeats } = this;
    return indicesWhere(
      this.cellCount,
      (cell) => this.dimensionOf(cell) === dimension && !(repeats.size > 0 && repeats.has(cell)),
    );
  }

  /** The membership of the one group of this name. */
  group(label: string): number {
    if (!this.setOfLabel.has(label)) this.setOfLabel.set(label, this.groupSets.push([label]) - 1);
    return this.setOfLabel.get(label)!;
  }

  /** Refuses a header's counts before anything is read, or else makes room for them. */
  expect(points: number, corners: number, place: Place): void {
    if (points > MAX_ITEMS || corners > MAX_CORNERS) throw lineError(place, MESH_LIMIT);
    this.coordinates.reserve(3 * points);
    this.corners.reserve(corners);
  }

  point(x: number, y: number, z: number, place: Place): number {
    if (!(Math.abs(x) < 1e100 && Math.abs(y) < 1e100 && Math.abs(z) < 1e100))
      throw lineError(place, 'a coordinate is missing, too large or no number');
    this.expect(this.pointCount + 1, 0, place);
    this.coordinates.push(x);
    this.coordinates.push(y);
    this.coordinates.push(z);
    return this.pointCount - 1;
  }

  /** `nodes` count from `base`, and the corners come first. */
  cell(
    kind: CellKind,
    nodes: ArrayLike<number>,
    place: Place,
    { membership = 0, base = 0, origin = this.cellCount } = {},
  ): void {
    const sides = nodes.length;
    const own = kind !== 'polygon' || sides > 4 ? kind : sides === 4 ? 'quad' : 'triangle';
    const code = CODES.get(own)!;
    const size = KINDS[code].size || sides;
    if (sides < Math.max(size, 1))
      throw lineError(place, `a ${own} needs ${size || 'some'} points`);
    if (sides > size) this.higherOrder++;
    this.expect(0, this.corners.length + size, place);
    const known = Math.max(this.pointCount, this.promisedPoints);
    for (let k = 0; k < size; k++) {
      const corner = nodes[k] - base;
      if (!(corner >= 0 && corner < known && Number.isInteger(corner)))
        throw lineError(place, `a cell uses point ${nodes[k]}, which is not there`);
      this.corners.push(corner);
    }
    this.kinds.push(code);
    this.starts.push(this.corners.length);
    this.memberships.push(membership);
    this.origins.push(origin);
    this.dimension = Math.max(this.dimension, KINDS[code].dimension);
  }

  /** Each stretch between two nodes becomes a line. */
  polyline(nodes: ArrayLike<number>, place: Place, more: Parameters<MeshDraft['cell']>[3]): void {
    for (let k = 1; k < nodes.length; k++) this.cell('line', [nodes[k - 1], nodes[k]], place, more);
  }
}
