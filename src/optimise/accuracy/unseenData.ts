// Two meshes can agree and both be wrong: both may miss a narrow source, or put the edge of a region in the same wrong
// place. So the data are also read at scattered points within the cells.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { variesAlongEdges } from '../../discretise/graph/data.ts';
import { variesWithinCells } from '../../discretise/mesh/data.ts';
import { basis, scattered } from '../../discretise/mesh/element.ts';
import { cellsOfPatch, type CellPatch } from '../../discretise/patch.ts';
import { SHAPES, type Shape } from '../../domain/mesh/mesh.ts';
import { coefficientsOf, type Formulation } from '../../formulation/formulation.ts';
import { identity } from '../../linalg/unionFind.ts';
import { formulasOf, type Coefficient } from '../../physics/term.ts';
import type { Formula } from '../../problem/formula.ts';
import type { Indicator } from './indicators.ts';

/** The points for one formula, over all cells, and the range of those in one cell. */
const POINTS = 100_000;
const [FEWEST_POINTS, MOST_POINTS] = [2, 240];
/** Data count as unresolved if the mesh misses this share of their variation. */
const MISSED = 0.3;
/** A cell is rough if the datum is off there by this share of its variation. */
const ROUGH = 0.1;
/** The share of a cell that is typically taken to be on the wrong side of a jump. */
const JUMP_SHARE = { sampled: 0.15, projected: 0.02 };
/** How far inside a cell its corners are read. */
const INSET = 1e-7;
/** The share of the time horizon at which data are read. It falls in with no period. */
const WHEN = 0.618;

export interface Unseen extends Indicator {
  /** A relative error that the answer is likely to have at least. */
  error: number;
  /** One that it may have, if what is lost at jumps does not cancel. */
  doubt: number;
  /** The cells that a jump crosses, or that miss much of a narrow feature. */
  isRough: Uint8Array;
}

const pointsEach = (cells: number): number =>
  Math.min(MOST_POINTS, Math.max(FEWEST_POINTS, Math.floor(POINTS / cells)));

function variesInCells(formula: Formula): boolean {
  return variesWithinCells(formula) || variesAlongEdges(formula);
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

/** A datum in the cells of one patch: as it is at some places in some of them, and as the discretisation takes it there. */
type Reading = (
  cells: Int32Array,
  places: number[][],
) => { values: Float64Array; taken: Float64Array };

function nearCorners(shape: Shape): { centre: number[]; corners: number[][] } {
  const { corners } = SHAPES[shape];
  const centre = corners[0].map(
    (_, axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
  );
  return {
    centre,
    corners: corners.map((corner) => corner.map((x, axis) => x + INSET * (centre[axis] - x))),
  };
}

const finite = (values: Float64Array): Float64Array =>
  values.map((value) => (Number.isFinite(value) ? value : 0));

/** A load is interpolated at the nodes. A coefficient is too, but from each cell's own side of a jump. */
function interpolated(
  patch: CellPatch,
  data: Coefficient,
  t: number,
  isOneSided: boolean,
): Reading {
  const { shape, points } = patch;
  const { corners } = nearCorners(shape);
  const size = isOneSided ? corners.length : patch.size;
  const nodal = isOneSided
    ? finite(patch.sampleWithin(data, t, identity(cellsOfPatch(patch)), corners))
    : (patch.project ?? patch.sample)(data.formula, t, data.byEdge);
  return (cells, places) => {
    const weights = places.map((place) => basis({ shape, size, nodes: points }, place));
    const values = finite(patch.sampleWithin(data, t, cells, places));
    const taken = values.map((_, k) => {
      const first = size * cells[Math.floor(k / places.length)];
      return weights[k % places.length].reduce(
        (sum, weight, i) => sum + weight * nodal[first + i],
        0,
      );
    });
    return { values, taken };
  };
}

/** A region takes a whole cell or none of it. */
function byCentres(patch: CellPatch, formula: Formula): Reading {
  const holds = (cells: Int32Array, places: number[][]): Float64Array =>
    patch.sampleWithin({ formula }, 0, cells, places).map((value) => Number(value !== 0));
  const atCentres = holds(identity(cellsOfPatch(patch)), [nearCorners(patch.shape).centre]);
  return (cells, places) => {
    const values = holds(cells, places);
    return { values, taken: values.map((_, k) => atCentres[cells[Math.floor(k / places.length)]]) };
  };
}

/** All cells are read at a few points, and those that a jump seems to cross at many. */
function lossOf(
  domain: Measured[],
  read: (patch: CellPatch) => Reading,
  mayJump: boolean,
  isProjected = false,
): Unseen {
  const count = domain.reduce((sum, { measures }) => sum + measures.length, 0);
  const surveys = domain.map((part) => {
    const inner = scattered(part.patch.shape, pointsEach(count));
    const places = mayJump ? [...inner, ...nearCorners(part.patch.shape).corners] : inner;
    const reading = read(part.patch);
    return {
      ...part,
      ...reading(identity(part.measures.length), places),
      reading,
      inner: inner.length,
      each: places.length,
    };
  });
  const integral = (of: (value: number, taken: number) => number): number => {
    let sum = 0;
    for (const { measures, values, taken, inner, each } of surveys)
      measures.forEach((measure, cell) => {
        for (let k = cell * each; k < cell * each + inner; k++)
          sum += (measure / inner) * of(values[k], taken[k]);
      });
    return sum;
  };
  const squares = new Float64Array(count);
  const size = integral((value, taken) => Math.max(Math.abs(value), Math.abs(taken)));
  const mean = integral((value) => value) / integral(() => 1);
  const lost = integral((value, taken) => Math.abs(value - taken));
  const isUnresolved = lost > MISSED * integral((value) => Math.abs(value - mean));
  const range = surveys.reduce(
    (most, { values }) =>
      values.reduce((own, value) => Math.max(own, Math.abs(value - mean)), most),
    0,
  );

  const isRough = new Uint8Array(count);
  let misplaced = 0;
  let atJumps = 0;
  for (const { patch, measures, first, values, taken, each, reading } of surveys) {
    const gaps = measures.map((measure, cell) => {
      let largest = 0;
      for (let k = cell * each; k < (cell + 1) * each; k++)
        largest = Math.max(largest, Math.abs(values[k] - taken[k]));
      squares[first + cell] = measure * largest ** 2;
      return largest;
    });
    const rough = identity(gaps.length).filter((cell) => gaps[cell] > ROUGH * range && range > 0);
    if (mayJump || isUnresolved) for (const cell of rough) isRough[first + cell] = 1;
    for (const cell of mayJump ? rough : [])
      atJumps += JUMP_SHARE[isProjected ? 'projected' : 'sampled'] * measures[cell] * gaps[cell];
    if (!mayJump || isProjected) continue;
    const places = scattered(patch.shape, Math.max(16, pointsEach(rough.length / 4)));
    const close = reading(rough, places);
    close.values.forEach(
      (value, k) =>
        (misplaced +=
          ((value - close.taken[k]) * measures[rough[Math.floor(k / places.length)]]) /
          places.length),
    );
  }
  const error = Math.min(1, Math.max(isUnresolved ? lost : 0, Math.abs(misplaced)) / size || 0);
  return {
    squares,
    order: mayJump ? 0.5 : 2,
    isRough,
    error,
    doubt: atJumps / size || 0,
  };
}

function loadsOf({ loads, observation, observations, control }: Formulation): Coefficient[] {
  return [
    ...loads[0].coefficients,
    ...observation.target,
    ...observations.flatMap(({ place, target = [] }) =>
      place.boundary || place.points ? [] : target.flat(),
    ),
    ...(control.actuators ?? []).flatMap((actuator) => ('shape' in actuator ? actuator.shape : [])),
  ];
}

/** One for each datum or region that varies within the cells. Without any, the mesh holds the data exactly. */
export function unseenData({ formulation, space }: DiscreteProblem): Unseen[] {
  const { terms, control, observation, observations, time } = formulation;
  const t = time ? WHEN * time.end : 0;
  let domain: Measured[] | undefined;
  const cells = (): Measured[] => (domain ??= measured(space.cells()));
  const ofData = (data: Coefficient[], when: number, isOneSided = false): Unseen[] =>
    data
      .filter((each) => formulasOf(each).some(variesInCells))
      .map((each) =>
        lossOf(
          cells(),
          (patch) => interpolated(patch, each, when, isOneSided),
          formulasOf(each).some(({ mayJump }) => mayJump),
          !isOneSided && cells()[0].patch.projects?.(each.formula),
        ),
      );
  const regions = [
    control.region,
    observation.region,
    ...observations.map(({ place }) => place.region),
  ];
  return [
    ...ofData(coefficientsOf(terms.filter(({ boundary }) => !boundary)), t, true),
    ...ofData(loadsOf(formulation), t),
    ...ofData(time?.initial ?? [], 0),
    ...regions.flatMap((region) =>
      region && variesInCells(region)
        ? lossOf(cells(), (patch) => byCentres(patch, region), true)
        : [],
    ),
  ];
}
