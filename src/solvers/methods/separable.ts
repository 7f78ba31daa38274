// The complex form of the optimality system, solved directly in the modes of a box.
import { boxModesBytes, boxModesInverse } from '../boxModes.ts';
import type { MeshModel } from '../../discretise/mesh/meshDiscretiser.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { judgeStep } from '../verdict.ts';
import { ComplexForm, complexObstacle } from './complexForm.ts';
import type { ActiveSetSolver, Method } from './method.ts';

/** The later ones are iterative refinement. */
const MOST_SOLVES = 5;

export const separable: Method = {
  id: 'separable',
  label: 'Fourier modes',
  summary: 'Solves directly in the sine and cosine modes of a box. The fastest where it applies.',
  leastBytesPerNode: 0,
  obstacle: (traits) =>
    complexObstacle(traits) ??
    (traits.separable
      ? undefined
      : 'needs an unrefined box of Q1 cells, with numbers as its reaction and its diagonal diffusion'),
  plan(model, { tolerance }) {
    const space = model.space as MeshModel;
    return {
      bytes: boxModesBytes(space.mesh.box!) + ComplexForm.BYTES_PER_NODE * model.nodeCount,
      start: (system) => start(system, space, tolerance),
    };
  },
};

function start(system: OptimalitySystem, model: MeshModel, tolerance: number): ActiveSetSolver {
  const form = new ComplexForm(system);
  const inverse = boxModesInverse(system.workspace, model, form.s);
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
