// A flow's matrices, from those of its velocity: K = [A, B'; B, 0], and no mass for the pressure.
import type { Workspace } from '../../kernels/workspace.ts';
import { symmetricInverse, type Operator } from '../../linalg/operator.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import type { Matrix, NodeMatrix, SpaceMatrices, StoredMatrix } from '../matrices.ts';
import { MeshMatrix, type MeshSolvers } from '../mesh/meshMatrix.ts';
import { storedEquations } from '../storedEquations.ts';
import type { TaylorHood } from './taylorHood.ts';

/** The same matrix on longer vectors. It is zero in the further rows and columns, and so is its inverse. */
function padded(matrix: NodeMatrix, size: number, nodeCount: number): NodeMatrix {
  const onHead =
    (apply: Operator): Operator =>
    (x, out) => {
      apply(x.subarray(0, size), out.subarray(0, size));
      out.fill(0, size, nodeCount);
    };
  return {
    multiply: (x, out, scale) =>
      onHead((head, result) => matrix.multiply(head, result, scale))(x, out),
    multiplyAdd: (x, out, scale) => matrix.multiplyAdd(x, out, scale),
    transposedAdd: (x, out, scale) => matrix.transposedAdd(x, out, scale),
    entries: (visit) => matrix.entries(visit),
    diagonal: (out) => matrix.diagonal(out.fill(0, 0, nodeCount)),
    inverse: (...given) => symmetricInverse(onHead(matrix.inverse(...given).solve)),
  };
}

/** `scale` is the pressure's unit. */
export function flowMatrices(
  workspace: Workspace,
  velocity: SpaceMatrices,
  elements: TaylorHood,
  scale: number,
  solvers: MeshSolvers,
): SpaceMatrices {
  const { size: nodeCount, ...pattern } = elements.pattern;
  const start = workspace.copyOfIntegers(pattern.start);
  const index = workspace.copyOfIntegers(pattern.neighbours);
  const saddle = (viscous: StoredMatrix, factor: number): MeshMatrix => {
    const own = (viscous as MeshMatrix).data;
    const values = workspace.vector(index.length);
    for (let i = 0; i < own.rows; i++)
      values.set(own.values.subarray(own.start[i], own.start[i + 1]), start[i]);
    elements.addDivergence(values, factor * scale);
    return new MeshMatrix(
      new SparseMatrix(workspace, { rows: nodeCount, columns: nodeCount, start, index, values }),
      true,
      solvers,
    );
  };
  const lengthened = (matrix: Matrix): NodeMatrix =>
    padded(matrix as NodeMatrix, velocity.nodeCount, nodeCount);

  const matrices: SpaceMatrices = {
    ...velocity,
    nodeCount,
    viscous: velocity.stiffness,
    stiffness: saddle(velocity.stiffness, 1),
    mass: lengthened(velocity.mass),
    observed: lengthened(velocity.observed),
    capacity: lengthened(velocity.capacity),
    stepMatrix: (t, tau) => saddle(velocity.stepMatrix(t, tau), tau),
    steadyEquations: () => storedEquations(workspace, matrices),
  };
  return matrices;
}
