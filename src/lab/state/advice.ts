import { isMeshDomain } from '../../problem/problem.ts';
import { useProblem } from './document.ts';
import { useFailure } from './failure.ts';
import { useScene } from './scene.ts';
import { useView } from './view.ts';

/** The next step in a drawing that cannot be solved yet, which is no fault of the user's. */
export function useAdvice(): string | undefined {
  const { domain } = useProblem();
  const empty = useScene(({ scene }) => scene?.graph.ids.length === 0);
  const drawing = useView(({ tool }) => tool === 'draw');
  const field = useFailure()?.field;
  if (isMeshDomain(domain))
    return domain.kind === 'drawn' && domain.figures.length === 0
      ? 'Draw a polygon, a rectangle or a circle.'
      : undefined;
  if (empty) return 'With the Draw tool, click in the plan to place the first vertex.';
  return drawing && (field === 'domain' || field === 'control.on')
    ? 'When the graph is drawn, choose controls with the Control tool.'
    : undefined;
}
