// How a mesh is looked at and drawn on.
import { create } from 'zustand';
import type { Figure } from '../../domain/mesh/outline.ts';
import type { Line } from '../../results/lineSamples.ts';

export type MeshTool = 'pick' | 'polygon' | 'rectangle' | 'circle' | 'erase';

/** A named boundary; in a drawing, one side of a figure. */
export interface PieceName {
  name: string;
  figure?: number;
  side?: number;
}

export interface Looks {
  raised: boolean;
  contours: boolean;
  wires: boolean;
  active: boolean;
  solid: 'slices' | 'isosurface' | 'surface';
  /** The planes' places along the axes, and the isosurface's on the scale, from 0 to 1. */
  slices: number[];
  level: number;
  /** A factor on the usual size of an elastic body's displacements. */
  stretch: number;
}

interface MeshViewState {
  tool: MeshTool;
  looks: Looks;
  /** Target, state and control side by side. */
  trio: boolean;
  picked?: PieceName;
  /** The picked points or cells of the column that is shown, as the problem numbers them. */
  items: number[];
  /** The figure being drawn. Its last corner follows the pointer. */
  draft?: Figure;
  /** Where the profile is read, once the user has chosen. */
  line?: Line;
}

export const useMeshView = create<MeshViewState>(() => ({
  tool: 'pick',
  looks: {
    raised: false,
    contours: true,
    wires: false,
    active: true,
    solid: 'slices',
    slices: [0.5, 0.5, 0.5],
    level: 0.75,
    stretch: 1,
  },
  trio: true,
  items: [],
}));

export function setLooks(change: Partial<Looks>): void {
  useMeshView.setState(({ looks }) => ({ looks: { ...looks, ...change } }));
}

/** Drawing takes one flat view. */
export function chooseMeshTool(tool: MeshTool): void {
  useMeshView.setState({ tool, draft: undefined, picked: undefined, items: [] });
  if (tool === 'pick') return;
  useMeshView.setState({ trio: false });
  setLooks({ raised: false });
}
