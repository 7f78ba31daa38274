// The text of a preconditioner as a tree. It is parsed here, and never run as code.
import { quote } from '../../problem/errors.ts';

/** A stretch of the text. */
export type Span = [start: number, end: number];

export type Syntax = { span: Span } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'group' | 'negation' | 'transpose'; of: Syntax }
  | { kind: 'binary'; operator: string; left: Syntax; right: Syntax }
  | { kind: 'call'; name: string; given: Syntax[]; options: Definition[] }
);

export interface Definition {
  name: string;
  span: Span;
  value: Syntax;
}

export interface ParsedText {
  definitions: Definition[];
  result: Syntax;
}

/** Its message is a sentence without its capital and its full stop. */
export class ExpressionFault extends Error {
  constructor(
    readonly span: Span,
    reason: string,
  ) {
    super(reason);
  }
}

const MOST_CHARACTERS = 2000;
const LOOK_ALIKES: Record<string, string> = {
  '−': '-',
  '·': '*',
  '×': '*',
  '’': "'",
  '′': "'",
  ᵀ: "'",
  β: 'beta',
  τ: 'tau',
  ε: 'epsilon',
  ρ: 'rho',
  Γ: 'Gamma',
};
const TOKEN = /#[^\n]*|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]\w*|\S|\n/giu;

interface Token {
  text: string;
  span: Span;
}

/** A line break ends a statement, unless a bracket is open or an operator waits. */
function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: found, index } of source.matchAll(TOKEN)) {
    const text = Object.hasOwn(LOOK_ALIKES, found) ? LOOK_ALIKES[found] : found;
    depth += Number(text === '(') - Number(text === ')');
    const goesOn = depth > 0 || /^[-+*/^=;]$/.test(tokens.at(-1)?.text ?? ';');
    if (text[0] !== '#' && !(text === '\n' && goesOn))
      tokens.push({ text: text === '\n' ? ';' : text, span: [index, index + found.length] });
  }
  while (tokens.at(-1)?.text === ';') tokens.pop();
  return [...tokens, { text: '', span: [source.trimEnd().length, source.length] }];
}

export function parseText(source: string): ParsedText {
  if (source.length > MOST_CHARACTERS)
    throw new ExpressionFault(
      [MOST_CHARACTERS, source.length],
      `it has more than ${MOST_CHARACTERS} characters`,
    );
  return new Parser(tokensOf(source)).text();
}

class Parser {
  private at = 0;

  constructor(private readonly tokens: Token[]) {}

  text(): ParsedText {
    const definitions: Definition[] = [];
    while (this.isAtDefinition()) {
      definitions.push(this.definition());
      this.expect(
        ';',
        this.next.text
          ? 'an operator or a new line'
          : 'the preconditioner itself, such as diag(…),',
      );
    }
    const result = this.sum();
    this.expect('', 'an operator');
    return { definitions, result };
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(...texts: string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.at++].text : undefined;
  }

  private expect(text: string, wanted: string): void {
    if (this.take(text) === undefined) throw this.missing(wanted);
  }

  private missing(wanted: string): ExpressionFault {
    const { text, span } = this.next;
    return new ExpressionFault(
      span,
      `${wanted} is missing ${text ? `before ${quote(text)}` : 'at the end'}`,
    );
  }

  /** From a start up to the last token that was taken. */
  private since([start]: Span): Span {
    return [start, this.tokens[this.at - 1].span[1]];
  }

  private isAtDefinition(): boolean {
    return /^[a-z]/i.test(this.next.text) && this.tokens[this.at + 1].text === '=';
  }

  private definition(): Definition {
    const { text: name, span } = this.next;
    this.at += 2;
    return { name, span, value: this.sum() };
  }

  private chain(operators: string[], operand: () => Syntax): Syntax {
    let left = operand();
    for (let operator; (operator = this.take(...operators));)
      left = { kind: 'binary', operator, left, right: operand(), span: this.since(left.span) };
    return left;
  }

  private sum(): Syntax {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Syntax {
    const { span } = this.next;
    if (this.take('-')) return { kind: 'negation', of: this.signed(), span: this.since(span) };
    let left = this.atom();
    while (this.take("'")) left = { kind: 'transpose', of: left, span: this.since(span) };
    if (!this.take('^')) return left;
    return { kind: 'binary', operator: '^', left, right: this.signed(), span: this.since(span) };
  }

  private atom(): Syntax {
    const { text, span } = this.next;
    if (this.take('(')) {
      const of = this.sum();
      this.expect(')', 'an operator or a closing bracket');
      return { kind: 'group', of, span: this.since(span) };
    }
    if (!/^(\.?\d|[a-z])/i.test(text)) throw this.missing('a matrix or a number');
    this.at++;
    if (!/^[a-z]/i.test(text)) return { kind: 'number', value: Number(text), span };
    if (!this.take('(')) return { kind: 'name', name: text, span };

    const given: Syntax[] = [];
    const options: Definition[] = [];
    do {
      if (this.isAtDefinition()) options.push(this.definition());
      else given.push(this.sum());
    } while (this.take(','));
    this.expect(')', 'an operator, a comma or a closing bracket');
    return { kind: 'call', name: text, given, options, span: this.since(span) };
  }
}

/** The definitions that are plain numbers. They are the preconditioner's own parameters. None, if it does not parse. */
export function parametersOf(source: string): { name: string; value: number; span: Span }[] {
  try {
    return parseText(source).definitions.flatMap(({ name, value }) =>
      value.kind === 'number' ? { name, value: value.value, span: value.span } : [],
    );
  } catch (error) {
    if (error instanceof ExpressionFault) return [];
    throw error;
  }
}

export function withOwnParameter(source: string, name: string, value: number): string {
  const { span } = parametersOf(source).find((parameter) => parameter.name === name) ?? {};
  return span ? source.slice(0, span[0]) + value + source.slice(span[1]) : source;
}
