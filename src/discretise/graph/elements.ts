import { describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { EdgeData } from './data.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import { EdgeMatrix } from './edgeMatrix.ts';
import { forEachInterval, type Region } from './intervalControls.ts';
import { forEachRun, type Runs } from './mesh.ts';

export interface Coefficients {
  diffusion: EdgeData;
  reaction: EdgeData;
  lumped: boolean;
}

/** P1 mass and stiffness matrices. Coefficients are interpolated, then integrated exactly. */
export function assembleMatrices(
  grid: EdgeGrid,
  runs: Runs,
  { diffusion, reaction, lumped }: Coefficients,
  t?: number,
): { mass: EdgeMatrix; stiffness: EdgeMatrix } {
  const { graph, intervals } = grid.mesh;
  const starts = grid.workspace.copyOfIntegers(runs.starts);
  const mass = new EdgeMatrix(grid, starts, runs.size);
  const stiffness = new EdgeMatrix(grid, starts, runs.size);
  const [diffusionFrom, diffusionTo, reactionFrom, reactionTo] = [0, 1, 2, 3].map(
    () => new Float64Array(grid.mesh.mostIntervals + 1),
  );
  const { coupling, rowSum } = stiffness;
  const consistent = lumped ? 0 : 1;

  forEachRun(starts, (e, start) => {
    const h = graph.length[e] / intervals[e];
    const end = start + intervals[e];
    diffusion.sampleEnds(e, diffusionFrom, diffusionTo, t);
    reaction.sampleEnds(e, reactionFrom, reactionTo, t);
    let fromLeft = 0;
    for (let k = start; k < end; k++) {
      const i = k - start;
      const a = (diffusionFrom[i] + diffusionTo[i]) / 2;
      if (!(a > 0) || diffusionFrom[i] < 0 || diffusionTo[i] < 0) {
        const value = Math.min(diffusionFrom[i], diffusionTo[i]);
        const reason = `the diffusion must be positive, but is ${value} on ${describeEdge(graph, e)}.`;
        throw new ProblemError(diffusion.formula(e).field, reason);
      }
      const c0 = reactionFrom[i];
      const c1 = reactionTo[i];
      coupling[k] = a / h - (consistent * h * (c0 + c1)) / 12;
      rowSum[k] = fromLeft + (h * (2 * c0 + c1)) / 6;
      fromLeft = (h * (c0 + 2 * c1)) / 6;
      mass.coupling[k] = (-consistent * h) / 6;
      mass.rowSum[k] = k === start ? h / 2 : h;
    }
    rowSum[end] = fromLeft;
    mass.rowSum[end] = h / 2;
  });
  return { mass, stiffness };
}

/** out = M + tau K, for matrices with the same runs. */
export function addMass(
  mass: EdgeMatrix,
  tau: number,
  stiffness: EdgeMatrix,
  out: EdgeMatrix,
): EdgeMatrix {
  for (const table of ['coupling', 'rowSum'] as const)
    mass.grid.workspace.combine(out[table], 1, mass[table], tau, stiffness[table]);
  return out;
}

/** The mass matrix of a region. No two edges may share a run. */
export function restrictMass({ grid, starts, coupling }: EdgeMatrix, region: Region): EdgeMatrix {
  const { mesh } = grid;
  const part = new EdgeMatrix(grid, starts, coupling.length);
  forEachInterval(mesh, region, (e, i) => {
    const half = mesh.graph.length[e] / mesh.intervals[e] / 2;
    part.coupling[starts[e] + i] = coupling[starts[e] + i];
    part.rowSum[starts[e] + i] += half;
    part.rowSum[starts[e] + i + 1] += half;
  });
  return part;
}
