// The parts of a block preconditioner that the user chooses.
import type { InnerSolver } from '../../discretise/matrices.ts';
import type { Traits } from '../../problem/traits.ts';

export type MassBlock = 'exact' | 'diagonal' | 'chebyshev';

export interface Parts {
  mass: MassBlock;
  inner: InnerSolver;
}

export const EXACT_PARTS: Parts = { mass: 'exact', inner: 'exact' };

export interface Part<Id> {
  id: Id;
  label: string;
  summary: string;
  obstacle?(traits: Traits): string | undefined;
}

export const MASS_BLOCKS: Part<MassBlock>[] = [
  { id: 'exact', label: 'Exact', summary: 'A sparse factor.' },
  { id: 'diagonal', label: 'Diagonal', summary: 'The cheapest, for more iterations.' },
  { id: 'chebyshev', label: 'Chebyshev', summary: 'Semi-iteration to within 5%.' },
];

const onMeshes = ({ onGraph }: Traits): string | undefined =>
  onGraph ? 'is for meshes' : undefined;

export const INNER_SOLVERS: Part<InnerSolver>[] = [
  {
    id: 'exact',
    label: 'Sparse factor',
    summary: 'Nested dissection on meshes, and edge sweeps on graphs.',
  },
  {
    id: 'amg',
    label: 'Algebraic multigrid',
    summary: 'Smoothed aggregation, for any mesh.',
    obstacle: (traits) =>
      onMeshes(traits) ?? (traits.elastic ? 'is for scalar equations' : undefined),
  },
  {
    id: 'gmg',
    label: 'Geometric multigrid',
    summary: 'On boxes and refined meshes.',
    obstacle: (traits) =>
      onMeshes(traits) ??
      (traits.nested ? undefined : `needs a box${traits.elastic ? '' : ' or a refined mesh'}`),
  },
];
