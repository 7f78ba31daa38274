import {
  hasCheapMassInverse,
  isSymmetric,
  operatorUsesTime,
} from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { findSorted } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import { controlMatrices } from '../controlMatrices.ts';
import type { SpaceMatrices } from '../matrices.ts';
import { storedEquations } from '../storedEquations.ts';
import { assembleCells, assembleSample } from './assembly.ts';
import { boxMassInverse } from './boxMass.ts';
import { BoxMatrix } from './boxMatrix.ts';
import { sampleTerms, varies } from './coefficients.ts';
import { cellMasses } from './components.ts';
import type { MeshDiscretiser } from './meshDiscretiser.ts';
import { MeshLoads } from './meshLoads.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';

/** A mesh's matrices and loads. */
export function meshMatrices(
  workspace: Workspace,
  space: MeshDiscretiser,
  solvers: MeshSolvers,
): SpaceMatrices {
  const { mesh, formulation, fieldNodes: nodeCount } = space;
  const { lumped, control } = formulation;
  const { stiffness, mass, observed, capacity } = meshOperators(workspace, space, solvers);
  const controls = control.everyNode
    ? {
        controlMass: mass,
        coupling: mass,
        controlMassInverse: hasCheapMassInverse(formulation)
          ? (): Operator => boxMassInverse(workspace, mesh.box!)
          : undefined,
      }
    : controlMatrices(
        workspace,
        nodeCount,
        control.kind,
        space.controls,
        cellMasses(space, space.controlled, lumped),
      );
  const loads = new MeshLoads(workspace, space, lumped);

  const matrices: SpaceMatrices = {
    ...{ nodeCount, mass, capacity, observed, stiffness, ...controls },
    writeLoad: (terms, t, out) => loads.write(mass, terms, t, out),
    writeInitialLoad: (initial, out) => loads.multiply(capacity, initial, 0, out, space.capacity),
    newTarget: () => loads.newTarget(observed, space.observedCells),
    steadyEquations: () => storedEquations(workspace, matrices),
    stepMatrix(t, tau) {
      const step = stiffness.withValues();
      const { start, index, values } = step.data;
      if (operatorUsesTime(formulation)) {
        const terms = sampleTerms(mesh, formulation.terms, t);
        assembleCells(workspace, space, mesh.blocks, lumped, undefined, {
          matrix: step.data,
          terms,
        });
      } else values.set(stiffness.data.values);
      workspace.combine(values, tau, values);
      if (capacity.data.index === index) workspace.axpy(1, capacity.data.values, values);
      else
        capacity.entries(
          (i, j, value) => (values[findSorted(index, start[i], start[i + 1], j)] += value),
        );
      return new MeshMatrix(step, isSymmetric(formulation), solvers).seal();
    },
  };
  return matrices;
}

/** K, M, M on the observed cells, and M weighted by the capacity. */
function meshOperators(
  workspace: Workspace,
  space: MeshDiscretiser,
  solvers: MeshSolvers,
): Record<'stiffness' | 'mass' | 'observed' | 'capacity', MeshMatrix> {
  const { mesh, fieldNodes: nodeCount, terms, components, formulation } = space;
  const { pattern } = space.grid;
  const { lumped } = formulation;
  const symmetric = isSymmetric(formulation);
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
  const massInverse = hasCheapMassInverse(formulation)
    ? (): Operator => boxMassInverse(workspace, mesh.box!, solvers.isDirichlet)
    : undefined;

  let stiffness: MeshMatrix;
  let mass: MeshMatrix;
  if (
    mesh.box &&
    components === 1 &&
    terms.every((term) => term.cells === mesh.blocks[0] && !varies(term))
  ) {
    const sample = assembleSample(space, lumped, terms);
    const [K, M] = workspace.uncleared(() => [newMatrix(false), newMatrix(lumped)]);
    const form = { box: mesh.box, listPattern };
    stiffness = new BoxMatrix(K, { ...form, sample: sample.stiffness }, symmetric, solvers);
    mass = new BoxMatrix(M, { ...form, sample: sample.mass }, true, solvers, massInverse);
  } else {
    listPattern();
    stiffness = new MeshMatrix(newMatrix(false), symmetric, solvers);
    mass = new MeshMatrix(newMatrix(lumped), true, solvers, massInverse);
    assembleCells(workspace, space, mesh.blocks, lumped, mass.data, {
      matrix: stiffness.data,
      terms,
    });
  }
  const matrices = {
    stiffness: stiffness.seal(),
    mass: mass.seal(),
    observed: mass,
    capacity: mass,
  };
  if (formulation.observation.region) {
    listPattern();
    matrices.observed = new MeshMatrix(newMatrix(lumped), true, solvers);
    assembleCells(workspace, space, space.observedCells, lumped, matrices.observed.data);
    matrices.observed.seal();
  }
  if (space.capacity) {
    listPattern();
    matrices.capacity = new MeshMatrix(newMatrix(false), true, solvers);
    assembleCells(workspace, space, mesh.blocks, lumped, undefined, {
      matrix: matrices.capacity.data,
      terms: space.capacity,
    });
    matrices.capacity.seal();
  }
  return matrices;
}
