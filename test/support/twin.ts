// The discrete problem once more, with dense matrices and Simpson's rule, as a textbook has it.
import { scopeOf } from '../../src/formulation/scope.ts';
import { compileFormula } from '../../src/problem/formula.ts';
import { dot, part, solveDense, times, zeros } from './dense.ts';

const { resolve } = scopeOf({ domain: { kind: 'star' } });
const valueOf = (datum, point) =>
  compileFormula(datum, '', resolve).evaluate({ z: 0, t: 0, s: 0, ...point });
const SIMPSON = [
  [0, 1 / 6],
  [0.5, 4 / 6],
  [1, 1 / 6],
];

export function assembleTwin(problem) {
  const { vertices, edges } = problem.domain;
  const index = (id) => vertices.findIndex((vertex) => vertex.id === id);
  const count = (edge) => problem.mesh.intervals ?? Math.ceil(edge.length / problem.mesh.h);
  const size = edges.reduce((sum, edge) => sum + count(edge) - 1, vertices.length);
  const [M, K] = [zeros(size), zeros(size)];
  const [load, targetLoad] = zeros(2, size);
  let targetSquare = 0;
  let nextNode = vertices.length;

  for (const edge of edges) {
    const data = {
      diffusion: 1,
      reaction: 0,
      source: 0,
      ...problem.equation,
      target: problem.target,
      ...edge,
    };
    const [n, a, b] = [count(edge), vertices[index(edge.from)], vertices[index(edge.to)]];
    const h = edge.length / n;
    const nodes = [
      index(edge.from),
      ...Array.from({ length: n - 1 }, () => nextNode++),
      index(edge.to),
    ];
    const at = (key, i) =>
      valueOf(data[key], {
        s: i / n,
        x: a.x + ((b.x - a.x) * i) / n,
        y: a.y + ((b.y - a.y) * i) / n,
      });
    for (let k = 0; k < n; k++) {
      for (const [t, weight] of SIMPSON) {
        const shape = [1 - t, t];
        const between = (key) => dot(shape, [at(key, k), at(key, k + 1)]);
        for (const [i, j] of [
          [0, 0],
          [0, 1],
          [1, 0],
          [1, 1],
        ]) {
          const mass = h * weight * shape[i] * shape[j];
          const column = problem.mass === 'lumped' ? i : j;
          K[nodes[k + i]][nodes[k + j]] += ((i === j ? 1 : -1) * weight * between('diffusion')) / h;
          K[nodes[k + i]][nodes[k + column]] += mass * between('reaction');
          M[nodes[k + i]][nodes[k + column]] += mass;
          load[nodes[k + i]] += mass * at('source', k + column);
          targetLoad[nodes[k + i]] += mass * at('target', k + column);
          targetSquare += mass * at('target', k + i) * at('target', k + column);
        }
      }
    }
  }

  const fixed = new Map();
  for (const { on, dirichlet, neumann } of problem.boundary ?? []) {
    for (const v of on.map(index)) {
      if (neumann === undefined) fixed.set(v, valueOf(dirichlet, vertices[v]));
      else load[v] += valueOf(neumann, vertices[v]);
    }
  }
  const controls = problem.control.on.map(index);
  const bound = (side, none) =>
    controls.map((v) =>
      side in problem.control ? valueOf(problem.control[side], vertices[v]) : none,
    );
  const free = [...M.keys()].filter((i) => !fixed.has(i) && !controls.includes(i));
  const [lower, upper] = [bound('lower', -Infinity), bound('upper', Infinity)];
  return { M, K, load, targetLoad, targetSquare, fixed, controls, free, lower, upper };
}

/** Minimises u'Hu / 2 + g'u in a box, by trying every active set. */
export function minimiseByEnumeration(H, g, lower, upper) {
  let best = { cost: Infinity };
  for (let code = 0; code < 3 ** g.length; code++) {
    const sides = g.map((_, k) => Math.floor(code / 3 ** k) % 3);
    const u = sides.map((side, k) => [0, lower[k], upper[k]][side]);
    if (!u.every(Number.isFinite)) continue;
    const free = [...g.keys()].filter((k) => sides[k] === 0);
    const step = solveDense(
      part(H, free),
      free.map((k) => -g[k] - dot(H[k], u)),
    );
    free.forEach((k, i) => (u[k] = step[i]));
    const cost = dot(u, times(H, u)) / 2 + dot(g, u);
    if (cost < best.cost && u.every((value, k) => value >= lower[k] && value <= upper[k]))
      best = { cost, u };
  }
  return best.u;
}

export function solveTwin(problem) {
  const { M, K, load, targetLoad, targetSquare, fixed, controls, free, lower, upper } =
    assembleTwin(problem);
  const solveWith = (known, source) => {
    const y = load.map((_, i) => known.get(i) ?? 0);
    const inner = solveDense(
      part(K, free),
      free.map((i) => source[i] - dot(K[i], y)),
    );
    free.forEach((i, k) => (y[i] = inner[k]));
    return y;
  };
  const offset = solveWith(fixed, load);
  const Z = controls.map((v) =>
    solveWith(
      new Map([[v, 1]]),
      load.map(() => 0),
    ),
  );
  const H = Z.map((zi, i) =>
    times(Z, times(M, zi)).map((value, j) => value + (i === j ? problem.beta : 0)),
  );
  const misfitLoad = (y) => times(M, y).map((value, i) => targetLoad[i] - value);
  const u = minimiseByEnumeration(
    H,
    times(Z, misfitLoad(offset)).map((value) => -value),
    lower,
    upper,
  );

  const state = solveWith(new Map([...fixed, ...controls.map((v, k) => [v, u[k]])]), load);
  const misfitSquare = dot(state, times(M, state)) - 2 * dot(state, targetLoad) + targetSquare;
  const objective = (misfitSquare + problem.beta * dot(u, u)) / 2;
  return { state, adjoint: solveWith(new Map(), misfitLoad(state)), objective };
}
