// The rows of the benchmark's main table.
import {
  bounded,
  distributed,
  inTime,
  jittered,
  neumann,
  TARGET,
} from '../test/support/everyday.js';
import { datasetProblem, plate, uneven } from './cases.js';

const PLATE = plate(0.0034);

function enclosedFlow(cells) {
  return {
    ...distributed({ kind: 'box', cells: [cells, cells], element: 'P1' }),
    equation: { kind: 'stokes' },
    target: [TARGET, 'x*y'],
  };
}

/**
 * A `goal` is for the first solve, in times the peer's speed, and a `warmGoal` for later ones. Where no script of
 * another's is known, the `rival` is the best of our own general methods.
 */
export const EVERYDAY = [
  { name: 'plane', goal: 3, make: () => distributed(jittered(301, 2)) },
  { name: 'plane, bounds', goal: 2, make: () => bounded(jittered(301, 2)) },
  { name: 'plane, Neumann', goal: 2, make: () => neumann(jittered(301, 2)) },
  { name: 'time', goal: 2, make: () => inTime(jittered(101, 2)) },
  {
    name: 'time, bounds',
    goal: 2,
    make: () => inTime(jittered(101, 2), { lower: -15, upper: 20 }),
  },
  {
    name: 'Minnesota',
    peer: 'condensed',
    goal: 1,
    warmGoal: 3,
    make: () => uneven(datasetProblem('minnesota', 128)),
  },
  { name: 'Facebook', peer: 'condensed', make: () => uneven(datasetProblem('facebook', 30)) },
  { name: 'solid', peer: 'petsc', make: () => distributed(jittered(41, 3)) },
  { name: 'solid, bounds', peer: 'petsc', make: () => bounded(jittered(41, 3)) },
  { name: 'solid, Neumann', peer: 'petsc', make: () => neumann(jittered(41, 3)) },
  { name: 'Stokes', peer: 'stokes', goal: 3, make: () => enclosedFlow(128) },
  {
    name: 'plate, state bounds',
    rival: 'direct',
    make: () => ({ ...distributed(PLATE), stateBounds: { upper: 0.1, epsilon: 1e-4 } }),
  },
  {
    name: 'plate, elasticity',
    rival: 'minres',
    make: () => ({
      ...distributed(PLATE),
      equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
      boundary: [{ on: 'all', dirichlet: [0, 0] }],
      target: [TARGET, 'x*y'],
    }),
  },
];
