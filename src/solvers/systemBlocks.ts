// The optimality system of the present active set as explicit matrices, between lists of places.
import { assemble, type DiscreteProblem } from '../discretise/discreteProblem.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { collectRows, transpose, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import type { Blocks } from './libraryTypes.ts';
import { reserve } from './memory.ts';
import { OptimalitySystem } from './optimalitySystem.ts';

export function systemBlock(
  system: OptimalitySystem,
  rows: number[],
  columns = rows,
  lowerOnly = false,
): SparseRows {
  const numbering = (places: number[]): Int32Array => {
    const numbers = new Int32Array(system.x.length).fill(-1);
    places.forEach((place, k) => (numbers[place] = k));
    return numbers;
  };
  const rowOf = numbering(rows);
  const columnOf = numbering(columns);
  return collectRows(rows.length, columns.length, (visit) => {
    const put = (i: number, j: number, value: number): void => {
      if (i >= 0 && j >= 0 && (!lowerOnly || j <= i)) visit(i, j, value);
    };
    system.entries((a, b, value) => {
      put(rowOf[a], columnOf[b], value);
      if (a !== b) put(rowOf[b], columnOf[a], value);
    });
  });
}

/** The residual when every unknown is zero. `places` lists them all. */
export function rightHandSide(system: OptimalitySystem, places: number[]): number[] {
  const answer = system.x.slice();
  for (const place of places) system.x[place] = 0;
  const residual = new Float64Array(answer.length);
  system.residual(residual);
  system.x.set(answer);
  return places.map((place) => residual[place]);
}

export function blocksOf(system: OptimalitySystem): Blocks {
  const { state, controls, adjoint } = system.unknownPlaces();
  const block = (rows: number[], columns: number[]): SparseRows =>
    transpose(systemBlock(system, columns, rows));
  const C = block(adjoint, controls);
  return {
    M: block(state, state),
    N: block(controls, controls),
    K: block(adjoint, state),
    C: { ...C, values: C.values.map((value) => -value) },
    crossed: block(state, controls),
    rhs: Float64Array.from(rightHandSide(system, state.concat(controls, adjoint))),
  };
}

/** Assembles the system for one look at it, with every control free. */
export async function withSystem<T>(
  discrete: DiscreteProblem,
  look: (system: OptimalitySystem) => T,
): Promise<T> {
  const sized = { id: 'assembly', leastBytesPerNode: 0, singleThreaded: true };
  const { workspace } = reserve(await compileKernels(), discrete, sized, () => ({ bytes: 0 }));
  try {
    return look(new OptimalitySystem(workspace, discrete, assemble(discrete, workspace)));
  } finally {
    workspace.release();
  }
}
