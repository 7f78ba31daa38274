import { EmptyRegion } from '../../discretise/checks.ts';
import { cellCount } from '../../domain/mesh/mesh.ts';
import { isMesh, type Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { firstStage, halvedStage, type Stage } from './stage.ts';

/** A mesh is halved in search of a small region while it has at most so many cells. */
const MOST_CELLS = 50_000;

/** Uses the first mesh on which every region holds a cell. */
export async function startingStage<T>(
  problem: Problem,
  geometry: Geometry,
  use: (stage: Stage) => Promise<T>,
): Promise<T> {
  for (let stage = firstStage(problem, geometry); ; stage = halvedStage(stage)) {
    try {
      return await use(stage);
    } catch (error) {
      const cells = isMesh(stage.geometry)
        ? cellCount(stage.geometry.blocks)
        : stage.geometry.division!.shares.length;
      if (!(error instanceof EmptyRegion) || cells > MOST_CELLS) throw error;
    }
  }
}
