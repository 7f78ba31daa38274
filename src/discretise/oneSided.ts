// A coefficient may jump at a node. Each cell then takes the limit from its own side, which is found
// by evaluating the formula a short way into the cell.

/** Coordinates may have been rounded to single precision, so a jump this near to a node lies on it. */
const COORDINATE_ERROR = 3e-7;
const LONGEST_STEP = 0.01;
/** A continuous function changes over the first step by at most so many times the second. */
const CONTINUOUS = 4;
/** The limit is extrapolated only if that changes it by less than this share, which keeps its sign. */
const SMALL_DRIFT = 1e-3;

/**
 * The share of the way from a node to its cell's centre that one step takes. `reach` is the size of
 * the cell's coordinates, and `distance` the length of the whole way.
 */
export function stepInwards(reach: number, distance: number): number {
  return Math.min(LONGEST_STEP, COORDINATE_ERROR * Math.max(1, reach / distance));
}

/** From the values at a node, one step inside the cell, and two steps inside. Without a jump it is the first. */
export function oneSidedLimit(atNode: number, near: number, further: number): number {
  const drift = Math.abs(further - near);
  const rounding = 16 * Number.EPSILON * Math.abs(atNode);
  if (!(Math.abs(near - atNode) > CONTINUOUS * drift + rounding)) return atNode;
  return drift <= SMALL_DRIFT * Math.abs(near) ? near + (near - further) : near;
}
