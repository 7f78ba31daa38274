import { expect, test } from 'vitest';
import { scopeOf } from '../../src/formulation/scope.ts';
import { compileFormula, newPoints } from '../../src/problem/formula.ts';

const { resolve } = scopeOf({ domain: { kind: 'box', cells: [1, 1] } });
const evaluate = (text) =>
  compileFormula(text, 'target', resolve).evaluate({ x: 2, y: 3, z: 0, t: 0, s: 0.25 });

test.each([
  ['-2^2', -4],
  ['(-2)^2', 4],
  ['-(2)^2', -4],
  ['--2^2', 4],
  ['2^-1', 0.5],
  ['2^3^2', 512],
  ['2^-x^2', 1 / 16],
  ['-x^2*3', -12],
  ['1 - -x^2', 5],
  ['8/2/2', 2],
  ['1 + 2*3', 7],
  ['4*s*(1 - s)', 0.75],
  ['1e-2 + .5', 0.51],
  ['cos(pi)', -1],
  ['log(e)', 1],
  ['max(1, y, x)', 3],
  ['mod(-1, 3)', 2],
  ['atan2(0, 1)', 0],
  ['if(x < y, 1, 1/0)', 1],
  ['(x >= 2) + (y != 3)', 1],
  ['x > 1 && y < 3', 0],
  ['−x × y**2', -18],
  ['if(sqrt(-1) > 0, 1, 2)', NaN],
])('%s is %d', (text, value) => expect(evaluate(text)).toBe(value));

test.each([
  ['', /empty/],
  ['1 +', /expected expression/],
  ['(1', /unclosed/],
  ['()', /empty/],
  ['2x', /does not parse/],
  ['0,5', /decimal point/],
  ['x y', /operator is missing/],
  ['q', /unknown name "q"; the nearest known one is/],
  ['sine(x)', /nearest is sin/],
  ['sin(x, y)', /takes 1 argument/],
  ['if(x, 1)', /takes 3 arguments/],
  ['0 < x < 1', /chained/],
  ['x | 1', /not an operator/],
  ['"a"', /not a number/],
  ['x.constructor', /only numbers/],
  ['constructor(1)', /not a function/],
  ['__proto__', /unknown name "__proto__"/],
  ['1+'.repeat(5000), /more than 4000/],
])('%s is refused', (text, message) => expect(() => evaluate(text)).toThrow(message));

test('a batch of points gives what JavaScript gives at each', () => {
  const text =
    'if(x < 0.5 || t == 0, max(x, y - s, if(y > 0.2, -x^2, sqrt(-1 - x))*0 + 2*x*y), exp(-x)/cos(y)^3) - hypot(x, 2*y, s)';
  const plain = (x, y, s) =>
    (x < 0.5 ? Math.max(x, y - s, y > 0.2 ? 2 * x * y : NaN) : Math.exp(-x) / Math.cos(y) ** 3) -
    Math.hypot(x, 2 * y, s);
  const points = newPoints();
  ['x', 'y', 's'].forEach((name, k) =>
    points[name].forEach((_, i) => (points[name][i] = (i * Math.sqrt(2 + 3 * k)) % 1)),
  );
  points.t.fill(1);
  const values = compileFormula(text, 'target', resolve).evaluateBatch(points, 200).slice(0, 200);
  values.forEach((value, i) => {
    const expected = plain(points.x[i], points.y[i], points.s[i]);
    expect(value).toEqual(Number.isNaN(expected) ? NaN : expect.closeTo(expected, 13));
  });
  expect(values.filter(Number.isNaN).length).toBeGreaterThan(5);
});

test.each([
  ['sin', Math.sin, [1e-9, 3, 1e3, 9e4, 1e9]],
  ['cos', Math.cos, [1e-9, 3, 1e3, 9e4, 1e9]],
  ['exp', Math.exp, [1e-9, 1, 30, 699, 760]],
])('the kernel for %s is right to the last two places, at any size', (name, exact, sizes) => {
  const formula = compileFormula(`${name}(x)`, 'target', () => ({ variable: 'x' }));
  const at = (x) => formula.evaluate({ x, y: 0, z: 0, t: 0, s: 0 });
  let worst = 0;
  for (const size of sizes) {
    for (let k = -500; k <= 500; k++) {
      const x = size * Math.sin(k);
      if (at(x) !== exact(x)) worst = Math.max(worst, Math.abs(at(x) / exact(x) - 1));
    }
  }
  expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
  for (const x of [0, NaN, Infinity, -Infinity]) expect(at(x)).toBe(exact(x));
  if (name !== 'exp') for (const x of [Math.PI / 2, Math.PI]) expect(at(x)).toBe(exact(x));
});
