// Pure changes to a drawn domain.
import { sideCount, sideName, type Corner, type Figure } from '../../domain/mesh/outline.ts';
import type { DrawnMesh, Problem } from '../../problem/problem.ts';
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

export function withoutFigure(problem: Problem, k: number): Problem {
  const smaller = withFigures(problem, figuresOf(problem).toSpliced(k, 1));
  const left = new Set(['all', ...sideNames(smaller)]);
  return mapIds(smaller, (name) => (left.has(name) ? [name] : []));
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
