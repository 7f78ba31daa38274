// The complex form of the optimality system, solved directly in the modes of a box.
import type { MeshDiscretiser } from '../../discretise/mesh/meshDiscretiser.ts';
import { boxModesBytes, boxModesInverse, isSeparable } from '../boxModes.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { judgeStep } from '../verdict.ts';
import { ComplexForm, complexRefusal } from './complexForm.ts';
import type { ActiveSetSolver, Method } from './method.ts';

/** The later ones are iterative refinement. */
const MOST_SOLVES = 5;

export const separable: Method = {
  id: 'separable',
  label: 'Fourier modes',
  summary: 'Solves directly in the sine and cosine modes of a box. The fastest where it applies.',
  leastBytesPerNode: 0,
  refusal: (formulation) =>
    complexRefusal(formulation) ??
    (formulation.domain.tensorGrid ? undefined : 'needs an unrefined box of Q1 cells'),
  knows: isSeparable,
  plan(discrete, { tolerance }) {
    const space = discrete.space as MeshDiscretiser;
    return {
      bytes: boxModesBytes(space.mesh.box!) + ComplexForm.BYTES_PER_NODE * discrete.nodeCount,
      start: (system) => start(system, tolerance),
    };
  },
};

function start(system: OptimalitySystem, tolerance: number): ActiveSetSolver {
  const form = new ComplexForm(system);
  const inverse = boxModesInverse(system.workspace, system.discrete, form.s);
  return {
    solve(active) {
      system.activate(active);
      for (let solves = 0, met = false; solves < MOST_SOLVES && !met; solves++) {
        form.findResidual();
        inverse(form.r, form.x);
        form.takeCorrection();
        const verdict = judgeStep(system, tolerance);
        // A first answer is refined even if rounding could explain its residual.
        met = solves > 0 ? verdict.met : verdict.residual <= tolerance;
      }
      return system.controlsAsJudged();
    },
  };
}
