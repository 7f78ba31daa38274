// Two meshes can agree and both be wrong: both may miss a narrow source, or put the edge of a region in the same wrong
// place. So the data are also read at scattered points within the cells.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { basis } from '../../discretise/mesh/element.ts';
import { cellsOfPatch, type CellPatch } from '../../discretise/patch.ts';
import { SHAPES, type Shape } from '../../domain/mesh/mesh.ts';
import { coefficientsOf, type Formulation } from '../../formulation/formulation.ts';
import { identity } from '../../linalg/unionFind.ts';
import { formulasOf, type Coefficient } from '../../physics/term.ts';
import type { Formula } from '../../problem/formula.ts';
import type { Indicator } from './indicators.ts';

/** The points for one formula, over all cells, and the range of those in one cell. */
const POINTS = 100_000;
const [FEWEST_POINTS, MOST_POINTS] = [2, 256];
/** Data count as unresolved if the mesh misses this share of their variation. */
const MISSED = 0.3;
/** How far inside a cell its corners are read. */
const INSET = 1e-7;
/** The share of the time horizon at which data are read. It falls in with no period. */
const WHEN = 0.618;

export interface Unseen extends Indicator {
  /** A relative error that the answer is likely to have at least. */
  error: number;
}

/** Points of the reference cell that are evenly spread, by the additive sequence of the generalised golden ratio. */
function scattered(shape: Shape, count: number): number[][] {
  const { dimension, corners } = SHAPES[shape];
  const ratio = [1.618033988749895, 1.324717957244746, 1.22074408460576][dimension - 1];
  return Array.from({ length: count }, (_, k) => {
    const point = Array.from(
      { length: dimension },
      (_, axis) => (0.5 + (k + 1) / ratio ** (axis + 1)) % 1,
    );
    // The gaps between sorted coordinates fill a simplex evenly.
    return corners.length > dimension + 1
      ? point
      : point.sort((a, b) => a - b).map((x, axis, all) => x - (all[axis - 1] ?? 0));
  });
}

const pointsEach = (cells: number): number =>
  Math.min(MOST_POINTS, Math.max(FEWEST_POINTS, Math.floor(POINTS / cells)));

function variesInCells({ variables, columns }: Formula): boolean {
  return [...variables].some((name) => name !== 't') || columns.some(({ on }) => on === 'points');
}

interface Measured {
  patch: CellPatch;
  measures: Float64Array;
  /** The number of its first cell in the domain. */
  first: number;
}

function measured(patches: CellPatch[]): Measured[] {
  return patches.map((patch, k) => {
    const measures = new Float64Array(cellsOfPatch(patch));
    measures.forEach((_, cell) => patch.forEachPoint(cell, (weight) => (measures[cell] += weight)));
    return {
      patch,
      measures,
      first: patches.slice(0, k).reduce((sum, before) => sum + cellsOfPatch(before), 0),
    };
  });
}

/** What interpolation at the nodes loses of a coefficient. */
function lostByInterpolation(
  domain: Measured[],
  count: number,
  data: Coefficient,
  t: number,
): Unseen {
  const squares = new Float64Array(count);
  const samples = domain.map(({ patch, measures, first }) => {
    const places = scattered(patch.shape, pointsEach(count));
    const weights = places.map((place) => basis({ ...patch, nodes: patch.points }, place));
    const nodal = patch.sample(data.formula, t, data.byEdge);
    const values = patch
      .sampleWithin(data, t, identity(measures.length), places)
      .map((value) => (Number.isFinite(value) ? value : 0));
    const weightOf = (k: number): number => measures[Math.floor(k / places.length)] / places.length;
    const lost = values.map((value, k) => {
      const cell = Math.floor(k / places.length);
      const gap = weights[k % places.length].reduce(
        (rest, weight, i) => rest - weight * nodal[cell * patch.size + i],
        value,
      );
      squares[first + cell] += weightOf(k) * gap * gap;
      return Math.abs(gap);
    });
    return { values, lost, weightOf };
  });
  const integral = (of: (value: number, lost: number) => number): number =>
    samples.reduce(
      (sum, { values, lost, weightOf }) =>
        values.reduce((part, value, k) => part + weightOf(k) * of(value, lost[k]), sum),
      0,
    );
  const mean = integral((value) => value) / integral(() => 1);
  const lost = integral((_, gap) => gap);
  const isUnresolved = lost > MISSED * integral((value) => Math.abs(value - mean));
  return { squares, order: 2, error: isUnresolved ? Math.min(1, lost / integral(Math.abs)) : 0 };
}

/** The measure that a region gains or loses by taking whole cells. */
function lostByWholeCells(domain: Measured[], count: number, formula: Formula): Unseen {
  const squares = new Float64Array(count);
  let inside = 0;
  let misplaced = 0;
  let doubt = 0;
  for (const { patch, measures, first } of domain) {
    const { corners } = SHAPES[patch.shape];
    const centre = corners[0].map(
      (_, axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
    );
    const nearCorners = corners.map((corner) =>
      corner.map((x, axis) => x + INSET * (centre[axis] - x)),
    );
    const probes = [centre, ...nearCorners, ...scattered(patch.shape, pointsEach(count))];
    const all = identity(measures.length);
    const holds = patch
      .sampleWithin({ formula }, 0, all, probes)
      .map((value) => Number(value !== 0));
    const isTaken = (cell: number): number => holds[cell * probes.length];
    const cut = all.filter((cell) =>
      probes.some((_, k) => holds[cell * probes.length + k] !== isTaken(cell)),
    );
    const each = Math.max(16, pointsEach(cut.length / 10));
    const within = patch.sampleWithin({ formula }, 0, cut, scattered(patch.shape, each));
    measures.forEach((measure, cell) => (inside += measure * isTaken(cell)));
    cut.forEach((cell, k) => {
      const share =
        within.subarray(k * each, (k + 1) * each).filter((value) => value !== 0).length / each;
      misplaced += measures[cell] * (share - isTaken(cell));
      doubt += (measures[cell] / each) ** 2;
      squares[first + cell] = measures[cell];
    });
  }
  return {
    squares,
    order: 0.5,
    error: Math.min(1, Math.max(Math.abs(misplaced), Math.sqrt(doubt)) / inside),
  };
}

function dataOf({
  terms,
  loads,
  observation,
  observations,
  control,
  time,
}: Formulation): Coefficient[] {
  return [
    ...coefficientsOf([...terms, ...loads].filter(({ boundary }) => !boundary)),
    ...observation.target,
    ...observations.flatMap(({ place, target = [] }) =>
      place.boundary || place.points ? [] : target.flat(),
    ),
    ...(control.actuators ?? []).flatMap((actuator) => ('shape' in actuator ? actuator.shape : [])),
    ...(time?.initial ?? []),
  ].filter((data) => formulasOf(data).some(variesInCells));
}

function regionsOf({ control, observation, observations }: Formulation): Formula[] {
  const regions = [
    control.region,
    observation.region,
    ...observations.map(({ place }) => place.region),
  ];
  return regions.filter(
    (region): region is Formula => region !== undefined && variesInCells(region),
  );
}

/** One for each datum or region that varies within the cells. Without any, the mesh holds the data exactly. */
export function unseenData({ formulation, space }: DiscreteProblem): Unseen[] {
  const [data, regions] = [dataOf(formulation), regionsOf(formulation)];
  if (data.length + regions.length === 0) return [];
  const domain = measured(space.cells());
  const count = domain.reduce((sum, { measures }) => sum + measures.length, 0);
  const { time } = formulation;
  return [
    ...data.map((each) =>
      lostByInterpolation(
        domain,
        count,
        each,
        time && !time.initial.includes(each) ? WHEN * time.end : 0,
      ),
    ),
    ...regions.map((region) => lostByWholeCells(domain, count, region)),
  ];
}
