export const MARKS = {
  control: { label: 'Control', colour: '#f5871f', shape: 'ellipse' },
  upper: { label: 'At upper bound', colour: '#e5304c', shape: 'triangle' },
  lower: { label: 'At lower bound', colour: '#d24ce0', shape: 'down' },
  dirichlet: { label: 'Fixed value', colour: '#7d8996', shape: 'rectangle' },
  neumann: { label: 'Given flux', colour: '#a9825a', shape: 'diamond' },
} as const;

export type MarkKind = keyof typeof MARKS;

/** Corners within the square from -1 to 1, with y downwards. */
export const SHAPES: Record<(typeof MARKS)[MarkKind]['shape'], number[]> = {
  ellipse: Array.from(
    { length: 48 },
    (_, k) => 0.8 * (k % 2 ? Math.sin : Math.cos)((Math.PI * (k >> 1)) / 12),
  ),
  triangle: [0, -1, 1, 0.75, -1, 0.75],
  down: [0, 1, 1, -0.75, -1, -0.75],
  rectangle: [-0.7, -0.7, 0.7, -0.7, 0.7, 0.7, -0.7, 0.7],
  diamond: [0, -1, 1, 0, 0, 1, -1, 0],
};
