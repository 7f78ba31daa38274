// A law is a formula that may use `state`. Its parts without the state are ordinary formulas, its data, which are
// evaluated once. The rest is differentiated.
import type jsep from 'jsep';
import { compileFormula, type Formula, type Resolve } from './formula.ts';
import { parseSyntax, withSignOutside, type Group } from './formulaSyntax.ts';
import { applyToJet, chooseJet, negateJet, newJet, operationOnJets, type Jet } from './jets.ts';
import type { Datum } from './problem.ts';

export const STATE = 'state';

/** Some points in a row. `data` holds the values of the law's data at all points, or one for them all. */
export interface LawBatch {
  state: Float64Array;
  data: (Float64Array | number)[];
  first: number;
  count: number;
}

export interface Law {
  /** The whole, for its text and the names that it uses. It is not evaluated. */
  formula: Formula;
  data: Formula[];
  /** The jet lasts until any law is evaluated again. */
  evaluate(batch: LawBatch): Jet;
}

type Node = jsep.CoreExpression | Group;
type Evaluate = (batch: LawBatch) => void;

const registers: Jet[] = [];
const register = (depth: number): Jet => (registers[depth] ??= newJet());

/** The scope of a law, in which the state stands as a variable like any other. */
export function withState(resolve: Resolve): Resolve {
  return (name, quoted) => (name === STATE && !quoted ? { variable: 's' } : resolve(name, quoted));
}

function childrenOf(node: Node): jsep.Expression[] {
  if (node.type === 'Group') return [node.inner as jsep.Expression];
  if (node.type === 'UnaryExpression') return [node.argument];
  if (node.type === 'BinaryExpression') return [node.left, node.right];
  return node.type === 'CallExpression' && node.callee.name !== 'data' ? node.arguments : [];
}

function usesState(expression: jsep.Expression): boolean {
  const node = expression as Node;
  return node.type === 'Identifier' ? node.name === STATE : childrenOf(node).some(usesState);
}

export function compileLaw(datum: Datum, field: string, resolve: Resolve): Law {
  const text = String(datum);
  // This finds every fault, so the tree below is sound.
  const formula = compileFormula(text, field, withState(resolve));
  const data: Formula[] = [];

  /** In a branch of `if` a part need not be finite everywhere, so only its names are data. */
  const compile = (expression: jsep.Expression, depth: number, isBranch: boolean): Evaluate => {
    const node = expression as Node;
    const signedPower = node.type === 'BinaryExpression' && withSignOutside(node);
    if (signedPower) return compile(signedPower, depth, isBranch);
    const children = childrenOf(node);
    const out = register(depth);
    if (!usesState(expression) && (!isBranch || children.length === 0))
      return readDatum(data.push(compileFormula(text, field, resolve, expression)) - 1, out);
    if (node.type === 'Identifier') return readState(out);

    const name =
      node.type === 'CallExpression'
        ? String(node.callee.name)
        : String((node as jsep.Expression).operator);
    const parts = children.map((child, k) =>
      name === 'if'
        ? compile(child, depth + k, isBranch || k > 0)
        : compile(child, depth + Math.min(k, 1), isBranch),
    );
    if (node.type === 'Group' || (node.type === 'UnaryExpression' && name === '+')) return parts[0];
    return combine(name, parts, depth);
  };
  const run = compile(parseSyntax(text), 0, false);
  return {
    formula,
    data,
    evaluate(batch) {
      run(batch);
      return register(0);
    },
  };
}

function readState({ value, slope, curvature }: Jet): Evaluate {
  return ({ state, count }) => {
    value.set(state.subarray(0, count));
    slope.fill(1);
    curvature.fill(0);
  };
}

function readDatum(k: number, { value, slope, curvature }: Jet): Evaluate {
  return ({ data, first, count }) => {
    const given = data[k];
    if (typeof given === 'number') value.fill(given);
    else value.set(given.subarray(first, first + count));
    slope.fill(0);
    curvature.fill(0);
  };
}

/** An operator or a function, applied to its compiled arguments. */
function combine(name: string, parts: Evaluate[], depth: number): Evaluate {
  const [a, b, c] = [0, 1, 2].map((k) => register(depth + k));
  if (name !== 'if' && parts.length > 1) {
    const operation = operationOnJets(name);
    return parts.reduce((left, right) => (batch) => {
      left(batch);
      right(batch);
      operation(a, b, batch.count);
    });
  }
  return (batch) => {
    for (const part of parts) part(batch);
    if (name === 'if') chooseJet(a, b, c, batch.count);
    else if (name === '-') negateJet(a, batch.count);
    else applyToJet(name, a, batch.count);
  };
}
