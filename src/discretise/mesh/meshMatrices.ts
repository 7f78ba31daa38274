import type { Workspace } from '../../kernels/workspace.ts';
import { findSorted } from '../../linalg/sparse/sparseRows.ts';
import { timeDependence } from '../../problem/data.ts';
import { controlMatrices } from '../controlMatrices.ts';
import type { SpaceMatrices, Target } from '../matrices.ts';
import { firstTime } from '../time/steps.ts';
import { assembleCells } from './assembly.ts';
import { boxMassInverse } from './boxMass.ts';
import { meshCoefficients } from './coefficients.ts';
import { cellMasses } from './components.ts';
import { nodalData } from './data.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';
import type { MeshModel } from './meshDiscretiser.ts';
import { meshOperators } from './meshOperators.ts';
import type { MeshPattern } from './meshPattern.ts';
import { addFluxes } from './meshRoles.ts';

/** A mesh's matrices and loads. */
export function meshMatrices(
  workspace: Workspace,
  model: MeshModel,
  pattern: MeshPattern,
  solvers: MeshSolvers,
): SpaceMatrices {
  const { mesh, problem, nodeCount, traits } = model;
  const { lumped } = traits;
  const { stiffness, mass, observed } = meshOperators(workspace, model, pattern, solvers);
  const box = model.cheapMassInverse ? mesh.box : undefined;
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
