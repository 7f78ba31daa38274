// Sparse L D L' of the whole optimality system. A node's state and adjoint form one 2 x 2 pivot,
// [[m, k], [k, 0]]. Every leading part of the matrix is then a nonsingular saddle point matrix, so
// the order can be fixed beforehand; iterative refinement removes what rounding is left.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Matrix } from '../../discretise/matrices.ts';
import { analyseSystem } from '../../discretise/systemPattern.ts';
import { EVERY_FEATURE } from '../../formulation/features.ts';
import { PivotError, type Operator } from '../../linalg/operator.ts';
import { factorBytes } from '../../linalg/sparse/analysis.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import { Breakdown } from '../breakdown.ts';
import { primalLength, systemBytes, type OptimalitySystem } from '../optimalitySystem.ts';
import { anyTerm } from '../refusals.ts';
import { relative } from '../rowScales.ts';
import { keptWhileSetsStay } from './keptWhileSetsStay.ts';
import type { ActiveSetSolver, Method } from './method.ts';

const MOST_SOLVES = 12;
const SETTLED = 1e-15;

/** With `cost`, that takes the place of the system's A; see `OptimalitySystem.entries`. */
type Factorise = (cost?: Matrix['entries']) => Operator;

export const direct: Method = {
  id: 'direct',
  label: 'Sparse direct',
  summary: 'Factors the whole indefinite system. Sure and exact, but it takes the most memory.',
  knows: anyTerm,
  takes: EVERY_FEATURE,
  singleThreaded: true,
  leastBytesPerNode: 130,
  plan(discrete) {
    const { bytes, build } = planFactor(discrete);
    return {
      bytes: bytes + systemBytes(discrete),
      start: (system) => start(system, build(system)),
    };
  },
};

/** The factored system as an operator, to be made anew for each active set. It works in place. */
export function planFactor(discrete: DiscreteProblem): {
  bytes: number;
  build(system: OptimalitySystem): Factorise;
} {
  const { nodeCount } = discrete;
  const analysis = analyseSystem(discrete);
  const primal = primalLength(discrete);
  // Unknown 2i of the factor is the state at node i, and 2i + 1 the adjoint. Other controls follow.
  const pair = (place: number): number =>
    place < nodeCount ? 2 * place : place < primal ? nodeCount + place : 2 * (place - primal) + 1;
  return {
    bytes: factorBytes(analysis) + systemBytes(discrete),
    build(system) {
      const factor = new SparseFactor(system.workspace, analysis);
      const paired = system.workspace.vector(system.x.length);
      return (cost) => {
        try {
          factor.decompose((visit) => {
            system.entries((row, column, value) => visit(pair(row), pair(column), value), cost);
            for (const place of floatingPressures(system))
              visit(pair(place), pair(place), discrete.scales.measure);
            system.known().forEach((known, place) => known && visit(pair(place), pair(place), 1));
          });
        } catch (error) {
          if (!(error instanceof PivotError)) throw error;
          const place =
            error.row < 2 * nodeCount
              ? discrete.space.describeNode((error.row >> 1) % discrete.space.nodeCount)
              : 'a control';
          throw new Breakdown(
            'equation',
            `the optimality system is singular to working precision at ${place}. Its lengths, ` +
              'coefficients and beta differ by too many orders of magnitude, or its state grows too fast.',
          );
        }
        return (b, x) => {
          for (let i = 0; i < paired.length; i++) paired[pair(i)] = b[i];
          factor.solve(paired, paired);
          for (let i = 0; i < paired.length; i++) x[i] = paired[pair(i)];
        };
      };
    },
  };
}

/**
 * Where a Dirichlet control closes a flow, the pressure's constant is free, and so is the adjoint's if no control is. The system
 * is then singular but consistent, and any entry on the diagonal at one of those pressures picks a solution.
 */
function floatingPressures({
  discrete: { space, steps },
  free,
  x,
  nodeCount,
}: OptimalitySystem): number[] {
  if (!space.flow?.floating.length) return [];
  const steered = new Set(free.map((k) => Math.floor(k / space.controls.nodes.length)));
  return space.flow.floating.flatMap((node) =>
    Array.from({ length: steps.count }, (_, step) => step * space.nodeCount + node).flatMap(
      (place, step) => (steered.has(step) ? place : [place, x.length - nodeCount + place]),
    ),
  );
}

function start(system: OptimalitySystem, factorise: Factorise): ActiveSetSolver {
  const { workspace, x, nodeCount } = system;
  const correction = workspace.vector(x.length);
  const blocks = (vector: Float64Array): Float64Array[] => [
    vector.subarray(0, nodeCount),
    vector.subarray(nodeCount, -nodeCount),
    vector.subarray(-nodeCount),
  ];
  const [answers, corrections] = [x, correction].map(blocks);
  const factorFor = keptWhileSetsStay(system, factorise);
  return {
    solve(active) {
      system.activate(active);
      const solve = factorFor(active);
      for (let solves = 0, previous = Infinity; solves < MOST_SOLVES; solves++) {
        system.residual(correction);
        solve(correction, correction);
        workspace.axpy(1, correction, x);
        // State, control and adjoint each have their own unit.
        const change = Math.max(
          ...corrections.map((part, k) =>
            relative(workspace.norm(part), workspace.norm(answers[k])),
          ),
        );
        // The next correction would be smaller by the same factor again.
        const next = solves > 0 ? change * Math.min(1, change / previous) : change;
        if (next <= SETTLED || (solves > 1 && !(change < previous / 2))) break;
        previous = change;
      }
      return system.controlsAndGradient();
    },
  };
}
