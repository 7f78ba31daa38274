import type { Frame } from '../../results/frames.ts';
import { AT_ZERO } from '../../solvers/activeSet.ts';

export const MARKS = {
  control: { label: 'Control', colour: '#f5871f', shape: 'ellipse' },
  unused: { label: 'Control is zero', colour: '#aab4bf', shape: 'ellipse' },
  actuator: { label: 'Point source', colour: '#f5871f', shape: 'diamond' },
  sensor: { label: 'Sensor', colour: '#35d6f2', shape: 'ellipse' },
  upper: { label: 'At upper bound', colour: '#e5304c', shape: 'triangle' },
  lower: { label: 'At lower bound', colour: '#d24ce0', shape: 'down' },
  stateUpper: { label: 'State at upper bound', colour: '#e5304c', shape: 'bar' },
  stateLower: { label: 'State at lower bound', colour: '#d24ce0', shape: 'bar' },
  dirichlet: { label: 'Fixed value', colour: '#7d8996', shape: 'rectangle' },
  neumann: { label: 'Given flux', colour: '#a9825a', shape: 'diamond' },
  robin: { label: 'Robin', colour: '#9a7bff', shape: 'hexagon' },
  clamped: { label: 'Clamped', colour: '#7d8996', shape: 'rectangle' },
  loaded: { label: 'Loaded', colour: '#a9825a', shape: 'diamond' },
  sprung: { label: 'On springs', colour: '#9a7bff', shape: 'hexagon' },
  wall: { label: 'Wall', colour: '#7d8996', shape: 'rectangle' },
  inflow: { label: 'Inflow or moving wall', colour: '#2f9bea', shape: 'rectangle' },
  outflow: { label: 'Outflow', colour: '#2fbf8f', shape: 'bar' },
  region: { label: 'Region outline', colour: '#e668b3', shape: 'bar' },
  desired: { label: 'Desired outline', colour: '#2f9bea', shape: 'bar' },
  corner: { label: 'Corner', colour: '#e5304c', shape: 'ellipse' },
} as const;

export type MarkKind = keyof typeof MARKS;

/** Each kind once, in the order of `MARKS`. */
export function kindsAmong(marks: MarkKind[]): MarkKind[] {
  return (Object.keys(MARKS) as MarkKind[]).filter((kind) => marks.includes(kind));
}

/** Corners within the square from -1 to 1, with y downwards. */
export const SHAPES: Record<(typeof MARKS)[MarkKind]['shape'], number[]> = {
  ellipse: Array.from(
    { length: 48 },
    (_, k) => 0.8 * (k % 2 ? Math.sin : Math.cos)((Math.PI * (k >> 1)) / 12),
  ),
  triangle: [0, -1, 1, 0.75, -1, 0.75],
  down: [0, 1, 1, -0.75, -1, -0.75],
  rectangle: [-0.7, -0.7, 0.7, -0.7, 0.7, 0.7, -0.7, 0.7],
  bar: [-1, -0.35, 1, -0.35, 1, 0.35, -1, 0.35],
  hexagon: [-0.9, 0, -0.45, -0.78, 0.45, -0.78, 0.9, 0, 0.45, 0.78, -0.45, 0.78],
  diamond: [0, -1, 1, 0, 0, 1, -1, 0],
};

/** The marks of the lower and the upper side of each kind of active set. */
export const SIDE_MARKS = {
  sides: ['lower', 'upper'],
  stateSides: ['stateLower', 'stateUpper'],
} as const;

export function markOfSide(side: number): MarkKind {
  return side === AT_ZERO ? 'unused' : side > 0 ? 'upper' : side < 0 ? 'lower' : 'control';
}

/** The marks of the active sets that a frame has as fields. */
export function heldMarks(frame: Frame): MarkKind[] {
  return (['sides', 'stateSides'] as const).flatMap((key) =>
    SIDE_MARKS[key].filter((_, k) => frame[key]?.includes(2 * k - 1)),
  );
}
