import { boxMesh } from '../../src/domain/mesh/box.ts';

/** A box as a listed mesh, with its points moved by `move` and its cells changed by `recut`. */
export function listedBox(cells, element, move = (point) => point, recut = (cell) => [cell]) {
  const mesh = boxMesh(cells, element === 'P1');
  const rows = (values, size) =>
    Array.from({ length: values.length / size }, (_, k) => [
      ...values.subarray(k * size, (k + 1) * size),
    ]);
  const facets = [...mesh.boundaries]
    .filter(([name]) => name !== 'all')
    .map(([name, { nodes, size }]) => [name, rows(nodes, size)]);
  return {
    kind: 'mesh',
    points: rows(mesh.points, 3).map((point) => move(point.slice(0, cells.length))),
    cells: rows(mesh.blocks[0].nodes, mesh.blocks[0].size).flatMap(recut),
    boundaries: Object.fromEntries(facets),
  };
}

/** Keeps the box, and leaves no cell a parallelogram. */
export function warp(point) {
  const bump = point.reduce((product, x) => product * Math.sin(Math.PI * x), 0.09);
  return point.map((x, axis) => x + (axis ? -1 : 1) * bump);
}

/** Cuts every third quadrilateral in two, one half of each orientation. */
export function mix([a, b, c, d], k) {
  return k % 3
    ? [[a, b, c, d]]
    : [
        [a, b, c],
        [a, d, c],
      ];
}

export function poisson(domain, changes = {}) {
  return {
    version: 1,
    domain,
    boundary: [{ on: 'all', dirichlet: 0 }],
    control: { kind: 'distributed' },
    target: 'if(x < 0.5 && y < 0.5, 1, 0) + sin(2*pi*x*y)',
    beta: 0.01,
    ...changes,
  };
}

export function plate(size) {
  const figures = [
    { kind: 'rectangle', from: [0, 0], to: [1, 1] },
    { kind: 'circle', centre: [0.4, 0.5], radius: 0.2 },
  ];
  return { kind: 'drawn', size, figures };
}

/** The root mean square, over the nodes, of a field's distance from a function. */
export function nodalError({ mesh: { points } }, values, exact) {
  const squares = values.reduce(
    (sum, value, v) => sum + (value - exact(...points.subarray(3 * v, 3 * v + 3))) ** 2,
    0,
  );
  return Math.sqrt(squares / values.length);
}
