// A drawn domain is a list of closed figures. One that lies inside another is a hole in it, unless it
// is a region.
import { orient2d } from 'robust-predicates';

export type Corner = [x: number, y: number];

/** `names` gives each side a boundary name; a circle has one side. A `region` is filled, and has this name. */
export type Figure = { names?: string[]; region?: string } & (
  | { kind: 'polygon'; points: Corner[] }
  | { kind: 'rectangle'; from: Corner; to: Corner }
  | { kind: 'circle'; centre: Corner; radius: number }
);

export interface Segment {
  a: Corner;
  b: Corner;
  figure: number;
  side: number;
}

const FEWEST_CIRCLE_SEGMENTS = 24;

export function sideCount(figure: Figure): number {
  return figure.kind === 'polygon' ? figure.points.length : figure.kind === 'rectangle' ? 4 : 1;
}

export function sideName(figures: Figure[], figure: number, side: number): string {
  return figures[figure].names?.[side] ?? `${figure + 1}.${side + 1}`;
}

/** A circle becomes a regular polygon with sides of at most `size`. */
export function cornersOfFigure(figure: Figure, size: number): Corner[] {
  if (figure.kind === 'polygon') return figure.points;
  if (figure.kind === 'rectangle') {
    const [left, right] = [figure.from[0], figure.to[0]].sort((a, b) => a - b);
    const [bottom, top] = [figure.from[1], figure.to[1]].sort((a, b) => a - b);
    return [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ];
  }
  const {
    centre: [x, y],
    radius,
  } = figure;
  const count = Math.max(FEWEST_CIRCLE_SEGMENTS, Math.ceil((2 * Math.PI * radius) / size));
  return Array.from({ length: count }, (_, k) => [
    x + radius * Math.cos((2 * Math.PI * k) / count),
    y + radius * Math.sin((2 * Math.PI * k) / count),
  ]);
}

/** Figure after figure, each segment ending where the next begins. */
export function outlineOf(figures: Figure[], size: number): Segment[] {
  return figures.flatMap((drawn, figure) =>
    cornersOfFigure(drawn, size).map((a, k, corners) => ({
      a,
      b: corners[(k + 1) % corners.length],
      figure,
      side: drawn.kind === 'circle' ? 0 : k,
    })),
  );
}

export function boundsOf(
  segments: Segment[],
): [left: number, bottom: number, right: number, top: number] {
  const extreme = (axis: number, pick: typeof Math.min): number =>
    segments.reduce((best, { a }) => pick(best, a[axis]), segments[0].a[axis]);
  return [extreme(0, Math.min), extreme(1, Math.min), extreme(0, Math.max), extreme(1, Math.max)];
}

export function distanceToSegment([x, y]: Corner, { a, b }: Pick<Segment, 'a' | 'b'>): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const t = Math.min(
    1,
    Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0),
  );
  return Math.hypot(a[0] + t * dx - x, a[1] + t * dy - y);
}

/** Two segments that cross, or come within `gap` elsewhere than at a shared corner, and a place there. */
export function findCrossing(
  segments: Segment[],
  gap: number,
): { first: Segment; second: Segment; near: Corner } | undefined {
  const leftOf = ({ a, b }: Segment): number => Math.min(a[0], b[0]);
  const turn = ({ a, b }: Segment, c: Corner): number => orient2d(...a, ...b, ...c);
  const sorted = segments.toSorted((p, q) => leftOf(p) - leftOf(q));
  for (const [k, first] of sorted.entries()) {
    const right = Math.max(first.a[0], first.b[0]) + gap;
    for (let next = k + 1; next < sorted.length && leftOf(sorted[next]) <= right; next++) {
      const second = sorted[next];
      const [from, to] = [turn(first, second.a), turn(first, second.b)];
      if (from * to < 0 && turn(second, first.a) * turn(second, first.b) < 0) {
        const along = (axis: number): number =>
          second.a[axis] + (from / (from - to)) * (second.b[axis] - second.a[axis]);
        return { first, second, near: [along(0), along(1)] };
      }
      const touching = (ends: Segment, other: Segment): Corner | undefined =>
        [ends.a, ends.b].find(
          (end) => end !== other.a && end !== other.b && distanceToSegment(end, other) <= gap,
        );
      const near = touching(first, second) ?? touching(second, first);
      if (near) return { first, second, near };
    }
  }
  return undefined;
}

/** How figures that do not cross lie within one another. */
export interface Nesting {
  /** For each figure the smallest one around it, or -1. */
  parents: number[];
  /** Whether the domain is just inside its outline. */
  filled: boolean[];
}

export function nestingOf(figures: Figure[], outline: Segment[]): Nesting {
  const around = figures.map((_, figure) => {
    const [x, y] = outline.find((segment) => segment.figure === figure)!.a;
    const holds = figures.map(() => false);
    for (const { a, b, figure: other } of outline) {
      const crossesRay =
        a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
      if (other !== figure && crossesRay) holds[other] = !holds[other];
    }
    return [...holds.keys()].filter((other) => holds[other]);
  });
  const parents = around.map(
    (others) => others.find((other) => around[other].length === others.length - 1) ?? -1,
  );
  const isFilled = (figure: number): boolean =>
    figure >= 0 && (figures[figure].region !== undefined || !isFilled(parents[figure]));
  return { parents, filled: figures.map((_, figure) => isFilled(figure)) };
}

/** The domain is on one side of this figure's outline only. Otherwise that parts two regions. */
export function isBoundary({ parents, filled }: Nesting, figure: number): boolean {
  return filled[figure] !== (filled[parents[figure]] ?? false);
}
