import { reference } from '../support/problems.ts';

const rectangle = (from, to) => ({ kind: 'rectangle', from, to });

/** A back with four teeth, which a straight cut would sever. */
export function comb(size) {
  const teeth = [3, 2, 1, 0].flatMap((k) => [
    [0.6 * k + 0.2, k === 3 ? 0 : 0.2],
    [0.6 * k + 0.2, 2],
    [0.6 * k, 2],
    [0.6 * k, k === 0 ? 0 : 0.2],
  ]);
  return { kind: 'drawn', size, figures: [{ kind: 'polygon', points: teeth }] };
}

export function islands(size) {
  const figures = [
    rectangle([0, 0], [1, 1]),
    rectangle([1.5, 0], [2, 1]),
    { kind: 'circle', centre: [1, 1.8], radius: 0.4 },
  ];
  return { kind: 'drawn', size, figures };
}

/** The model problem of Herzog and Rheinbach, on N x N subdomains of `cells` x `cells` squares. */
export function stretchedSquare(N, cells, solver = {}, beta = 0.01) {
  return {
    ...reference('elasticity-square'),
    domain: { kind: 'box', cells: [N * cells, N * cells], element: 'P1' },
    beta,
    solver: { method: 'feti-dp', subdomains: N * N, ...solver },
  };
}
