import type { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { identity } from '../../linalg/unionFind.ts';
import { assembleCells, assembleSample } from './assembly.ts';
import { boxMassInverse } from './boxMass.ts';
import { BoxMatrix } from './boxMatrix.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';
import type { MeshModel } from './meshDiscretiser.ts';
import type { MeshPattern } from './meshPattern.ts';

/** K, M, and M on the observed cells. */
export function meshOperators(
  workspace: Workspace,
  model: MeshModel,
  pattern: MeshPattern,
  solvers: MeshSolvers,
): Record<'stiffness' | 'mass' | 'observed', MeshMatrix> {
  const { mesh, nodeCount, coefficients, components } = model;
  const { lumped, advection, partlyObserved } = model.traits;
  const coupled = {
    start: workspace.integers(nodeCount + 1),
    index: workspace.uncleared(() => workspace.integers(pattern.entries)),
  };
  let listed: Pattern | undefined;
  const listPattern = (): Pattern => (listed ??= pattern.ofNodes(coupled.start, coupled.index));
  const counting = (length: number): Int32Array => workspace.copyOfIntegers(identity(length));
  const newMatrix = (diagonal: boolean): SparseMatrix => {
    const own = diagonal ? { start: counting(nodeCount + 1), index: counting(nodeCount) } : coupled;
    const values = workspace.vector(own.index.length);
    return new SparseMatrix(workspace, { rows: nodeCount, columns: nodeCount, ...own, values });
  };
  const massInverse = model.cheapMassInverse
    ? (): Operator => boxMassInverse(workspace, mesh.box!, solvers.isDirichlet)
    : undefined;

  let stiffness: MeshMatrix;
  let mass: MeshMatrix;
  if (mesh.box && components === 1 && !coefficients.variable) {
    const sample = assembleSample(model, lumped, coefficients);
    const [K, M] = workspace.uncleared(() => [newMatrix(false), newMatrix(lumped)]);
    const form = { box: mesh.box, listPattern };
    stiffness = new BoxMatrix(K, { ...form, sample: sample.stiffness }, !advection, solvers);
    mass = new BoxMatrix(M, { ...form, sample: sample.mass }, true, solvers, massInverse);
  } else {
    listPattern();
    stiffness = new MeshMatrix(newMatrix(false), !advection, solvers);
    mass = new MeshMatrix(newMatrix(lumped), true, solvers, massInverse);
    assembleCells(model, mesh.blocks, lumped, mass.data, { matrix: stiffness.data, coefficients });
  }
  const whole = { stiffness: stiffness.seal(), mass: mass.seal() };
  if (!partlyObserved) return { ...whole, observed: mass };
  listPattern();
  const observed = new MeshMatrix(newMatrix(lumped), true, solvers);
  assembleCells(model, model.observedCells, lumped, observed.data);
  return { ...whole, observed: observed.seal() };
}
