// The parts of a boundary that can be picked.
import { namedBoundaries, outerFacets } from '../../../domain/mesh/facets.ts';
import { SHAPES, type Mesh } from '../../../domain/mesh/mesh.ts';
import { outlineOf, sideName } from '../../../domain/mesh/outline.ts';
import type { MeshDomain } from '../../../problem/problem.ts';
import { figureParts, outlineStep } from '../../edits/figures.ts';
import type { PieceName } from '../../state/meshView.ts';
import { positionsOf } from './cuts.ts';

export interface Piece extends PieceName {
  /** The ends of its segments, or of those around it on a solid, in the mesh's coordinates. */
  lines: Float32Array;
  /** The corners of its triangles, on a solid. */
  faces?: Float32Array;
  /** Its lines have no length, and are drawn as dots. */
  isPoints?: boolean;
  /** It is no boundary, but the outline of this region within the domain. */
  region?: string;
}

/** A drawing has its pieces even when it cannot be meshed. */
export function piecesOf(domain: MeshDomain, mesh: Mesh | undefined): Piece[] {
  if (domain.kind === 'drawn') {
    const sides = new Map<string, PieceName & { ends: number[] }>();
    const parts = figureParts(domain);
    for (const { a, b, figure, side } of outlineOf(domain.figures, outlineStep(domain))) {
      const key = `${figure} ${side}`;
      if (!sides.has(key))
        sides.set(key, { name: sideName(domain.figures, figure, side), figure, side, ends: [] });
      sides.get(key)!.ends.push(...a, 0, ...b, 0);
    }
    return [...sides.values()].map(({ ends, ...name }) => ({
      ...name,
      region: parts[name.figure!].bounds ? undefined : domain.figures[name.figure!].region,
      lines: Float32Array.from(ends),
    }));
  }
  if (!mesh) return [];
  return namedBoundaries(mesh).map(([name, facets]) => {
    if (facets.shape === 'point') {
      const twice = new Int32Array(2 * facets.nodes.length).map((_, k) => facets.nodes[k >> 1]);
      return { name, lines: positionsOf(mesh.points, twice), isPoints: true };
    }
    if (facets.shape === 'line') return { name, lines: positionsOf(mesh.points, facets.nodes) };
    const cut = SHAPES[facets.shape].simplices.flat();
    const corners = new Int32Array((facets.nodes.length / facets.size) * cut.length).map(
      (_, k) => facets.nodes[Math.floor(k / cut.length) * facets.size + cut[k % cut.length]],
    );
    return {
      name,
      lines: positionsOf(mesh.points, outerFacets([facets]).nodes),
      faces: positionsOf(mesh.points, corners),
    };
  });
}
