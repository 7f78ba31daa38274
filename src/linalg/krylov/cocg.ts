// Conjugate orthogonal CG (van der Vorst and Melissen, 1990) for complex symmetric A and P: CG in
// which no product is conjugated. Vectors hold real and imaginary parts in turn.
// The monitor hears the Euclidean norm of the residual.
import { alwaysCurrent, type KrylovTask } from './krylov.ts';

export const COCG_VECTORS = 2;

type Complex = [re: number, im: number];

function quotient([a, b]: Complex, [c, d]: Complex): Complex {
  const size = Math.hypot(c, d);
  const [re, im] = [c / size, d / size];
  return [(a * re + b * im) / size, (b * re - a * im) / size];
}

export function cocg({ workspace, apply, precondition, x, r, monitor }: KrylovTask): void {
  const [p, q] = [workspace.vector(x.length), workspace.vector(x.length)];
  const at = (vector: Float64Array): number => workspace.address(vector);
  const dot = (a: Float64Array, b: Float64Array): Complex =>
    [0, 1].map((part) =>
      workspace.run('complexDot', x.length / 2, x.length, at(a), at(b), part),
    ) as Complex;
  /** out = y + factor v */
  const add = (out: Float64Array, y: Float64Array, factor: Complex, v: Float64Array): void =>
    void workspace.run('complexAxpy', x.length / 2, x.length, at(out), ...factor, at(v), at(y));

  let rho: Complex = [1, 0];
  for (let j = 0; !monitor(j, workspace.norm(r), alwaysCurrent); j++) {
    precondition(r, q);
    const rhoNext = dot(r, q);
    add(p, q, quotient(rhoNext, rho), p);
    rho = rhoNext;
    apply(p, q);
    const alpha = quotient(rho, dot(p, q));
    if (!Number.isFinite(alpha[0] + alpha[1])) return;
    add(x, x, alpha, p);
    add(r, r, [-alpha[0], -alpha[1]], q);
  }
}
