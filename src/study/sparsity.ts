// Where the optimality system has its entries, as a small picture.
import { discretise } from '../discretise/discreteProblem.ts';
import { forEachEntry } from '../linalg/sparse/sparseRows.ts';
import { grouped, ProblemError } from '../problem/errors.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { systemBlock, withSystem } from '../solvers/systemBlocks.ts';

const MOST_PIXELS = 150;
const MOST_NODES = 600_000;

export interface Sparsity {
  /** The free unknowns of the state, the control and the adjoint. */
  sizes: number[];
  /** The entries of each block, row after row. */
  entries: number[];
  /** Each block's side in the picture. A small one is magnified. */
  sides: number[];
  /** 1 where any entry falls, row after row. */
  pixels: Uint8Array;
}

export async function sparsityOf(problem: Problem, geometry: Geometry): Promise<Sparsity> {
  const discrete = discretise(problem, geometry);
  if (discrete.nodeCount > MOST_NODES)
    throw new ProblemError(
      '',
      `the picture is drawn for up to ${grouped(MOST_NODES)} nodes, over all time steps.`,
    );
  return withSystem(discrete, (system) => {
    const lists = Object.values(system.unknownPlaces());
    const sizes = lists.map(({ length }) => length);
    const total = sizes.reduce((a, b) => a + b);
    const scale = Math.min(1, MOST_PIXELS / total);
    const sides = sizes.map((size) => Math.round(Math.max(scale * size, 0.14 * scale * total, 1)));
    const side = sides.reduce((a, b) => a + b);
    const blockOf = new Uint8Array(system.x.length);
    const firstPixel = new Int16Array(system.x.length);
    const lastPixel = new Int16Array(system.x.length);
    let before = 0;
    lists.forEach((places, block) => {
      const each = sides[block] / places.length;
      places.forEach((place, k) => {
        blockOf[place] = block;
        firstPixel[place] = before + Math.floor(k * each);
        lastPixel[place] = Math.max(firstPixel[place], before + Math.floor((k + 1) * each) - 1);
      });
      before += sides[block];
    });

    const entries = Array<number>(9).fill(0);
    const pixels = new Uint8Array(side * side);
    const all = lists.flat();
    forEachEntry(systemBlock(system, all), (i, j, value) => {
      if (value === 0) return;
      const [row, column] = [all[i], all[j]];
      entries[3 * blockOf[row] + blockOf[column]]++;
      for (let y = firstPixel[row]; y <= lastPixel[row]; y++)
        pixels.fill(1, y * side + firstPixel[column], y * side + lastPixel[column] + 1);
    });
    return { sizes, entries, sides, pixels };
  });
}
