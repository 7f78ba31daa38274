// Lagrange elements, tabulated at quadrature points of the reference cell.

import {
  cornerWeights,
  isQuadratic,
  SHAPES,
  type Block,
  type Shape,
} from '../../domain/mesh/mesh.ts';

export interface Element {
  size: number;
  dimension: number;
  weights: number[];
  /** For each quadrature point, each basis function's value. */
  values: Float64Array;
  /** For each point and function, three derivatives; those past the dimension are zero. */
  slopes: Float64Array;
}

type Rule = { point: number[]; weight: number }[];

/** Gauss-Legendre on [0, 1], by Newton's method on the Legendre polynomial. */
export function gauss(count: number): Rule {
  return Array.from({ length: count }, (_, k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let previous = 1;
      let value = x;
      for (let n = 2; n <= count; n++)
        [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { point: [(1 + x) / 2], weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** A product rule, which for a simplex is collapsed onto it. */
export function productRule(dimension: number, count: number, simplex: boolean): Rule {
  if (dimension === 0) return [{ point: [], weight: 1 }];
  return gauss(count).flatMap(({ point: [x], weight }) => {
    const shrink = simplex ? 1 - x : 1;
    return productRule(dimension - 1, count, simplex).map((inner) => ({
      point: [x, ...inner.point.map((value) => value * shrink)],
      weight: weight * inner.weight * shrink ** (dimension - 1),
    }));
  });
}

/** A point near each corner of a simplex: the cheapest rule that is exact for quadratics. */
function cornerRule(dimension: number): Rule {
  const far = (1 - 1 / Math.sqrt(dimension + 2)) / (dimension + 1);
  const weight = 1 / [1, 2, 6, 24][dimension];
  return Array.from({ length: dimension + 1 }, (_, corner) => ({
    point: Array.from({ length: dimension }, (_, axis) =>
      axis === corner ? 1 - dimension * far : far,
    ),
    weight,
  }));
}

/** The basis functions' values at a point of the reference cell. */
export function basis({ shape, size }: Block, point: number[]): number[] {
  const { corners, edges } = SHAPES[shape];
  const lambda = cornerWeights(shape, point);
  if (size === corners.length) return lambda;
  return [
    ...lambda.map((l) => l * (2 * l - 1)),
    ...edges.map(([a, b]) => 4 * lambda[a] * lambda[b]),
  ];
}

/** Exact on affine cells, with interpolated coefficients if they are `variable`. */
export function elementOf(cells: Block, variable: boolean): Element {
  const { dimension, corners } = SHAPES[cells.shape];
  const simplex = corners.length === dimension + 1;
  const quadratic = isQuadratic(cells);
  const count = !simplex ? 2 : quadratic && variable ? 4 : 3;
  const rule =
    simplex && !quadratic && !variable
      ? cornerRule(dimension)
      : productRule(dimension, count, simplex);
  // No function is more than quadratic along an axis, so a central difference is its exact slope.
  const slopesAt = (point: number[]): number[] => {
    const along = point.map((x, axis) => [
      basis(cells, point.with(axis, x + 0.5)),
      basis(cells, point.with(axis, x - 0.5)),
    ]);
    return Array.from({ length: 3 * cells.size }, (_, k) => {
      const [after, before] = along[k % 3] ?? [];
      return after ? after[Math.floor(k / 3)] - before[Math.floor(k / 3)] : 0;
    });
  };
  return {
    size: cells.size,
    dimension,
    weights: rule.map(({ weight }) => weight),
    values: Float64Array.from(rule.flatMap(({ point }) => basis(cells, point))),
    slopes: Float64Array.from(rule.flatMap(({ point }) => slopesAt(point))),
  };
}

/** Bounds on a mass matrix over its diagonal (Wathen, 1987), with room for distorted cells. */
export function massSpectrum(blocks: Block[]): [number, number] {
  const bounds = blocks.map(({ shape, size }) => {
    const { dimension, corners } = SHAPES[shape];
    if (size > corners.length) return [0.39, 2.06];
    return size === dimension + 1
      ? [0.5, 1 + dimension / 2]
      : [0.5 ** dimension, 1.05 * 1.5 ** dimension];
  });
  return [Math.min(...bounds.map(([low]) => low)), Math.max(...bounds.map(([, high]) => high))];
}

/** Points of the reference cell that are evenly spread, by the additive sequence of the generalised golden ratio. */
export function scattered(shape: Shape, count: number): number[][] {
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
