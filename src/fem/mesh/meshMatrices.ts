import type { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../../linalg/operator.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { findSorted } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import { timeDependence } from '../../problem/data.ts';
import { controlMatrices } from '../controlMatrices.ts';
import type { SpaceMatrices, Target } from '../model.ts';
import { firstTime } from '../time/steps.ts';
import { assembleCells } from './assembly.ts';
import { boxMassInverse } from './boxMass.ts';
import { meshCoefficients } from './coefficients.ts';
import { cellMasses } from './components.ts';
import { nodalData } from './data.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';
import type { MeshModel } from './meshModel.ts';
import type { MeshPattern } from './meshPattern.ts';
import { addFluxes } from './meshRoles.ts';

/** A mesh's matrices and loads. */
export function meshMatrices(
  workspace: Workspace,
  model: MeshModel,
  pattern: MeshPattern,
  solvers: MeshSolvers,
): SpaceMatrices {
  const { mesh, problem, nodeCount, traits, coefficients } = model;
  const { lumped } = traits;
  const zeros = (start: Int32Array, index: Int32Array): SparseMatrix =>
    new SparseMatrix(workspace, {
      rows: nodeCount,
      columns: nodeCount,
      start,
      index,
      values: workspace.vector(index.length),
    });
  const coupled = pattern.ofNodes((length) => workspace.integers(length));
  const counting = (length: number): Int32Array => workspace.copyOfIntegers(identity(length));
  const stiffness = new MeshMatrix(
    zeros(coupled.start, coupled.neighbours),
    !traits.advection,
    solvers,
  );
  const newMass = (shortcut?: () => Operator): MeshMatrix =>
    new MeshMatrix(
      lumped ? zeros(counting(nodeCount + 1), counting(nodeCount)) : stiffness.withValues(),
      true,
      solvers,
      shortcut,
    );
  const box = model.cheapMassInverse ? mesh.box : undefined;
  const mass = newMass(box && (() => boxMassInverse(workspace, box, solvers.isDirichlet)));
  assembleCells(model, mesh.blocks, lumped, mass.data, { matrix: stiffness.data, coefficients });
  const observed = traits.partlyObserved ? newMass() : mass;
  if (observed !== mass) assembleCells(model, model.observedCells, lumped, observed.data);
  for (const matrix of new Set([stiffness, mass, observed])) matrix.seal();
  const control = traits.controlsEveryNode
    ? {
        controlMass: mass,
        coupling: mass,
        controlMassInverse: box && (() => boxMassInverse(workspace, box)),
      }
    : controlMatrices(
        workspace,
        nodeCount,
        traits.control,
        model.controls,
        cellMasses(model, model.controlled, lumped),
      );

  const [load, targetLoad, gap, weighted] = [0, 1, 2, 3].map(() => workspace.vector(nodeCount));
  const loadAt = (t: number, out: Float64Array): void => {
    mass.multiply(nodalData(model, problem.equation?.source ?? 0, 'equation.source', t, gap), out);
    addFluxes(model, problem, t, out);
  };
  const asTarget = (values: Float64Array): Target => {
    const target = workspace.copyOf(values);
    return {
      load: (out) => observed.multiply(target, out),
      misfit(state) {
        workspace.combine(gap, 1, state, -1, target);
        observed.multiply(gap, weighted);
        return Math.sqrt(Math.max(0, workspace.dot(gap, weighted)));
      },
    };
  };
  const target = asTarget(model.target);
  loadAt(firstTime(problem), load);
  target.load(targetLoad);

  return {
    ...{ nodeCount, mass, observed, stiffness, ...control, loadAt, misfit: target.misfit },
    stateResidual(state, out) {
      out.set(load);
      if (state) stiffness.multiplyAdd(state, out, -1);
      return 0;
    },
    adjointResidual(state, adjoint, out) {
      out.set(targetLoad);
      if (state) observed.multiplyAdd(state, out, -1);
      if (adjoint) stiffness.transposedAdd(adjoint, out, -1);
      return 0;
    },
    targetAt: (t) => asTarget(model.targetAt(t)),
    initialLoad: (out) =>
      mass.multiply(nodalData(model, problem.time?.initial ?? 0, 'time.initial', 0, gap), out),
    stepMatrix(t, tau) {
      const step = stiffness.withValues();
      const { start, index, values } = step.data;
      if (timeDependence(problem).operator) {
        const now = {
          matrix: step.data,
          coefficients: meshCoefficients(mesh, problem.equation, t),
        };
        assembleCells(model, mesh.blocks, lumped, undefined, now);
      } else values.set(stiffness.data.values);
      workspace.combine(values, tau, values);
      if (!lumped) workspace.axpy(1, mass.data.values, values);
      else
        mass.entries(
          (i, _, value) => (values[findSorted(index, start[i], start[i + 1], i)] += value),
        );
      return new MeshMatrix(step, !traits.advection, solvers).seal();
    },
  };
}
