// Random problems, each of which can be posed in any units.

import { listedBox } from './meshes.ts';

export const UNIT = { length: 1, time: 1, state: 1 };

export function randomUnits(random) {
  const between = (low, high) => 10 ** (low + (high - low) * random());
  return { length: between(-7, 4), time: between(-9, 8), state: between(-3, 6) };
}

export function picker(random) {
  return (list) => list[Math.floor(random() * list.length)];
}

/** A square lattice whose vertices are called "i,j". */
function listedLattice([columns, rows], map) {
  const vertices = [];
  const edges = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      vertices.push({ id: `${i},${j}`, x: map(i / columns), y: map(j / rows) });
      if (i > 0) edges.push({ from: `${i - 1},${j}`, to: `${i},${j}` });
      if (j > 0) edges.push({ from: `${i},${j - 1}`, to: `${i},${j}` });
    }
  }
  return { kind: 'graph', vertices, edges };
}

/** What a problem is, apart from its units. */
export function randomRecipe(random) {
  const pick = picker(random);
  const shape = pick(['graph', 'graph', 'square', 'square', 'cube', 'elastic']);
  const simplices = pick([false, true]);
  const control = pick(['dirichlet', 'neumann', 'nodal', 'cellwise']);
  const time = pick([false, true]) && {
    end: pick([0.05, 0.6, 4]),
    steps: pick([2, 3, 5]),
    rule: pick(['rectangle', 'trapezoid', 'optimize-first']),
    observe: pick(['all', 'all', 'final']),
  };
  const quadratic = simplices && shape === 'square' && random() < 0.3;
  return {
    shape,
    simplices,
    control,
    time,
    cells: { graph: [2, 1], square: [4, 3], cube: [2, 2, 3], elastic: [3, 2] }[shape],
    mesh:
      shape === 'graph' ? { intervals: pick([1, 3, 8]) } : quadratic ? { degree: 2 } : undefined,
    grading: pick([1, 1, 1.5]),
    diffusion: pick(['1', '1', '1 + X', 'if(X < 0.45, 1, 20)']),
    reaction: pick([0, 0, 1, 30]),
    advection: (shape === 'square' || shape === 'graph') && random() < 0.25,
    robin: random() < 0.25 && pick(['0.5', '20*(1 + X)']),
    capacity: pick([undefined, undefined, '3', 'if(X < 0.45, 1, 0.1)']),
    fixed: shape === 'elastic' ? pick([0, 0.3]) : pick([0, 0.3, 0.3, undefined]),
    source: pick(['0', 'cos(3*X)']),
    target: pick(['2*sin(4*X)*cos(Y) + 0.5', '2*sin(4*X + 3*T)*cos(Y) + 0.5', '1', '0']),
    beta: pick([10, 0.2, 1e-2, 1e-4, 1e-6]),
    bounds: pick([undefined, undefined, [-0.7, 0.5], [0.1, 8]]),
    stateBounds: random() < 0.3 && { lower: -0.4, upper: 0.45, epsilon: pick([0.05, 0.02, 1e-3]) },
    region: control === 'nodal' && random() < 0.3,
    observation: random() < 0.15,
    mass: !quadratic && random() < 0.3 ? 'lumped' : 'consistent',
  };
}

/** The factors by which a change of units multiplies the control and the cost. */
export function factorsOf(recipe, { length, time, state }) {
  const dimension = { graph: 1, cube: 3 }[recipe.shape] ?? 2;
  const control = state * ({ dirichlet: 1, neumann: length / time }[recipe.control] ?? 1 / time);
  const onBoundary = recipe.control === 'dirichlet' || recipe.control === 'neumann';
  const duration = recipe.time ? time : 1;
  const misfitDuration = recipe.time?.observe === 'final' ? 1 : duration;
  const cost = state ** 2 * length ** dimension * misfitDuration;
  const controlSquare = control ** 2 * length ** (dimension - Number(onBoundary)) * duration;
  return { control, cost, beta: cost / controlSquare, epsilon: duration / misfitDuration };
}

export function posed(recipe, units) {
  const { length, time, state } = units;
  const factors = factorsOf(recipe, units);
  const formula = (text, unit) =>
    Number.isFinite(Number(text))
      ? unit * Number(text)
      : `${unit}*(${text.replaceAll('X', `(x/${length})`).replaceAll('Y', `(y/${length})`).replaceAll('T', `(t/${time})`)})`;
  const map = (coordinate) => length * coordinate ** recipe.grading;
  const onGraph = recipe.shape === 'graph';
  const [columns, rows] = recipe.cells;
  const onBoundary = recipe.control === 'dirichlet' || recipe.control === 'neumann';
  const diffusion = formula(recipe.diffusion, length ** 2 / time);
  const scalar = {
    diffusion,
    reaction: recipe.reaction / time,
    ...(recipe.advection && {
      advection: onGraph
        ? formula('1 + X', length / time)
        : [length / time, formula('X', length / time)],
    }),
  };
  return {
    version: 1,
    domain: onGraph
      ? listedLattice(recipe.cells, map)
      : listedBox(recipe.cells, recipe.simplices ? 'P1' : 'Q1', (point) => point.map(map)),
    mesh: recipe.mesh,
    equation: {
      ...(recipe.shape === 'elastic'
        ? { kind: 'elasticity', young: diffusion, poisson: 0.3 }
        : scalar),
      source: formula(recipe.source, state / time),
      capacity: recipe.capacity && formula(recipe.capacity, 1),
    },
    boundary: [
      recipe.fixed !== undefined && {
        on: [onGraph ? '0,0' : 'left'],
        dirichlet: state * recipe.fixed,
      },
      recipe.robin && {
        on: onGraph ? ['1,0', `${columns},0`] : ['bottom', 'right'],
        robin: formula(recipe.robin, length / time),
      },
    ].filter(Boolean),
    control: {
      ...(onBoundary
        ? {
            kind: recipe.control,
            on: onGraph ? [`${columns},0`, `${columns},${rows}`, `1,${rows}`] : ['right', 'top'],
          }
        : { kind: 'distributed', space: recipe.control }),
      ...(recipe.region && { region: formula('X > 0.33', 1) }),
      ...(recipe.bounds && {
        lower: factors.control * recipe.bounds[0],
        upper: factors.control * recipe.bounds[1],
      }),
    },
    target: formula(recipe.target, state),
    observation: recipe.observation ? formula('X > 0.21', 1) : undefined,
    beta: factors.beta * recipe.beta,
    mass: recipe.mass,
    stateBounds: recipe.stateBounds
      ? {
          lower: state * recipe.stateBounds.lower,
          upper: state * recipe.stateBounds.upper,
          epsilon: factors.epsilon * recipe.stateBounds.epsilon,
        }
      : undefined,
    time: recipe.time
      ? { ...recipe.time, end: time * recipe.time.end, initial: formula('0.2*Y', state) }
      : undefined,
  };
}

/** The largest difference, over the largest value. A field that is zero but for rounding is measured against 1. */
export function relativeGap(actual, expected, factor = 1) {
  let gap = 0;
  let size = 0;
  expected.forEach((value, k) => {
    gap = Math.max(gap, Math.abs(actual[k] / factor - value));
    size = Math.max(size, Math.abs(value));
  });
  return size < 1e-12 ? gap : gap / size;
}

/** Sizes on both sides of those at which "auto" changes its first choice. */
export function harshRecipe(random) {
  const pick = picker(random);
  const recipe = randomRecipe(random);
  const between = (low, high) => Math.round(low * (high / low) ** random());
  const [low, high] = (recipe.time ? SIDES_IN_TIME : SIDES)[recipe.shape];
  const side = Math.ceil(between(low, high) / (recipe.mesh?.degree ?? 1));
  const jump = 10 ** (pick([-1, 1]) * between(1, 6));
  // Few random problems are plain enough for the methods on the complex form.
  const plain = !recipe.time && random() < 0.3;
  const harsh = {
    ...recipe,
    cells: recipe.cells.map(() => side),
    mesh: recipe.shape === 'graph' ? { intervals: between(2, recipe.time ? 12 : 60) } : recipe.mesh,
    time: recipe.time && { ...recipe.time, steps: between(3, recipe.shape === 'cube' ? 7 : 16) },
    grading: pick([1, 2, 3]),
    diffusion: pick([
      '1',
      `if(X < 0.45, 1, ${jump})`,
      `if((X - 0.5)^2 + (Y - 0.5)^2 < 0.06, ${jump}, 1)`,
    ]),
    reaction: pick([0, 0, 1, 30, 1e-7, -3]),
    bounds: pick([undefined, undefined, [-0.7, 0.5], [-20, 30]]),
    stateBounds: random() < 0.2 && { lower: -0.4, upper: 0.45, epsilon: pick([0.02, 1e-4, 1e-6]) },
  };
  const bare = {
    control: 'nodal',
    bounds: undefined,
    stateBounds: false,
    region: false,
    observation: false,
  };
  return plain ? { ...harsh, ...bare } : harsh;
}
const SIDES = { graph: [3, 16], square: [30, 80], cube: [7, 17], elastic: [16, 45] };
const SIDES_IN_TIME = { graph: [2, 9], square: [6, 22], cube: [3, 7], elastic: [4, 12] };
