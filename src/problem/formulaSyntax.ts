import jsep from 'jsep';

/** Brackets are kept in the tree: they are all that tells (-2)^2 from -2^2. */
export interface Group {
  type: 'Group';
  inner: jsep.Expression | false;
}

const LOOK_ALIKES: Record<string, string> = {
  '−': '-',
  '×': '*',
  '·': '*',
  π: 'pi',
  '≤': '<=',
  '≥': '>=',
  '**': '^',
};

jsep.addBinaryOp('^', 11, true);
jsep.hooks.add('gobble-token', function (this: jsep.HookScope, env) {
  if (this.char === '(') env.node = { type: 'Group', inner: this.gobbleGroup() };
});

export function parseSyntax(text: string): jsep.Expression {
  // A name in quotation marks is the user's text, and stays as it is.
  const signs = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|[−×·π≤≥]|\*\*|\s/g;
  return jsep(text.replace(signs, (sign, quoted) => quoted ?? LOOK_ALIKES[sign] ?? ' '));
}

/** The parser binds a sign tighter than a power; mathematics does not. This mends such a node, if it is one. */
export function withSignOutside(node: jsep.BinaryExpression): jsep.Expression | undefined {
  const left = node.left as jsep.CoreExpression;
  if (node.operator !== '^' || left.type !== 'UnaryExpression') return undefined;
  return { ...left, argument: { ...node, left: left.argument } };
}
