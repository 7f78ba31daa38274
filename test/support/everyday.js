// The problems that people bring: an imported mesh with no structure to exploit, bounds, a control on the boundary, time.

/** How far a node inside is moved along each axis, as a share of a cell's side. */
const JITTER = 0.2;
const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];
/** Kuhn's simplices of a cell: each goes from its first corner to its last, along the axes in this order. */
const ROUTES = {
  2: ['01', '10'],
  3: ['012', '021', '102', '120', '201', '210'],
};

/** The unit square or cube as a listed mesh of simplices, with `side` nodes along each axis. */
export function jittered(side, dimension) {
  const strides = [1, side, side ** 2].slice(0, dimension);
  const placeOf = (node) => strides.map((stride) => Math.floor(node / stride) % side);
  let seed = 1;
  const noise = () => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
  const points = Array.from({ length: side ** dimension }, (_, node) =>
    placeOf(node).map((k) => (k + (k % (side - 1) ? JITTER * noise() : 0)) / (side - 1)),
  );
  const cells = [];
  const boundaries = Object.fromEntries(
    SIDES.slice(0, dimension)
      .flat()
      .map((name) => [name, []]),
  );
  for (let node = 0; node < points.length; node++) {
    const place = placeOf(node);
    if (place.includes(side - 1)) continue;
    for (const route of ROUTES[dimension]) {
      const cell = [node];
      for (const axis of route) cell.push(cell.at(-1) + strides[axis]);
      cells.push(cell);
      if (place[route.at(-1)] === 0) boundaries[SIDES[route.at(-1)][0]].push(cell.slice(0, -1));
      if (place[route[0]] === side - 2) boundaries[SIDES[route[0]][1]].push(cell.slice(1));
    }
  }
  return { kind: 'mesh', points, cells, boundaries };
}

export const TARGET = 'sin(2*pi*x)*sin(pi*y) + x*y';

export function distributed(domain, bounds = {}) {
  return {
    version: 1,
    domain,
    beta: 1e-4,
    target: TARGET,
    boundary: [{ on: 'all', dirichlet: 0 }],
    control: { kind: 'distributed', ...bounds },
  };
}

export const bounded = (domain) => distributed(domain, { lower: -20, upper: 30 });

export function neumann(domain) {
  return {
    ...distributed(domain),
    boundary: [{ on: ['left'], dirichlet: 0 }],
    control: { kind: 'neumann', on: ['top', 'bottom'] },
  };
}

export function inTime(domain, bounds) {
  return { ...distributed(domain, bounds), target: `t*(${TARGET})`, time: { end: 1, steps: 50 } };
}
