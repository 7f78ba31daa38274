// The line through a mesh along which profiles are read.
import { useMemo } from 'react';
import type { Line } from '../../results/lineSamples.ts';
import { frameOf } from '../geometry/framing.ts';
import { useMeshView } from './meshView.ts';
import { useScene } from './scene.ts';

/** Until one is chosen, it crosses the middle of the mesh along x. */
export function useProfileLine(): Line | undefined {
  const chosen = useMeshView(({ line }) => line);
  const points = useScene(({ meshed }) => meshed?.sheet.points);
  const across = useMemo(() => {
    if (!points) return undefined;
    const { centre, radius, reach } = frameOf(points);
    const tidy = (x: number): number =>
      Math.abs(x) < 1e-6 * radius ? 0 : Number(x.toPrecision(7));
    const end = (side: number): number[] =>
      centre.with(0, centre[0] + side * radius * reach[0]).map(tidy);
    return [end(-1), end(1)] as Line;
  }, [points]);
  return across && (chosen ?? across);
}
