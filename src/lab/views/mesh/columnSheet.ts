// A mesh drawn for one of its columns. Each cell has corners of its own, so that a value can jump between cells.
import { WHOLE_BOUNDARY } from '../../../domain/mesh/facets.ts';
import { dimensionOf, SHAPES, type Mesh } from '../../../domain/mesh/mesh.ts';
import type { Sheet } from '../../../domain/mesh/sheet.ts';
import type { MeshDomain } from '../../../problem/problem.ts';
import { valuesOf, type Column } from '../../edits/columns.ts';
import { positionsOf } from './cuts.ts';

export interface ColumnSheet {
  column: Column;
  sheet: Sheet;
  /** At each corner: the value, and the number in the problem of the point or cell that has it. */
  values: Float64Array;
  items: Float64Array;
  /** The edges of all cells, in pairs of corners. */
  edges: Int32Array;
}

function separateCells(mesh: Mesh): { sheet: Sheet; cells: number[]; edges: Int32Array } {
  const solid = dimensionOf(mesh) === 3;
  const outer = new Set(solid ? mesh.boundaries.get(WHOLE_BOUNDARY)!.nodes : []);
  const nodes: number[] = [];
  const cells: number[] = [];
  const triangles: number[] = [];
  const tetrahedra: number[] = [];
  const wires: number[] = [];
  const edges: number[] = [];
  let cell = 0;
  for (const block of mesh.blocks) {
    const shape = SHAPES[block.shape];
    const faceShape = solid ? SHAPES[shape.facet!] : shape;
    const faces = solid ? shape.facets : [[...shape.corners.keys()]];
    for (let at = 0; at < block.nodes.length; at += block.size, cell++) {
      const first = nodes.length;
      for (let k = 0; k < shape.corners.length; k++) {
        nodes.push(block.nodes[at + k]);
        cells.push(cell);
      }
      const append = (list: number[], parts: number[][], corners?: number[]): void => {
        for (const part of parts) for (const k of part) list.push(first + (corners?.[k] ?? k));
      };
      append(edges, shape.edges);
      if (solid) append(tetrahedra, shape.simplices);
      // An inner face whose corners all lie on the surface is drawn too, but is hidden.
      for (const face of faces) {
        if (solid && !face.every((k) => outer.has(nodes[first + k]))) continue;
        append(triangles, faceShape.simplices, face);
        append(wires, faceShape.edges, face);
      }
    }
  }
  const sheet = {
    points: positionsOf(mesh.points, nodes),
    nodes: Int32Array.from(nodes),
    triangles: Int32Array.from(triangles),
    tetrahedra: Int32Array.from(tetrahedra),
    wires: Int32Array.from(wires),
    rim: new Int32Array(),
    flat: !solid && mesh.points.every((value, k) => k % 3 < 2 || value === 0),
    thinned: false,
  };
  return { sheet, cells, edges: Int32Array.from(edges) };
}

/** The mesh leaves out the listed points that are in no cell, and sorts the cells by their shape. */
function listedNumbers(
  domain: MeshDomain,
  mesh: Mesh,
  { on }: Column,
): ArrayLike<number> | undefined {
  if (domain.kind !== 'mesh') return undefined;
  return on === 'point'
    ? Int32Array.from(new Set(domain.cells.flat())).sort()
    : mesh.columns?.listedCells;
}

export function columnSheet(domain: MeshDomain, mesh: Mesh, column: Column): ColumnSheet {
  const { sheet, cells, edges } = separateCells(mesh);
  const listed = listedNumbers(domain, mesh, column);
  const owners = column.on === 'point' ? sheet.nodes : cells;
  const items = Float64Array.from(owners, (owner) => listed?.[owner] ?? owner);
  const given =
    domain.kind === 'drawn' ? mesh.columns?.cells.get(column.name) : valuesOf(domain, column);
  return { column, sheet, items, edges, values: items.map((item) => given?.[item] ?? NaN) };
}

/** The ends of the segments that mark the picked items: a cell's edges, or at a point a segment too short to see. */
export function itemSegments(
  { column, items, edges }: ColumnSheet,
  positions: Float32Array,
  picked: number[],
): Float32Array {
  const chosen = new Set(picked);
  if (column.on !== 'point')
    return positionsOf(
      positions,
      edges.filter((corner) => chosen.has(items[corner])),
    );
  const corners = picked.map((item) => items.indexOf(item)).filter((corner) => corner >= 0);
  const ends = positionsOf(
    positions,
    corners.flatMap((corner) => [corner, corner]),
  );
  return ends.map((x, k) => (k % 6 === 3 ? x + 1e-4 : x));
}
