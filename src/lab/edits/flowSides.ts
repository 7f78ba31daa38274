// Pure changes to the sides of a flow. A wall and an inflow are both given velocities, and an outflow has no condition.
import { cellCount, cornersOf, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { pointAt } from '../../formats/mesh/measure.ts';
import { between } from '../../linalg/vector3.ts';
import type { Data, Problem } from '../../problem/problem.ts';

import {
  entryOn,
  pieceRole,
  setPieceCondition,
  setPieceRole,
  type PieceRole,
} from './boundaries.ts';

/** "dirichlet" is a wall at rest, and "free" an outflow. */
export type FlowRole = PieceRole | 'inflow';

/** A side is straight if it keeps within this share of its length from its chord. */
const STRAIGHT = 1e-4;

export function flowRole(problem: Problem, name: string): FlowRole {
  const velocity = problem.boundary?.[entryOn(problem, name, 'dirichlet')]?.dirichlet;
  const moves = velocity !== undefined && [velocity].flat().some((part) => Number(part) !== 0);
  return moves ? 'inflow' : pieceRole(problem, name);
}

/** The unit normal of a boundary's first segment, towards the fluid. */
function inwardNormal({ points, blocks }: Mesh, { nodes: [a, b] }: Block): number[] {
  const cells = blocks.flatMap((block) =>
    Array.from({ length: cellCount([block]) }, (_, cell) => cornersOf(block, cell)),
  );
  const inside =
    cells.find((own) => own.includes(a) && own.includes(b))?.find((v) => v !== a && v !== b) ?? a;
  const [[dx, dy], [ix, iy]] = [b, inside].map((v) =>
    between(pointAt(points, a), pointAt(points, v)),
  );
  const factor = Math.sign(dx * iy - dy * ix) / Math.hypot(dx, dy);
  return [-factor * dy, factor * dx];
}

/** A parabola of height 1 into the fluid. On a side that is not straight it is a uniform stream along x. */
export function inflowThrough(mesh: Mesh, name: string): Data {
  const side = mesh.boundaries.get(name);
  if (side?.shape !== 'line') return [1, 0];
  const normal = inwardNormal(mesh, side);
  const places = Array.from(side.nodes, (v) => pointAt(mesh.points, v));
  const axis = Math.abs(normal[0]) > Math.abs(normal[1]) ? 1 : 0;
  const span = (measure: (place: number[]) => number): number[] => {
    const sorted = places.map(measure).sort((a, b) => a - b);
    return [sorted[0], sorted.at(-1)!];
  };
  const [low, high] = span((place) => place[axis]);
  const [near, far] = span(([x, y]) => x * normal[0] + y * normal[1]);
  if (far - near > STRAIGHT * (high - low)) return [1, 0];

  const [along, width] = ['xy'[axis], high - low];
  const end = (value: number): number =>
    Math.abs(value) < 1e-12 * width ? 0 : Number(value.toPrecision(12));
  const rise = end(low) === 0 ? along : `(${along} ${low < 0 ? '+' : '-'} ${Math.abs(end(low))})`;
  return normal.map((part) =>
    Math.abs(part) < STRAIGHT
      ? 0
      : `${Number(((4 * part) / width ** 2).toPrecision(6))}*${rise}*(${end(high)} - ${along})`,
  );
}

export function setFlowRole(
  problem: Problem,
  all: string[],
  name: string,
  role: FlowRole,
  mesh?: Mesh,
): Problem {
  if (role !== 'inflow') return setPieceRole(problem, all, name, role);
  const wall = setPieceRole(problem, all, name, 'dirichlet');
  return setPieceCondition(wall, all, name, 'dirichlet', mesh ? inflowThrough(mesh, name) : [1, 0]);
}
