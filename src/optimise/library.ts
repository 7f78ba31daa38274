import { discretise } from '../discretise/discreteProblem.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { concatenate } from '../linalg/groups.ts';
import type { DatasetLoader } from '../problem/buildGraph.ts';
import { buildGeometry } from '../problem/geometry.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import type { Blocks, PreconditionerFunction } from '../solvers/libraryTypes.ts';
import { METHODS, named } from '../solvers/methods/index.ts';
import { byFunction } from '../solvers/preconditioners/byFunction.ts';
import type { GivenChoice } from '../solvers/preconditioners/own.ts';
import { blocksOf, withSystem } from '../solvers/systemBlocks.ts';
import type { Report } from './report.ts';
import { settleMesh, solveProblem } from './solve.ts';

export interface SolveOptions {
  /** Called after each Krylov iteration, with the relative residual in the method's own norm. */
  onIteration?(progress: { step: number; iteration: number; residual: number }): void;
  /** Takes the place of the problem's preconditioner. The method is GMRES, unless the problem names another. */
  preconditioner?: PreconditionerFunction;
}

export interface Solution extends Report {
  /** In time, every step after another. With elasticity or a flow each node has two values, one after the other. */
  state: Float64Array;
  /** Of a flow, with one value for each node. */
  pressure?: Float64Array;
  /** In time: when each step is. */
  times?: Float64Array;
  /** Solves the transposed state equation with target - state as its source, and zero Dirichlet values. */
  adjoint: Float64Array;
  /** The controls' values, and each one's node; of a cellwise control, the first node of its cell. */
  control: Float64Array;
  controlNodes: Int32Array;
  /** On a graph. Nodes are numbered as `vertices`, then each edge's interior from `from` to `to`. */
  graph?: {
    vertices: string[];
    from: Int32Array;
    to: Int32Array;
    intervals: Int32Array;
    /** With `mesh.accuracy` the intervals are unequal: for each edge in turn, how far along it its nodes lie, from 0 to 1. */
    shares?: Float64Array;
  };
  /** On a mesh: x, y and z of each node, and the cells of each shape as `size` nodes in a row. */
  mesh?: { points: Float64Array; cells: { shape: string; size: number; nodes: Int32Array }[] };
}

function describeDomain(space: Discretiser): Pick<Solution, 'graph' | 'mesh'> {
  if (space instanceof MeshDiscretiser)
    return { mesh: { points: space.mesh.points, cells: space.mesh.blocks } };
  const { graph, intervals, division } = (space as GraphDiscretiser).mesh;
  return {
    graph: {
      vertices: [...graph.ids],
      from: graph.from.slice(),
      to: graph.to.slice(),
      intervals: new Int32Array(intervals),
      ...(division && { shares: division.shares }),
    },
  };
}

/** The library's `solve`, given a way to come by the datasets. */
export async function solveWith(
  loadDataset: DatasetLoader,
  input: Problem,
  { onIteration, preconditioner }: SolveOptions = {},
): Promise<Solution> {
  const parsed = parseProblem(input);
  const given = preconditioner && byFunction(preconditioner, named(METHODS, parsed.solver?.method));
  const solver: GivenChoice = { ...parsed.solver, given };
  const problem = given ? { ...parsed, solver } : parsed;
  const geometry = await buildGeometry(problem.domain, loadDataset);
  const { report, prepared, space } = await solveProblem(problem, geometry, {
    onIteration: ({ step, iteration, residual }) => onIteration?.({ step, iteration, residual }),
  });
  const { system } = prepared;
  // Copies, so that the answer is the caller's alone and the workspace can go.
  const bySteps = (
    values: Float64Array,
    take: (step: Float64Array) => Float64Array,
  ): Float64Array =>
    concatenate(
      Float64Array,
      Array.from(system.discrete.steps.times, (_, k) => take(stepOf(values, space.nodeCount, k))),
    );
  const [state, adjoint] = [system.state, system.adjoint].map((values) =>
    bySteps(values, (step) => step.subarray(0, space.fieldNodes)),
  );
  const fields = {
    state,
    adjoint,
    ...(space.flow && { pressure: bySteps(system.state, space.flow.pressureOf) }),
    control: system.controlValues(),
    ...(problem.time && { times: system.discrete.steps.times }),
  };
  prepared.release();
  const controlNodes = space.controls.nodes.map((node) => Math.floor(node / space.components));
  return { ...report, ...fields, controlNodes, ...describeDomain(space) };
}

/** The library's `blocks`, likewise. */
export async function blocksWith(loadDataset: DatasetLoader, input: Problem): Promise<Blocks> {
  const parsed = parseProblem(input);
  const { problem, geometry } = await settleMesh(
    parsed,
    await buildGeometry(parsed.domain, loadDataset),
  );
  return withSystem(discretise(problem, geometry), blocksOf);
}
