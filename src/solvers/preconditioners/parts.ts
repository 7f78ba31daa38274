// The parts of a block preconditioner that the user chooses.
import type { InnerSolver } from '../../discretise/matrices.ts';
import { termOf, type Formulation } from '../../formulation/formulation.ts';
import { FORMS } from '../../physics/term.ts';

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
  refusal?(formulation: Formulation): string | undefined;
}

export const MASS_BLOCKS: Part<MassBlock>[] = [
  { id: 'exact', label: 'Exact', summary: 'A sparse factor.' },
  { id: 'diagonal', label: 'Diagonal', summary: 'The cheapest, for more iterations.' },
  { id: 'chebyshev', label: 'Chebyshev', summary: 'Semi-iteration to within 5%.' },
];

const onMeshes = ({ domain }: Formulation): string | undefined =>
  domain.kind === 'graph' ? 'is for meshes' : undefined;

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
    refusal: (formulation) =>
      onMeshes(formulation) ??
      (termOf(formulation, FORMS.strain) ? 'is for scalar equations' : undefined),
  },
  {
    id: 'gmg',
    label: 'Geometric multigrid',
    summary: 'On boxes and refined meshes.',
    refusal: (formulation) =>
      onMeshes(formulation) ??
      (formulation.domain.hasCoarser
        ? undefined
        : `needs a box${termOf(formulation, FORMS.strain) ? '' : ' or a refined mesh'}`),
  },
];
