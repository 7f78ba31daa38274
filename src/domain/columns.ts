/** Words, such as each pipe's material. An item's code is the place of its word in `words`. */
export interface Tag {
  words: string[];
  codes: Float64Array;
}

/**
 * A domain's own data, by name. A graph's points are its vertices, and its cells are its edges. A mesh's
 * cells count through its blocks, and a region is a column of ones and zeros. NaN stands for no value.
 */
export interface Columns {
  points: Map<string, Float64Array>;
  cells: Map<string, Float64Array>;
  /** Only a graph has these. */
  tags?: Record<ItemKind, Map<string, Tag>>;
  /** Of a listed mesh: which of the `cells` are regions. */
  regions?: string[];
  /** Of a listed mesh: for each cell, the place in the list of the cell that it comes from. */
  listedCells?: Float64Array;
}

export type ItemKind = 'points' | 'cells';

type Change = (values: Float64Array) => Float64Array;

/** With more different words than this, a tag holds names and not categories. */
export const MOST_CATEGORIES = 40;

/** Each word of a category is a region, which formulas can use. */
export function isCategory(tagName: string, wordCount: number): boolean {
  return wordCount <= MOST_CATEGORIES && !/^(id|name|label)$/i.test(tagName);
}

export function regionName(tagName: string, word: string): string {
  return `${tagName}_${word}`;
}

export function mapValues<From, To>(
  named: Map<string, From>,
  change: (value: From) => To,
): Map<string, To> {
  return new Map([...named].map(([name, value]) => [name, change(value)]));
}

/** The values of some items, in their order. */
export function gather(values: Float64Array, items: Int32Array): Float64Array {
  const gathered = new Float64Array(items.length);
  for (let k = 0; k < items.length; k++) gathered[k] = values[items[k]];
  return gathered;
}

/** The same columns on other points or cells. */
export function mapColumns(
  columns: Columns | undefined,
  ofPoints: Change,
  ofCells: Change = (values) => values,
): Columns | undefined {
  if (!columns) return undefined;
  const { points, cells, tags, listedCells } = columns;
  const mapTags = (named: Map<string, Tag>, change: Change): Map<string, Tag> =>
    mapValues(named, ({ words, codes }) => ({ words, codes: change(codes) }));
  return {
    ...columns,
    points: mapValues(points, ofPoints),
    cells: mapValues(cells, ofCells),
    tags: tags && { points: mapTags(tags.points, ofPoints), cells: mapTags(tags.cells, ofCells) },
    listedCells: listedCells && ofCells(listedCells),
  };
}

const indicators = new WeakMap<Tag, Map<string, Float64Array>>();

/** 1 on the items that have the word, and 0 elsewhere. */
export function indicatorOf(tag: Tag, word: string): Float64Array {
  if (!indicators.has(tag)) indicators.set(tag, new Map());
  const known = indicators.get(tag)!;
  if (!known.has(word)) {
    const wanted = tag.words.indexOf(word);
    known.set(
      word,
      tag.codes.map((code) => Number(code === wanted)),
    );
  }
  return known.get(word)!;
}
