// The shapes of the factors that involve the controls, known before any matrix is.
import { patternOfPairs } from '../linalg/pattern.ts';
import { analyse, type Analysis } from '../linalg/sparse/analysis.ts';
import { eliminationOf, type DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';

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

function controlNumbers({ nodeCount, controls }: Discretiser | DiscreteProblem): Int32Array {
  const numbers = new Int32Array(nodeCount).fill(-1);
  if (!controls.cells) controls.nodes.forEach((node, k) => (numbers[node] = k));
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
 * not a state value. Cellwise controls are eliminated first, and a nodal one just before its node.
 */
export function analyseSystem(discrete: DiscreteProblem): Analysis {
  const { nodeCount, controls, formulation } = discrete;
  const { pattern, order } = eliminationOf(discrete);
  if (formulation.control.kind === 'dirichlet')
    return analyse(pattern, order, new Uint8Array(nodeCount).fill(2));

  const numbers = controlNumbers(discrete);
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
  const whole = new Int32Array(nodeCount + controls.nodes.length);
  let filled = 0;
  for (let k = 0; controls.cells && k < controls.nodes.length; k++) {
    whole[filled++] = nodeCount + k;
    for (const node of controls.cells.nodes.subarray(
      controls.cells.start[k],
      controls.cells.start[k + 1],
    ))
      pairs.add(nodeCount + k, node);
  }
  for (const node of order) {
    if (numbers[node] >= 0) whole[filled++] = nodeCount + numbers[node];
    whole[filled++] = node;
  }
  return pairs.analyse(whole, new Uint8Array(whole.length).fill(1).fill(2, 0, nodeCount));
}
