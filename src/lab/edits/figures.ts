// Pure changes to a drawn domain.
import {
  isBoundary,
  nestingOf,
  outlineOf,
  sideCount,
  sideName,
  type Corner,
  type Figure,
} from '../../domain/mesh/outline.ts';
import type { DrawnMesh, Problem } from '../../problem/problem.ts';
import { renameColumn } from './columns.ts';
import { checkName } from './names.ts';
import { mapIds } from './roles.ts';

/** A point by which a figure is reshaped. */
export interface Handle {
  figure: number;
  index: number;
  at: Corner;
}

function handlePlaces(figure: Figure): Corner[] {
  if (figure.kind === 'polygon') return figure.points;
  if (figure.kind === 'circle')
    return [figure.centre, [figure.centre[0] + figure.radius, figure.centre[1]]];
  const { from, to } = figure;
  return [from, to, [from[0], to[1]], [to[0], from[1]]];
}

export function handlesOf(figures: Figure[]): Handle[] {
  return figures.flatMap((drawn, figure) =>
    handlePlaces(drawn).map((at, index) => ({ figure, index, at })),
  );
}

export function moveHandle(figure: Figure, index: number, to: Corner): Figure {
  if (figure.kind === 'polygon') return { ...figure, points: figure.points.with(index, to) };
  if (figure.kind === 'circle') {
    const radius = Number(
      Math.hypot(to[0] - figure.centre[0], to[1] - figure.centre[1]).toPrecision(4),
    );
    return index === 0 ? { ...figure, centre: to } : { ...figure, radius: radius || figure.radius };
  }
  const [xOf, yOf] = (
    [
      ['from', 'from'],
      ['to', 'to'],
      ['from', 'to'],
      ['to', 'from'],
    ] as const
  )[index];
  const moved = { ...figure, [xOf]: figure[xOf].with(0, to[0]) };
  return { ...moved, [yOf]: moved[yOf].with(1, to[1]) };
}

/** With every side's name written out, so that none changes when figures come or go. */
function figuresOf({ domain }: Problem): (Figure & { names: string[] })[] {
  const { figures } = domain as DrawnMesh;
  return figures.map((figure, k) => ({
    ...figure,
    names: Array.from({ length: sideCount(figure) }, (_, side) => sideName(figures, k, side)),
  }));
}

function withFigures(problem: Problem, figures: Figure[]): Problem {
  return { ...problem, domain: { ...(problem.domain as DrawnMesh), figures } };
}

function sideNames(problem: Problem): string[] {
  return [...new Set(figuresOf(problem).flatMap(({ names }) => names))];
}

export function addFigure(problem: Problem, figure: Figure): Problem {
  const taken = new Set(sideNames(problem));
  const names: string[] = [];
  for (let number = 1; names.length < sideCount(figure); number++)
    if (!taken.has(`side ${number}`)) names.push(`side ${number}`);
  return withFigures(problem, [...figuresOf(problem), { ...figure, names }]);
}

export function changeFigure(
  problem: Problem,
  k: number,
  change: (figure: Figure) => Figure,
): Problem {
  const figures: Figure[] = figuresOf(problem);
  return withFigures(problem, figures.with(k, change(figures[k])));
}

/** For each figure: whether its outline bounds the domain, and whether it would be a hole if it were no region. */
export function figureParts({ figures, size }: DrawnMesh): { bounds: boolean; inner: boolean }[] {
  const nesting = nestingOf(figures, outlineOf(figures, outlineStep({ figures, size })));
  return figures.map((_, k) => ({
    bounds: isBoundary(nesting, k),
    inner: nesting.filled[nesting.parents[k]] ?? false,
  }));
}

/** The mesh size, unless that would cut a circle into more sides than can be seen. */
export function outlineStep({ figures, size }: Omit<DrawnMesh, 'kind'>): number {
  return figures.reduce(
    (least, figure) => Math.max(least, figure.kind === 'circle' ? figure.radius / 50 : 0),
    size,
  );
}

/** Conditions and controls go from the sides that are gone, or that now lie between two regions. */
export function withoutLostSides(problem: Problem): Problem {
  if (problem.domain.kind !== 'drawn') return problem;
  const parts = figureParts(problem.domain);
  const left = new Set([
    'all',
    ...figuresOf(problem).flatMap(({ names }, k) => (parts[k].bounds ? names : [])),
  ]);
  return mapIds(problem, (name) => (left.has(name) ? [name] : []));
}

export function withoutFigure(problem: Problem, k: number): Problem {
  return withoutLostSides(withFigures(problem, figuresOf(problem).toSpliced(k, 1)));
}

/**
 * Makes a figure a region, or without a name no region. Figures may share a region. When its only
 * figure gets a new name, the formulas follow.
 */
export function setFigureRegion(problem: Problem, k: number, region?: string): Problem {
  const regions = figuresOf(problem).map((figure) => figure.region);
  const old = regions[k];
  if (region !== undefined && !regions.includes(region)) {
    if (old !== undefined && regions.indexOf(old) === regions.lastIndexOf(old))
      return renameColumn(problem, { on: 'region', name: old }, region);
    checkName(problem, { name: region, kind: 'region' });
  }
  return withoutLostSides(changeFigure(problem, k, (figure) => ({ ...figure, region })));
}

/** A new name keeps the side's condition; a name that other sides have brings theirs. */
export function renameSide(problem: Problem, k: number, side: number, name: string): Problem {
  const old = figuresOf(problem)[k].names[side];
  if (name === old) return problem;
  const renamed = changeFigure(problem, k, (figure) => ({
    ...figure,
    names: figure.names!.with(side, name),
  }));
  const successors = [
    ...(sideNames(renamed).includes(old) ? [old] : []),
    ...(sideNames(problem).includes(name) ? [] : [name]),
  ];
  return mapIds(renamed, (other) => (other === old ? successors : [other]));
}
