// Products with the named matrices, over all time steps.
import { sharedBySteps, stepOf } from '../../discretise/time/steps.ts';
import { gather, scatter, type Operator } from '../../linalg/operator.ts';
import { collectRows, multiplied } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { stiffeningOf } from '../preconditioners/stiffening.ts';
import { namedEntries } from './leaves.ts';
import type { MatrixName } from './symbols.ts';

/** Before the known rows are set to zero. */
export function namedProduct(
  system: OptimalitySystem,
  name: MatrixName,
  transposed: boolean,
): Operator {
  const { workspace, matrices, controlCost, discrete, places, nodeCount } = system;
  const { stiffness, mass, controlMass, coupling } = matrices;
  const ofK: Operator = transposed
    ? (x, out) => stiffness.transposedAdd(x, workspace.zero(out))
    : (x, out) => stiffness.multiply(x, out);
  if (name === 'K') return ofK;
  if (name === 'N') return (x, out) => controlMass.multiply(x, out);
  if (name === 'D') return (x, out) => controlCost.multiply(x, out, system.beta);
  if (name === 'M' || name === 'W') {
    const stiffening = name === 'W' && stiffeningOf(system);
    return (x, out) => {
      mass.multiply(x, out);
      if (stiffening) workspace.multiplyAdd(out, 1, stiffening, x);
    };
  }
  if (name === 'C' && coupling)
    return transposed
      ? (x, out) => coupling.multiply(x, out)
      : (x, out) => coupling.transposedAdd(x, workspace.zero(out));
  if (name === 'C') {
    // A Dirichlet control's C is minus its columns of K.
    const nodal = workspace.vector(nodeCount);
    return (x, out) => {
      if (transposed) {
        ofK(x, nodal);
        gather(nodal, places, out);
      } else {
        scatter(x, places, nodal);
        ofK(nodal, out);
      }
      workspace.combine(out, -1, out);
    };
  }
  const size = discrete.space.nodeCount;
  const { list, key } = namedEntries(system, name)!;
  const blocks = sharedBySteps(discrete.steps.count, key, (step) =>
    collectRows(size, size, (visit) => list(step, visit)),
  );
  return (x, out) =>
    blocks.forEach((block, step) => out.set(multiplied(block, stepOf(x, size, step)), step * size));
}
