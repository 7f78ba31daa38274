// The shapes of the factors that involve the controls, known before any matrix is.
import { membersOf } from '../linalg/groups.ts';
import { patternOfPairs } from '../linalg/pattern.ts';
import { analyse, type Analysis } from '../linalg/sparse/analysis.ts';
import { identity } from '../linalg/unionFind.ts';
import { eliminationOf, type DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';
import { fluxStencils } from './observed.ts';

class Pairs {
  private ends = new Int32Array(1024);
  private count = 0;

  add(a: number, b: number): void {
    if (2 * this.count === this.ends.length) {
      const ends = new Int32Array(2 * this.ends.length);
      ends.set(this.ends);
      this.ends = ends;
    }
    this.ends[2 * this.count] = a;
    this.ends[2 * this.count++ + 1] = b;
  }

  analyse(order: Int32Array, widths?: Uint8Array): Analysis {
    const column = (offset: number): Int32Array =>
      new Int32Array(this.count).map((_, k) => this.ends[2 * k + offset]);
    return analyse(patternOfPairs(order.length, column(0), column(1)), order, widths);
  }
}

/** For each node its nodal control, or -1. */
export function controlNumbers({ nodeCount, controls }: Discretiser | DiscreteProblem): Int32Array {
  const numbers = new Int32Array(nodeCount).fill(-1);
  if (!controls.cells && !controls.actuators)
    controls.nodes.forEach((node, k) => (numbers[node] = k));
  return numbers;
}

/** Of a nodal control's mass matrix. */
export function analyseControlMass(space: Discretiser): Analysis {
  const {
    pattern: { start, neighbours },
    order,
  } = space.elimination();
  const numbers = controlNumbers(space);
  const pairs = new Pairs();
  space.controls.nodes.forEach((node, k) => {
    for (const other of neighbours.subarray(start[node], start[node + 1]))
      if (numbers[other] > k) pairs.add(k, numbers[other]);
  });
  return pairs.analyse(order.map((node) => numbers[node]).filter((k) => k >= 0));
}

/**
 * Of the optimality system: a row of width 2 for each node, and then a row for each control that is
 * not a state value. Cellwise controls are eliminated first, a nodal one just before its node, and actuators last.
 */
export function analyseSystem(discrete: DiscreteProblem): Analysis {
  const { nodeCount, controls, formulation } = discrete;
  const { pattern, order } = eliminationOf(discrete);
  const isDirichlet = formulation.control.kind === 'dirichlet';
  if (isDirichlet && !discrete.observed.some(({ term }) => term.flux))
    return analyse(pattern, order, new Uint8Array(nodeCount).fill(2));

  const numbers = isDirichlet ? new Int32Array(nodeCount).fill(-1) : controlNumbers(discrete);
  const { start, neighbours } = pattern;
  const pairs = new Pairs();
  for (let node = 0; node < nodeCount; node++) {
    const own = numbers[node] < 0 ? -1 : nodeCount + numbers[node];
    if (own >= 0) pairs.add(own, node);
    for (let k = start[node]; k < start[node + 1]; k++) {
      const other = neighbours[k];
      if (other > node) pairs.add(node, other);
      if (own >= 0) pairs.add(own, other);
      if (own >= 0 && other > node && numbers[other] >= 0)
        pairs.add(own, nodeCount + numbers[other]);
    }
  }
  addCostPairs(discrete, pairs);
  const whole = new Int32Array(nodeCount + (isDirichlet ? 0 : controls.nodes.length));
  let filled = 0;
  for (let k = 0; controls.cells && k < controls.nodes.length; k++) {
    whole[filled++] = nodeCount + k;
    for (const node of controls.cells.nodes.subarray(
      controls.cells.start[k],
      controls.cells.start[k + 1],
    ))
      pairs.add(nodeCount + k, node);
  }
  const late = controls.actuators ? lastOfSingularParts(discrete, order) : new Set<number>();
  for (const node of order) {
    if (numbers[node] >= 0) whole[filled++] = nodeCount + numbers[node];
    if (!late.has(node)) whole[filled++] = node;
  }
  if (controls.actuators)
    whole.set([...identity(controls.nodes.length, nodeCount), ...late], filled);
  return pairs.analyse(whole, new Uint8Array(whole.length).fill(1).fill(2, 0, nodeCount));
}

/** What actuators, fluxes and smoothness in time couple beyond the pattern of the mesh. */
function addCostPairs(discrete: DiscreteProblem, pairs: Pairs): void {
  const { space, steps, nodeCount, formulation } = discrete;
  const { actuators, nodes, cells } = space.controls;
  const stencils = fluxStencils(discrete);
  for (let step = 0; step < steps.count; step++) {
    const firstNode = step * space.nodeCount;
    const firstControl = nodeCount + step * nodes.length;
    for (const stencil of stencils)
      for (const a of stencil)
        for (const b of stencil) if (a < b) pairs.add(firstNode + a, firstNode + b);
    for (let k = 0; (actuators || cells) && k < nodes.length; k++) {
      if (step > 0 && formulation.control.smoothness.time)
        pairs.add(firstControl + k, firstControl + k - nodes.length);
      for (const node of actuators ? membersOf(actuators.support, k) : [])
        pairs.add(firstControl + k, firstNode + node);
    }
  }
}

/** Where K is singular, one node must wait for the actuators: without them its pivot is zero. */
function lastOfSingularParts(
  { space: { singularPart } }: DiscreteProblem,
  order: Int32Array,
): Set<number> {
  if (!singularPart) return new Set(order.subarray(-1));
  const lasts = new Map(Array.from(order, (node) => [singularPart(node), node]));
  return new Set(lasts.values());
}
