// The lines that belong to the problem rather than to the answer: boundary pieces, and a figure being drawn.
import { cornersOfFigure, type Figure } from '../../../domain/mesh/outline.ts';
import type { Problem } from '../../../problem/problem.ts';
import type { Line } from '../../../results/lineSamples.ts';
import { pieceRole } from '../../edits/boundaries.ts';
import { flowRole } from '../../edits/flowSides.ts';
import { framed, type Framing } from '../../geometry/framing.ts';
import type { PieceName } from '../../state/meshView.ts';
import type { Palette } from '../colours.ts';
import { MARKS, type MarkKind } from '../marks.ts';
import { itemSegments } from './columnSheet.ts';
import type { Lines, MeshPicture } from './meshPicture.ts';
import type { Piece } from './pieces.ts';

export function markOf(problem: Problem, { name, region }: Piece): MarkKind | undefined {
  if (region !== undefined) return 'region';
  const role = pieceRole(problem, name);
  if (problem.equation?.kind === 'stokes') {
    const side = flowRole(problem, name);
    if (side === 'dirichlet' || side === 'inflow' || side === 'free')
      return ({ dirichlet: 'wall', inflow: 'inflow', free: 'outflow' } as const)[side];
  }
  const elastic = problem.equation?.kind === 'elasticity';
  if (role === 'dirichlet') return elastic ? 'clamped' : role;
  if (role === 'neumann') return elastic ? 'loaded' : role;
  if (role === 'robin') return elastic ? 'sprung' : role;
  return role === 'free' ? undefined : 'control';
}

function isPiece(piece: PieceName, picked: PieceName | undefined): boolean {
  return picked?.figure === undefined
    ? piece.name === picked?.name
    : piece.figure === picked.figure && piece.side === picked.side;
}

export function pieceLines(
  problem: Problem,
  pieces: Piece[],
  framing: Framing,
  palette: Palette,
  picked?: PieceName,
): Lines[] {
  const joined = (chosen: Piece[], ofPoints = false): Float32Array => {
    const own = chosen.filter(({ isPoints = false }) => isPoints === ofPoints);
    const ends = framed(framing, Float32Array.from(own.flatMap(({ lines }) => Array.from(lines))));
    // A wide line of almost no length is a dot.
    return ofPoints ? ends.map((value, k) => (k % 6 === 3 ? value + 1e-4 : value)) : ends;
  };
  const dots = (name: string, chosen: Piece[], colour: string, width: number): Lines => ({
    name,
    ends: joined(chosen, true),
    colour,
    width,
    inFront: true,
  });
  const thin = pieces.some(({ faces }) => faces) ? 0.5 : 1;
  const kinds = [
    undefined,
    'region',
    'neumann',
    'loaded',
    'robin',
    'sprung',
    'dirichlet',
    'clamped',
    'outflow',
    'wall',
    'inflow',
    'control',
  ] as const;
  return [
    {
      name: 'picked',
      ends: joined(pieces.filter((piece) => isPiece(piece, picked))),
      colour: palette.selected,
      width: 10 * thin,
    },
    ...kinds.map((kind) => ({
      name: `pieces ${kind}`,
      ends: joined(pieces.filter((piece) => markOf(problem, piece) === kind)),
      colour: kind ? MARKS[kind].colour : palette.ink,
      width: (kind === 'region' ? 2.5 : kind ? 4 : 1.5) * Math.max(thin, kind ? 0 : 0.7),
    })),
    dots(
      'picked points',
      pieces.filter((piece) => isPiece(piece, picked)),
      palette.selected,
      17,
    ),
    dots('rims of points', pieces, palette.paper, 11),
    ...kinds.map((kind) =>
      dots(
        `points ${kind}`,
        pieces.filter((piece) => markOf(problem, piece) === kind),
        kind ? MARKS[kind].colour : palette.ink,
        8,
      ),
    ),
  ].filter(({ ends }) => ends.length > 0);
}

/** The picked cells' edges, or dots at the picked points. */
export function itemLines(data: MeshPicture['data'], items: number[], palette: Palette): Lines[] {
  const ends = data && items.length > 0 ? itemSegments(data, data.positions, items) : undefined;
  if (!ends?.length) return [];
  const width = data?.column.on === 'point' ? 8 : 2;
  return [
    { name: 'item edges', ends, colour: palette.ink, width: width + 2.5, inFront: true },
    { name: 'items', ends, colour: palette.paper, width, inFront: true },
  ];
}

/** A polygon is left open, since it is not finished. */
export function draftLines(draft: Figure | undefined, framing: Framing, palette: Palette): Lines[] {
  if (!draft) return [];
  const corners = cornersOfFigure(draft, draft.kind === 'circle' ? draft.radius / 10 : 1);
  const ends = corners.flatMap((corner, k) =>
    k === 0 && draft.kind === 'polygon' ? [] : [...corners.at(k - 1)!, 0, ...corner, 0],
  );
  return ends.length > 0
    ? [
        {
          name: 'draft',
          ends: framed(framing, Float32Array.from(ends)),
          colour: palette.selected,
          width: 2.5,
        },
      ]
    : [];
}

export function gridLines({ centre, radius }: Framing, step: number, palette: Palette): Lines {
  const ends: number[] = [];
  const REACH = 5;
  for (const axis of [0, 1]) {
    for (
      let k = Math.ceil((centre[axis] - REACH * radius) / step);
      k * step < centre[axis] + REACH * radius;
      k++
    ) {
      const at = (k * step - centre[axis]) / radius;
      ends.push(
        ...(axis ? [-REACH, at, -1e-3, REACH, at, -1e-3] : [at, -REACH, -1e-3, at, REACH, -1e-3]),
      );
    }
  }
  return { name: 'grid', ends: Float32Array.from(ends), colour: palette.grid, width: 0 };
}

/** The profile's line, with a knob at each end: a wide line of no length is a dot. */
export function profileLines(line: Line, framing: Framing, palette: Palette): Lines[] {
  const ends = framed(framing, Float32Array.from(line.flat()));
  const knobs = [0, 3].flatMap((at) => {
    const [x, y, z] = ends.subarray(at, at + 3);
    return [x, y, z, x + 1e-4, y, z];
  });
  return [
    { name: 'profile edge', ends, colour: palette.ink, width: 4 },
    { name: 'profile', ends, colour: palette.paper, width: 2 },
    { name: 'knob edges', ends: Float32Array.from(knobs), colour: palette.ink, width: 12 },
    { name: 'knobs', ends: Float32Array.from(knobs), colour: palette.paper, width: 9 },
  ].map((lines) => ({ ...lines, inFront: true }));
}
