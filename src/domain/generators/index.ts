import type { Generator } from './generator.ts';
import { honeycomb, lattice, lShape } from './grids.ts';
import { erdosRenyi, preferentialAttachment, roads } from './networks.ts';
import { star, tree } from './trees.ts';

/** By `domain.kind`. The schema and the page's menu are read from this table. */
export const GENERATORS = {
  star,
  'l-shape': lShape,
  lattice,
  honeycomb,
  tree,
  roads,
  'erdos-renyi': erdosRenyi,
  'preferential-attachment': preferentialAttachment,
} satisfies Record<string, Generator>;

export type GeneratorKind = keyof typeof GENERATORS;

/** A generator's parameters, from those that are given and the defaults. */
export function parameterValues(
  kind: GeneratorKind,
  given: Record<string, unknown>,
): Record<string, number> {
  const { parameters }: Generator = GENERATORS[kind];
  return Object.fromEntries(
    Object.entries(parameters).map(([key, { default: value }]) => [
      key,
      Number(given[key] ?? value),
    ]),
  );
}
