// The picture of a graph or a mesh that waits to be imported.
import { polylineOf } from '../../domain/courses.ts';
import { horizontalScale } from '../../domain/geography.ts';
import { components, degrees, keepEdges, keepVertices, type Graph } from '../../domain/graph.ts';
import { boundingBox, pointAt } from '../../formats/mesh/measure.ts';
import type { Repaired, RepairedMesh } from '../../formats/repaired.ts';
import { groupCount, indicesWhere, membersOf } from '../../linalg/groups.ts';
import { identity } from '../../linalg/unionFind.ts';
import { between } from '../../linalg/vector3.ts';
import { flatten, type Sketch } from '../gallery/flatten.ts';
import { layOut } from './layout.ts';

/** Of more pieces, an even choice is drawn. */
const MOST_PIECES = 40_000;
/** Without positions, only so many edges are laid out. */
const MOST_LAID_OUT = 600;

/** A region's cells differ in colour by this much of the step to the next region, so that they can be seen. */
const MOTTLE = 0.15;

/** Values from 0 to 1 that are far apart for neighbouring numbers. */
function apart(number: number): number {
  return (number * 0.618) % 1;
}

function spread(count: number): Int32Array {
  const drawn = Math.min(count, MOST_PIECES);
  return identity(drawn).map((k) => (k * count) / drawn);
}

/** Each piece of the graph has its own colour. */
function graphSketch(whole: Graph): Sketch {
  const isPlaced = !whole.x.some(Number.isNaN);
  let graph = whole;
  if (!isPlaced) {
    const first = keepEdges({ ...whole, columns: undefined }, (e) => e < MOST_LAID_OUT);
    const degree = degrees(first);
    graph = keepVertices(first, (v) => degree[v] > 0);
    graph = { ...graph, ...layOut(graph, () => {}) };
  }
  const root = components(graph);
  const pieceOf = new Map(
    Array.from(
      indicesWhere(root.length, (v) => root[v] === v),
      (v, k) => [v, k],
    ),
  );
  const across = horizontalScale(graph);
  // Map coordinates would lose their last digits in single precision.
  const [left, bottom] = [graph.x, graph.y].map((axis) => axis[0]);
  const pieces = [...spread(graph.from.length)].flatMap((e) => {
    const value = apart(pieceOf.get(root[graph.from[e]])!);
    const line = polylineOf(graph, e).map(([x, y]) => [(x - left) * across, y - bottom, 0, value]);
    return line.slice(1).map((corner, k) => [line[k], corner]);
  });
  const part =
    graph.from.length < whole.from.length ? `its first ${MOST_LAID_OUT} edges` : 'the graph';
  const label = [
    isPlaced
      ? ''
      : `Some positions are missing, so ${part} ${part === 'the graph' ? 'is' : 'are'} laid out by forces.`,
    pieceOf.size > 1 && graph.from.length === whole.from.length
      ? 'Colours tell the separate pieces apart.'
      : '',
  ];
  return flatten({ pieces, outline: [], oblique: false }, label.join(' ').trim());
}

/** Each region has its own colour. Of a solid, or a large mesh in the plane, the boundaries are drawn instead. */
function meshSketch({ mesh, measures }: RepairedMesh): Sketch {
  const { points, cells, boundaries, regions = {} } = mesh;
  const { low } = boundingBox(points);
  const corner = (v: number, value: number): number[] => [
    ...between(low, pointAt(points, v)),
    value,
  ];
  const triangles = (nodes: Int32Array, value: number): number[][][] =>
    Array.from(nodes.subarray(2), (_, k) => [0, k + 1, k + 2].map((c) => corner(nodes[c], value)));
  const oblique = mesh.space === 3;
  if (measures.dimension === 2 && (oblique || groupCount(cells) <= MOST_PIECES)) {
    const regionOf = new Float32Array(groupCount(cells));
    const largestFirst = Object.values(regions).sort((a, b) => b.length - a.length);
    largestFirst.forEach((members, k) => members.forEach((cell) => (regionOf[cell] = k + 1)));
    const pieces = [...spread(regionOf.length)].flatMap((cell) =>
      triangles(membersOf(cells, cell), regionOf[cell] + MOTTLE * apart(cell)),
    );
    return flatten(
      { pieces, outline: [], oblique },
      largestFirst.length > 1 ? 'Colours tell the regions apart.' : '',
    );
  }
  const faces = [...boundaries.values()].flatMap((own, value) =>
    Array.from(identity(groupCount(own)), (k) => ({ nodes: membersOf(own, k), value })).filter(
      ({ nodes }) => nodes.length >= measures.dimension,
    ),
  );
  const pieces = [...spread(faces.length)].flatMap((k) => {
    const { nodes, value } = faces[k];
    return oblique
      ? triangles(nodes, apart(value))
      : [Array.from(nodes, (v) => corner(v, apart(value)))];
  });
  return flatten({ pieces, outline: [], oblique }, 'Colours tell the boundaries apart.');
}

export function previewSketch(repaired: Repaired): Sketch {
  return repaired.kind === 'graph' ? graphSketch(repaired.graph) : meshSketch(repaired);
}
