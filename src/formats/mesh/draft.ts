import { SHAPES, type Shape } from '../../domain/mesh/mesh.ts';
import { lineError, type Place } from '../text.ts';

/** Cells that are read, but on which nothing is solved. A count of 0 stands for any number of corners. */
const OTHER_KINDS = {
  point: { dimension: 0, corners: 1 },
  polygon: { dimension: 2, corners: 0 },
  prism: { dimension: 3, corners: 6 },
  pyramid: { dimension: 3, corners: 5 },
  polyhedron: { dimension: 3, corners: 0 },
};
export type CellKind = Shape | keyof typeof OTHER_KINDS;

export interface Cell {
  kind: CellKind;
  corners: number[];
  /** The groups that it belongs to. */
  labels?: string[];
}

export function isShape(kind: CellKind): kind is Shape {
  return kind in SHAPES;
}

function dimensionOfKind(kind: CellKind): number {
  return (isShape(kind) ? SHAPES[kind] : OTHER_KINDS[kind]).dimension;
}

export function cornerCount(kind: CellKind): number {
  return isShape(kind) ? SHAPES[kind].corners.length : OTHER_KINDS[kind].corners;
}

/** A mesh as its file has it, before any repair. Every mesh reader fills one. */
export class MeshDraft {
  readonly kind = 'mesh';
  readonly points: number[][] = [];
  /** By dimension. */
  readonly cells: Cell[][] = [[], [], [], []];
  readonly warnings: string[] = [];
  higherOrder = 0;

  point([x, y, z = 0]: number[], place: Place): number {
    if (![x, y, z].every((value) => Math.abs(value) < 1e100))
      throw lineError(place, 'a coordinate is missing, too large or no number');
    return this.points.push([x, y, z]) - 1;
  }

  /** `nodes` count from `base`, and the corners come first. */
  cell(kind: CellKind, nodes: number[], place: Place, labels?: string[], base = 0): void {
    const sides = nodes.length;
    const own = kind !== 'polygon' || sides > 4 ? kind : sides === 4 ? 'quad' : 'triangle';
    const size = cornerCount(own) || sides;
    if (sides < size) throw lineError(place, `a ${own} needs ${size} points`);
    if (sides > size) this.higherOrder++;
    const corners = nodes.slice(0, size).map((node) => node - base);
    const stray = corners.find((v) => !this.points[v]);
    if (stray !== undefined)
      throw lineError(place, `a cell uses point ${stray + base}, which is not there`);
    this.cells[dimensionOfKind(own)].push({ kind: own, corners, labels });
  }

  get dimension(): number {
    return this.cells[3].length > 0 ? 3 : 2;
  }
}
