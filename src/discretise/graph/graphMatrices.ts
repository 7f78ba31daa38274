import type { Workspace } from '../../kernels/workspace.ts';
import { timeDependence } from '../../problem/data.ts';
import { controlMatrices } from '../controlMatrices.ts';
import type { NodeValues, SpaceMatrices } from '../matrices.ts';
import { firstTime } from '../time/steps.ts';
import { condense } from './condense.ts';
import { EdgeData } from './data.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import { EdgeMatrix, type EdgeField } from './edgeMatrix.ts';
import { addMass, assembleMatrices, restrictMass } from './elements.ts';
import type { GraphModel } from './graphDiscretiser.ts';
import { regionOf } from './intervalControls.ts';
import { forEachRun, type Runs } from './mesh.ts';
import { graphResiduals } from './residuals.ts';

const NO_FLUXES: NodeValues = { nodes: new Int32Array(), values: new Float64Array() };

function sampled(workspace: Workspace, data: EdgeData, runs: Runs, t?: number): EdgeField {
  const starts = workspace.copyOfIntegers(runs.starts);
  const values = workspace.vector(runs.size);
  forEachRun(starts, (e, start) => data.sample(e, values, start, t));
  return { starts, values };
}

/** A graph's matrices and loads. */
export function graphMatrices(model: GraphModel, grid: EdgeGrid): SpaceMatrices {
  const { mesh, problem, traits, data, runs } = model;
  const { workspace } = grid;
  const coefficients = { ...data, lumped: traits.lumped };
  const { mass, stiffness } = assembleMatrices(grid, runs.matrices, coefficients);
  const { observation } = problem;
  const observed =
    observation === undefined
      ? mass
      : restrictMass(mass, regionOf(mesh, observation, 'observation'));

  const sample = (key: 'source' | 'target', t?: number): EdgeField =>
    sampled(workspace, data[key], runs[key], t);
  const [source, target] = [sample('source'), sample('target')];
  const fluxes = model.conditionsAt('neumann', firstTime(problem));
  const equations = { mass, observed, stiffness, source, target, fluxes };
  const residuals = graphResiduals(equations);
  const loadOf = (field: () => EdgeField, given: NodeValues, out: Float64Array): void =>
    void workspace.scoped(() =>
      graphResiduals({ ...equations, source: field(), fluxes: given }).stateResidual(null, out),
    );
  return {
    ...residuals,
    stepMatrix(t, tau) {
      const now =
        timeDependence(problem).operator &&
        assembleMatrices(grid, runs.matrices, coefficients, t).stiffness;
      return addMass(
        mass,
        tau,
        now || stiffness,
        now || new EdgeMatrix(grid, mass.starts, runs.matrices.size),
      );
    },
    loadAt: (t, out) => loadOf(() => sample('source', t), model.conditionsAt('neumann', t), out),
    initialLoad: (out) => {
      const initial = new EdgeData(mesh, problem, 'initial');
      loadOf(() => sampled(workspace, initial, initial.runs(), 0), NO_FLUXES, out);
    },
    targetAt(t) {
      const field = sample('target', t);
      return {
        load: (out) =>
          graphResiduals({ ...equations, target: field }).adjointResidual(null, null, out),
        misfit: (state) => observed.distance(state, field),
      };
    },
    ...controlMatrices(
      workspace,
      model.nodeCount,
      traits.control,
      model.controls,
      model.controlled,
    ),
    observed,
    nodeCount: model.nodeCount,
    mass,
    stiffness,
    misfit: (state) => observed.distance(state, target),
    condense: (scratch, moreScratch) =>
      condense(observed, stiffness, residuals, scratch, moreScratch),
  };
}
