import { SaxesParser } from 'saxes';
import { MAX_NESTING } from './limits.ts';
import { lineError, type OnShare } from './text.ts';

export interface XmlElement {
  /** Without its namespace. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own text, without that of its children. */
  text: string;
  line: number;
}

export interface XmlVisitor {
  /** `around` are the elements that are still open, the root first. */
  opened?(element: XmlElement, around: XmlElement[]): void;
  /** If it returns true, the element is not kept, so that a large file needs little memory. */
  closed?(element: XmlElement, around: XmlElement[]): boolean;
  onShare?: OnShare;
}

const MOST_KEPT_CHILDREN = 200_000;
const CHUNK_CHARACTERS = 2 ** 20;

/** Returns the root. */
export function readXml(source: string, { opened, closed, onShare }: XmlVisitor = {}): XmlElement {
  // Blank lines above the declaration are not XML, but people add them.
  const text = source.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  const addText = (more: string): void => {
    const element = open[open.length - 1];
    if (element && (element.text === '' || more.trim())) element.text += more;
  };
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      text: '',
      line: parser.line,
    };
    root ??= element;
    opened?.(element, open);
    if (open.push(element) > MAX_NESTING)
      throw lineError(parser.line, `elements nest deeper than ${MAX_NESTING}`);
  });
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (closed?.(element, open) || open.length === 0) return;
    if (open[open.length - 1].children.push(element) > MOST_KEPT_CHILDREN)
      throw lineError(
        parser.line,
        `there are more than ${MOST_KEPT_CHILDREN} elements like <${element.name}>`,
      );
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw lineError(
      parser.line,
      `the XML is damaged or cut off (${message.replace(/^[\d:]+ |\.$/g, '').slice(0, 100)})`,
    );
  });
  for (let start = 0; start < text.length; start += CHUNK_CHARACTERS) {
    parser.write(text.slice(start, start + CHUNK_CHARACTERS));
    onShare?.(start / text.length);
  }
  parser.close();
  return root!;
}

/** An attribute that must be there. */
export function requiredAttribute(
  { name, attributes, line }: XmlElement,
  attribute: string,
): string {
  const value = attributes[attribute];
  if (value === undefined) throw lineError(line, `<${name}> has no "${attribute}"`);
  return value;
}

export function childrenOf({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name);
}

/** At any depth, in the file's order. */
export function findAll(parent: XmlElement, name: string, found: XmlElement[] = []): XmlElement[] {
  for (const child of parent.children) {
    if (child.name === name) found.push(child);
    findAll(child, name, found);
  }
  return found;
}
