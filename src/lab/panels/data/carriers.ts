import type { Carrier } from '../../../formats/columnJoin.ts';
import type { Domain } from '../../../problem/problem.ts';
import { carriersOf } from '../../edits/columns.ts';
import { whole } from '../../views/whole.ts';
import type { Choice } from '../../widgets/fields.tsx';

export const CARRIERS: Record<Carrier, { label: string; one: string; many: string }> = {
  vertex: { label: 'Vertices', one: 'vertex', many: 'vertices' },
  edge: { label: 'Edges', one: 'edge', many: 'edges' },
  point: { label: 'Points', one: 'point', many: 'points' },
  cell: { label: 'Cells', one: 'cell', many: 'cells' },
  region: { label: 'Cells, as a region', one: 'cell', many: 'cells' },
};

export function counted(count: number, on: Carrier): string {
  return `${whole(count)} ${CARRIERS[on][count === 1 ? 'one' : 'many']}`;
}

export function carrierChoices(domain: Domain): Choice<Carrier>[] {
  return carriersOf(domain).map((value) => ({ value, label: CARRIERS[value].label }));
}

/** What a first column does to a graph that is not listed. */
export function listingNote(domain: Domain): string {
  const isMade = domain.kind !== 'graph' && carriersOf(domain).includes('vertex');
  return isMade ? 'The graph becomes a listed one, with the same vertices, edges and lengths.' : '';
}
