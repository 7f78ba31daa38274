import { writeMatrixMarket, writeMatrixMarketArray } from '../formats/matrixMarket.ts';
import { csvLine } from '../formats/table.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { rightHandSide, systemBlock } from '../solvers/systemBlocks.ts';

const GUIDE = `The optimality system of the last active-set step, in the unknowns (y, u, p):

  [ A_yy   A_yu  B_y' ]
  [ A_yu'  A_uu  B_u' ] x = rhs
  [ B_y    B_u   0    ]

With Dirichlet control these are M_FF, M_FD, M_DD + beta N, K_FF and K_FD, where N gives the
controls' norm. Otherwise they are M_FF, 0, beta N, K_FF and -C, where K y = f + C u.
Further observations add to A_yy, and smoothness to A_uu. Nonlinear terms are linearised at the answer.
Fixed values and controls at a bound or at zero are known, and have gone into rhs.
system.mtx is the whole matrix, and solution.mtx is Saddle Lab's x.
controls.csv gives each free control's row, counted from 1.
`;

/** The system's blocks as Matrix Market files, by name. */
export function systemFiles(system: OptimalitySystem): Record<string, Iterable<string>> {
  const { state, controls, adjoint } = system.unknownPlaces();
  const all = [...state, ...controls, ...adjoint];
  function* block(rows: number[], columns = rows): Generator<string> {
    const symmetric = rows === columns;
    const matrix = systemBlock(system, rows, columns, symmetric);
    yield* writeMatrixMarket(matrix, symmetric ? 'symmetric' : 'general');
  }

  const controlRows = Array.from(system.free, (k, i) => [
    system.controls.ids?.[k] ?? k,
    state.length + i + 1,
  ]);
  return {
    'README.txt': [GUIDE],
    'system.mtx': block(all),
    'rhs.mtx': writeMatrixMarketArray(rightHandSide(system, all)),
    'solution.mtx': writeMatrixMarketArray(all.map((place) => system.x[place])),
    'A_yy.mtx': block(state),
    'A_yu.mtx': block(state, controls),
    'A_uu.mtx': block(controls),
    'B_y.mtx': block(adjoint, state),
    'B_u.mtx': block(adjoint, controls),
    'controls.csv': [['control', 'row'], ...controlRows].map(csvLine),
  };
}
