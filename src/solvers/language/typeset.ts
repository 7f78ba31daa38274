// A preconditioner's text in TeX. Its names are letters, digits and underscores, so no text of the user's can act there.
import { numberTex, tex } from '../../physics/tex.ts';
import type { Program } from './check.ts';
import { entryOf, MATRICES, NUMBERS, type Meaning } from './symbols.ts';
import type { Syntax } from './syntax.ts';

const GREEK =
  /^(alpha|beta|gamma|delta|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega)$/;

export function nameTex(name: string): string {
  const own = (entryOf<Meaning>(MATRICES, name) ?? entryOf(NUMBERS, name))?.tex;
  if (own) return own;
  if (GREEK.test(name)) return `\\${name}`;
  const [, letter, index] = /^([a-z])_?(\d*)$/i.exec(name) ?? [];
  return letter
    ? letter + (index && `_{${index}}`)
    : tex`\mathit{${name.replaceAll('_', tex`\_`)}}`;
}

function ungrouped(node: Syntax): Syntax {
  return node.kind === 'group' ? ungrouped(node.of) : node;
}

/** In brackets, unless it can take a superscript as it stands. */
function base(node: Syntax): string {
  const isWhole =
    node.kind === 'name' || node.kind === 'group' || (node.kind === 'call' && node.name !== 'inv');
  return isWhole ? nodeTex(node) : `(${nodeTex(node)})`;
}

function nodeTex(node: Syntax): string {
  switch (node.kind) {
    case 'number':
      return numberTex(node.value);
    case 'name':
      return nameTex(node.name);
    case 'group':
      return `(${nodeTex(node.of)})`;
    case 'negation':
      return `-${nodeTex(node.of)}`;
    case 'transpose':
      return tex`${base(node.of)}^\top`;
    case 'binary': {
      const { operator, left, right } = node;
      if (operator === '^') return `${base(left)}^{${nodeTex(ungrouped(right))}}`;
      const times = /^[\d-]/.test(nodeTex(right)) ? tex`\cdot` : '';
      return `${nodeTex(left)} ${operator === '*' ? times : operator} ${nodeTex(right)}`;
    }
    case 'call': {
      const [first] = node.given;
      if (node.name === 'inv' && first) return `${base(first)}^{-1}`;
      if (node.name === 'sqrt' && first) return tex`\sqrt{${nodeTex(first)}}`;
      if (node.name === 'abs' && first) return `|${nodeTex(first)}|`;
      const options = node.options.map(({ name, value }) => `${nameTex(name)} = ${nodeTex(value)}`);
      return tex`\operatorname{${node.name.replaceAll('_', tex`\_`)}}(${[...node.given.map(nodeTex), ...options].join(tex`,\ `)})`;
    }
  }
}

function formTex({ form, text }: Program): string {
  const [a, b, c] = (text.result as Syntax & { kind: 'call' }).given.map((block) =>
    nodeTex(ungrouped(block)),
  );
  const matrix = (rows: string[]): string =>
    tex`\begin{bmatrix} ${rows.join(tex` \\ `)} \end{bmatrix}`;
  const cost = tex`\operatorname{diag}(${a},\ ${b})`;
  const minus = (): string => (/[+-] /.test(c.replace(/\([^()]*\)/g, '')) ? `-(${c})` : `-${c}`);
  if (form === 'lower') return matrix([`${cost} & 0`, `B & ${minus()}`]);
  if (form === 'upper') return matrix([tex`${cost} & B^\top`, `0 & ${minus()}`]);
  if (form === 'constraint') return matrix([tex`${cost} & B^\top`, 'B & 0']);
  if (form === 'eliminated') return tex`T^\top \operatorname{diag}(${a},\ ${b},\ ${c})\, T`;
  if (form === 'presb') return tex`\operatorname{PRESB}(${a},\ ${b})`;
  return tex`\operatorname{diag}(${a},\ \allowbreak ${b},\ \allowbreak ${c})`;
}

/** P itself, and then each definition. */
export function typeset(program: Program): string[] {
  return [
    formTex(program),
    ...program.text.definitions.map(({ name, value }) => `${nameTex(name)} = ${nodeTex(value)}`),
  ];
}
