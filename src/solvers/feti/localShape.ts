// What subdomains with equally numbered cells have in common: the pattern of their matrix, and the
// analyses of its two leading parts. These depend on nothing else, so any worker finds the same.
import { scramble } from '../../domain/random.ts';
import { patternOfPairs } from '../../linalg/pattern.ts';
import { analyse, factorBytes, frontBytes, type Analysis } from '../../linalg/sparse/analysis.ts';
import { minimumDegreeOrder } from '../../linalg/sparse/minimumDegree.ts';
import { collectRows, transpose, type SparseRows } from '../../linalg/sparse/sparseRows.ts';

/** A subdomain's free nodes are numbered interior, dual, primal. */
export interface LocalCells {
  counts: [interior: number, dual: number, primal: number];
  /** For each cell its number of nodes, and then their local numbers, with -1 for a fixed one. */
  nodes: Int32Array;
}

/** The alignment of a factor's arrays, and what it keeps beside the workspace for each unknown. */
const FACTOR_PADDING = 1024;
const FACTOR_BYTES_PER_UNKNOWN = 8;

export class LocalShape {
  /** The unknowns of each kind: node k has its state at 2 k and its adjoint at 2 k + 1. */
  readonly interior: number;
  readonly dual: number;
  readonly primal: number;
  /** Which nodes are coupled, in sorted rows with their diagonal. */
  readonly coupled: Pick<SparseRows, 'rows' | 'start' | 'index'>;
  /** Of K_BB, on the interior and dual nodes, and of K_II. */
  readonly neumann: Analysis;
  readonly dirichlet?: Analysis;

  constructor(
    readonly cells: LocalCells,
    withDirichlet: boolean,
  ) {
    const [interior, dual, primal] = cells.counts;
    this.interior = 2 * interior;
    this.dual = 2 * dual;
    this.primal = 2 * primal;
    const { rows, start, index } = couplings(interior + dual + primal, cells.nodes);
    this.coupled = { rows, start, index };
    this.neumann = this.analyseLeading(interior + dual);
    if (withDirichlet && dual > 0) this.dirichlet = this.analyseLeading(interior);
  }

  /** The entries in the rows of the dual and primal unknowns. */
  get borderEntries(): number {
    const { rows, start } = this.coupled;
    return 4 * (start[rows] - start[this.interior / 2]);
  }

  /** What one subdomain's factors keep, and what they take only while they are made. */
  get factorBytes(): { kept: number; passing: number } {
    let kept = 0;
    let passing = 0;
    for (const analysis of [this.neumann, this.dirichlet]) {
      if (!analysis) continue;
      const { pattern } = analysis;
      const fronts = frontBytes(analysis);
      kept += factorBytes(analysis) - fronts;
      kept += FACTOR_PADDING + 2 * pattern.size * FACTOR_BYTES_PER_UNKNOWN;
      passing = Math.max(passing, fronts);
    }
    return { kept, passing };
  }

  private analyseLeading(size: number): Analysis {
    const { start, index } = this.coupled;
    const [from, to]: number[][] = [[], []];
    for (let i = 0; i < size; i++) {
      for (let k = start[i]; index[k] < i; k++) {
        from.push(i);
        to.push(index[k]);
      }
    }
    const pattern = patternOfPairs(size, new Int32Array(from), new Int32Array(to));
    return analyse(pattern, minimumDegreeOrder(pattern), new Uint8Array(size).fill(2));
  }
}

function couplings(size: number, cells: Int32Array): SparseRows {
  const unsorted = collectRows(size, size, (visit) => {
    for (let at = 0; at < cells.length; at += cells[at] + 1) {
      const last = at + cells[at];
      for (let i = at + 1; i <= last; i++) {
        for (let j = at + 1; j <= last && cells[i] >= 0; j++)
          if (cells[j] >= 0) visit(cells[i], cells[j], 0);
      }
    }
  });
  return transpose(unsorted);
}

export class ShapeTable {
  private readonly shapes = new Map<string, LocalShape>();

  constructor(private readonly withDirichlet: boolean) {}

  shapeOf(cells: LocalCells): LocalShape {
    const { counts, nodes } = cells;
    let hash = 0;
    for (let k = 0; k < nodes.length; k++) hash = scramble(hash + nodes[k] + 2);
    const key = `${counts.join()},${nodes.length},${hash}`;
    const known = this.shapes.get(key);
    if (known?.cells.nodes.every((node, k) => node === nodes[k])) return known;
    const shape = new LocalShape(cells, this.withDirichlet);
    this.shapes.set(key, shape);
    return shape;
  }
}
