// Write y = E y_V + w, where E extends vertex values by the homogeneous equation and w solves for
// the source with zero end values. The control does not reach w, so what is left is the same
// problem on the vertices, with G'KE, E'ME, G'f and E'(M target - M w). G extends as E does, by the
// transposed equation, and without advection it is E.
import type { Condensation, Residuals } from '../matrices.ts';
import { eliminateInteriors } from './edgeElimination.ts';
import type { EdgeMatrix } from './edgeMatrix.ts';

export function condense(
  observed: EdgeMatrix,
  stiffness: EdgeMatrix,
  residuals: Residuals,
  w: Float64Array,
  misfit: Float64Array,
): Condensation {
  const { workspace, vertexCount } = stiffness.grid;
  const { schur, plain, transposed, project } = eliminateInteriors(stiffness);
  const vertexLoad = workspace.vector(vertexCount);
  const vertexTargetLoad = workspace.vector(vertexCount);
  const condensedMass = project(observed);

  const reduceLoad = (out: Float64Array): void => {
    residuals.stateResidual(null, out);
    plain.reduce(out, out);
  };
  const reduceMisfit = (state: Float64Array, out: Float64Array): void => {
    residuals.adjointResidual(state, null, out);
    transposed.reduce(out, out);
  };
  return {
    nodeCount: vertexCount,
    observed: condensedMass,
    stiffness: schur,
    load: vertexLoad,
    targetLoad: vertexTargetLoad,
    writeLoads() {
      reduceLoad(w);
      vertexLoad.set(w.subarray(0, vertexCount));
      plain.extend(w.fill(0, 0, vertexCount));
      reduceMisfit(w, misfit);
      vertexTargetLoad.set(misfit.subarray(0, vertexCount));
    },
    expandState(condensed, state) {
      reduceLoad(state);
      state.set(condensed);
      plain.extend(state);
    },
    expandAdjoint(condensed, state, adjoint) {
      reduceMisfit(state, adjoint);
      adjoint.set(condensed);
      transposed.extend(adjoint);
    },
  };
}
