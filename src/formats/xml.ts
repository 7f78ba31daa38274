import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { MAX_NESTING } from './limits.ts';
import { lineAt, lineError, type Place } from './text.ts';

export type { XmlElement };

export interface Xml {
  root: XmlElement;
  place(element: XmlElement): Place;
  /** An attribute that must be there. */
  need(element: XmlElement, attribute: string): string;
}

export function readXml(source: string): Xml {
  // Blank lines above the declaration are not XML, but people add them.
  const text = source.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  checkNesting(text);
  try {
    const place = (element: XmlElement) => (): string => `line ${lineAt(text, element.start)}`;
    const need = (element: XmlElement, attribute: string): string => {
      const value = element.attributes[attribute];
      if (value === undefined)
        throw lineError(place(element), `<${element.name}> has no "${attribute}"`);
      return value;
    };
    return { root: parseXml(text, { includeOffsets: true }).root!, place, need };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw lineError(
      error.line,
      `the XML is damaged or cut off (${error.message.replace(/ \(line.*/s, '')})`,
    );
  }
}

function checkNesting(text: string): void {
  let depth = 0;
  for (const { 0: tag, index } of text.matchAll(/<\/|\/>|<(?![!?])/g)) {
    depth += tag === '<' ? 1 : -1;
    if (depth > MAX_NESTING)
      throw lineError(lineAt(text, index), `elements nest deeper than ${MAX_NESTING}`);
  }
}

function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1);
}

export function childrenOf(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && localName(child) === name,
  );
}

/** At any depth, in the file's order. */
export function findAll(parent: XmlElement, name: string, found: XmlElement[] = []): XmlElement[] {
  for (const child of parent.children) {
    if (!(child instanceof XmlElement)) continue;
    if (localName(child) === name) found.push(child);
    findAll(child, name, found);
  }
  return found;
}
