// Projected gradients with Barzilai and Borwein's step, and an exact line search towards the projected
// point. Cutting off value by value is a projection only in a diagonal metric, so the control mass
// matrix's diagonal stands for L2; it is exact for lumped and cellwise controls.
import { diagonalFrom, type Operator } from '../../linalg/operator.ts';
import { projectedStep } from '../activeSet.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Settings } from './method.ts';
import { ReducedMonitor, withControlCost, type ReducedSteps } from './reducedSteps.ts';

export function projectedSteps(
  system: OptimalitySystem,
  hessian: Operator,
  settings: Settings,
): ReducedSteps {
  const { workspace } = system;
  const metric = diagonalFrom(system.matrices.controlMass, system.places.length);
  const apply = withControlCost(system, hessian);
  return {
    hessian,
    minimise(u, descent, _free, report) {
      const { controls } = system;
      const d = workspace.vector(u.length);
      const curved = workspace.vector(u.length);
      const monitor = new ReducedMonitor(system, settings);
      const aim = (step: number): void =>
        d.forEach(
          (_, k) => (d[k] = projectedStep(controls, k, u[k], (step * descent[k]) / metric[k])),
        );
      const move = (share: number): void => {
        workspace.axpy(share, d, u);
        workspace.axpy(-share, curved, descent);
      };
      const size = (): number => d.reduce((sum, value, k) => sum + metric[k] * value * value, 0);
      aim(0);
      apply(d, curved);
      move(1);

      let step = 1 / system.beta;
      for (let iteration = 0; ; iteration++) {
        aim(step);
        const imbalance =
          Math.sqrt(d.reduce((sum, value, k) => sum + (metric[k] * value) ** 2, 0)) / step;
        if (monitor.stops(iteration, Math.sqrt(size()) / step, imbalance, u, report)) break;
        apply(d, curved);
        const curvature = workspace.dot(d, curved);
        move(Math.min(1, workspace.dot(descent, d) / curvature));
        step = size() / curvature;
      }
      // Shortened steps only approach a bound; what the last one would cut off is put on it.
      u.forEach((value, k) => {
        const reached = value + (step * descent[k]) / metric[k];
        if (reached < controls.lower[k] || reached > controls.upper[k])
          u[k] = Math.min(Math.max(reached, controls.lower[k]), controls.upper[k]);
      });
      return monitor.failure;
    },
  };
}
