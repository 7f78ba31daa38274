import { firstTime, isSymmetric, operatorUsesTime } from '../../formulation/formulation.ts';
import type { Coefficient } from '../../physics/term.ts';
import { controlMatrices } from '../controlMatrices.ts';
import type { NodeValues } from '../discretiser.ts';
import type { Residuals, SpaceMatrices } from '../matrices.ts';
import { condense } from './condense.ts';
import { EdgeData } from './edgeData.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import { EdgeMatrix, type EdgeField } from './edgeMatrix.ts';
import { addFluxes, edgeResidual } from './edgeResidual.ts';
import { addEdgeTerms, massMatrix } from './elements.ts';
import { ExactEdges } from './exactEdges.ts';
import type { GraphDiscretiser } from './graphDiscretiser.ts';
import { regionOf } from './intervalControls.ts';
import { forEachRun, type Runs } from './mesh.ts';

const NO_FLUXES: NodeValues = { nodes: new Int32Array(), values: new Float64Array() };

/** A graph's matrices and loads. */
export function graphMatrices(space: GraphDiscretiser, grid: EdgeGrid): SpaceMatrices {
  const { mesh, formulation, runs, roles, nodeCount } = space;
  const { lumped, observation, control } = formulation;
  const { workspace } = grid;
  const starts = workspace.copyOfIntegers(runs.matrices.starts);
  const newMatrix = (symmetric = true): EdgeMatrix =>
    new EdgeMatrix(grid, starts, runs.matrices.size, symmetric);
  const exact = space.isExact ? new ExactEdges(space, newMatrix) : undefined;
  const operatorAt = (t: number): EdgeMatrix => {
    const matrix =
      exact?.stiffness ?? addEdgeTerms(newMatrix(isSymmetric(formulation)), space.terms, lumped, t);
    // A term at a vertex goes to the end of one of its edges, which has a run of its own.
    const { nodes, values } = roles.valuesAt(formulation.terms, t);
    nodes.forEach((v, k) => {
      const e = space.carriers.get(v)!;
      matrix.rowSum[starts[e] + (mesh.graph.from[e] === v ? 0 : mesh.intervals[e])] += values[k];
    });
    return matrix;
  };
  const mass = exact?.mass ?? massMatrix(newMatrix(), lumped);
  const observed =
    exact?.observed ??
    (observation.region
      ? massMatrix(newMatrix(), lumped, regionOf(mesh, observation.region))
      : mass);
  const capacity = space.capacity ? addEdgeTerms(newMatrix(), [space.capacity], lumped, 0) : mass;
  const stiffness = operatorAt(firstTime(formulation));

  const newField = (plan: Runs): EdgeField => ({
    starts: workspace.copyOfIntegers(plan.starts),
    values: workspace.vector(plan.size),
  });
  const fill = (field: EdgeField, [coefficient]: Coefficient[], t: number): EdgeField => {
    const data = new EdgeData(mesh, coefficient);
    forEachRun(field.starts, (e, start) => data.sample(e, field.values, start, t));
    return field;
  };
  /** out = weight × data, with the fluxes at the vertices. */
  const loadOf = (
    weight: EdgeMatrix,
    data: Coefficient[],
    t: number,
    fluxes: NodeValues,
    out: Float64Array,
  ): void =>
    workspace.scoped(() => {
      edgeResidual(
        weight,
        fill(newField(new EdgeData(mesh, data[0]).runs()), data, t),
        null,
        stiffness,
        null,
        out,
      );
      addFluxes(fluxes, out);
    });

  return {
    ...{ nodeCount, mass, capacity, observed, stiffness },
    ...controlMatrices(workspace, nodeCount, control.kind, space.controls, space.controlled),
    writeLoad: (loads, t, out) =>
      exact
        ? out.set(exact.load)
        : loadOf(mass, loads[0].coefficients, t, roles.valuesAt(loads, t), out),
    writeInitialLoad: (initial, out) => loadOf(capacity, initial, 0, NO_FLUXES, out),
    newTarget() {
      const field = newField(runs.target);
      return {
        set: (target, t) => void fill(field, target, t),
        load: (out) => void edgeResidual(observed, field, null, stiffness, null, out),
        misfit: (state) => observed.distance(state, field),
      };
    },
    // The loads are formed anew from the edges' data each time, which is cheaper than storing them.
    steadyEquations() {
      if (exact) return exact.equations();
      const source = newField(runs.source);
      const target = newField(runs.target);
      let fluxes = NO_FLUXES;
      const residuals: Residuals = {
        stateResidual(state, out) {
          const squares = edgeResidual(mass, source, null, stiffness, state, out);
          if (state) stiffness.addDrift(state, out, -1, false);
          addFluxes(fluxes, out);
          return squares;
        },
        adjointResidual(state, adjoint, out) {
          const squares = edgeResidual(observed, target, state, stiffness, adjoint, out);
          if (adjoint) stiffness.addDrift(adjoint, out, -1, true);
          return squares;
        },
      };
      return {
        ...residuals,
        setData({ loads, observation }) {
          fill(source, loads[0].coefficients, 0);
          fill(target, observation.target, 0);
          fluxes = roles.valuesAt(loads, 0);
        },
        misfit: (state) => observed.distance(state, target),
        condense: (scratch, moreScratch) =>
          condense(observed, stiffness, residuals, scratch, moreScratch),
      };
    },
    stepMatrix(t, tau) {
      const operator = operatorUsesTime(formulation) ? operatorAt(t) : stiffness;
      const step = operator === stiffness ? newMatrix(!stiffness.drift) : operator;
      for (const table of ['coupling', 'rowSum'] as const)
        workspace.combine(step[table], 1, capacity[table], tau, operator[table]);
      if (step.drift) workspace.combine(step.drift, tau, operator.drift!);
      return step;
    },
  };
}
