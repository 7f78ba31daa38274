import type { FieldFormat } from '../../results/fieldFiles.ts';
import { useScene } from '../state/scene.ts';
import { engine } from '../state/solver.ts';
import { useTime } from '../state/time.ts';

/** Of the answer that the worker holds. In time, a single grid is the one that is being looked at. */
export function fieldsFile(format: FieldFormat): Promise<Blob> {
  const positions = useScene.getState().scene?.positions;
  const { share } = useTime.getState();
  return engine.call((api) =>
    api.fieldsFile(format, positions && { x: positions.x, y: positions.y }, share),
  );
}
