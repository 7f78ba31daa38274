// The Schur complement on the primal unknowns, assembled from the subdomains' dense parts.
import type { Workspace } from '../../kernels/workspace.ts';
import { membersOf, type Groups } from '../../linalg/groups.ts';
import { PivotError } from '../../linalg/operator.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, factorBytes, type Analysis } from '../../linalg/sparse/analysis.ts';
import { nestedDissectionOrder } from '../../linalg/sparse/nestedDissection.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import { distinctNodes } from './numbering.ts';
import { singular } from './refusals.ts';

export class CoarseProblem {
  /** The primal nodes, each once, and each subdomain's as places in that list. */
  readonly nodes: Int32Array;
  readonly places: Groups;
  private readonly analysis: Analysis;
  private factored?: SparseFactor;

  constructor(primal: Groups, points: Float64Array, components: number) {
    const { nodes, placeOf } = distinctNodes(primal.members, (components * points.length) / 3);
    this.nodes = nodes;
    this.places = { start: primal.start, members: placeOf };
    const [from, to]: number[][] = [[], []];
    for (let s = 0; s + 1 < primal.start.length; s++) {
      for (let i = primal.start[s]; i < primal.start[s + 1]; i++) {
        for (let j = primal.start[s]; j < i; j++) {
          from.push(placeOf[i]);
          to.push(placeOf[j]);
        }
      }
    }
    const pattern = patternOfPairs(nodes.length, new Int32Array(from), new Int32Array(to));
    const positions = new Float64Array(3 * nodes.length).map(
      (_, k) => points[3 * Math.floor(nodes[Math.floor(k / 3)] / components) + (k % 3)],
    );
    const order = nestedDissectionOrder(pattern, positions);
    this.analysis = analyse(pattern, order, new Uint8Array(nodes.length).fill(2));
  }

  get bytes(): number {
    return factorBytes(this.analysis);
  }

  /** Makes room for the factor while the workers are still at the subdomains' parts. */
  async factor(workspace: Workspace, parts: () => Promise<Float64Array[]>): Promise<void> {
    const factor = (this.factored = new SparseFactor(workspace, this.analysis));
    const blocks = await parts();
    try {
      factor.decompose((visit) =>
        blocks.forEach((block, subdomain) => {
          const places = membersOf(this.places, subdomain);
          const size = 2 * places.length;
          for (let i = 0; i < size; i++) {
            for (let j = 0; j <= i; j++)
              visit(
                2 * places[i >> 1] + (i & 1),
                2 * places[j >> 1] + (j & 1),
                block[i * size + j],
              );
          }
        }),
      );
    } catch (error) {
      throw error instanceof PivotError ? singular("the subdomains' corners") : error;
    }
  }

  /** In place, once it is factored. */
  solve(x: Float64Array): void {
    this.factored!.solve(x, x);
  }
}
