// Places point sources on a mesh greedily. The adjoint says where a new one would act most strongly. The best few of
// those places are solved for, and the winner is moved by a compass search. Every cost comes from a real solve.
import { discretise } from '../../discretise/discreteProblem.ts';
import { extentOf, type Mesh } from '../../domain/mesh/mesh.ts';
import { seededRandom } from '../../domain/random.ts';
import { identity } from '../../linalg/unionFind.ts';
import { describePlace, ProblemError } from '../../problem/errors.ts';
import { isVectorial, type Problem } from '../../problem/problem.ts';
import { LiveSolver } from '../liveSolver.ts';
import {
  RANDOM_DRAWS,
  withSourcesAt,
  type Suggestion,
  type SuggestObserver,
  type SuggestOptions,
} from './suggestion.ts';

const MOST_SOURCES = 50;
/** The first candidates, and how far apart they lie as a share of the mesh's extent. */
const CANDIDATES = 8;
const APART = 0.15;
const HALVINGS = 3;
const MOST_MOVES = 12;

interface Trial {
  cost: number;
  /** For each point, how much a source there would lower the cost at first. */
  pulls: Float64Array;
}

class SourcePlacement {
  private readonly live = new LiveSolver();
  /** The given mesh's points that have no fixed value. Refinement keeps their numbers. */
  readonly free: number[];

  constructor(
    private readonly problem: Problem,
    readonly mesh: Mesh,
    private readonly keep: boolean,
  ) {
    const { fixed } = discretise({ ...problem, control: { kind: 'distributed' } }, mesh);
    const isFixed = new Set(fixed.nodes);
    this.free = [...identity(mesh.points.length / 3)].filter((point) => !isFixed.has(point));
  }

  placeOf(point: number): number[] {
    return [...this.mesh.points.subarray(3 * point, 3 * point + this.mesh.space)];
  }

  distance(point: number, place: number[]): number {
    return Math.sqrt(
      place.reduce((sum, x, axis) => sum + (x - this.mesh.points[3 * point + axis]) ** 2, 0),
    );
  }

  async solve(points: number[]): Promise<Trial> {
    const placed = withSourcesAt(
      this.problem,
      points.map((point) => this.placeOf(point)),
      this.keep,
    );
    const { space } = await this.live.update({ ...placed, solver: {} }, this.mesh);
    const { converged, warnings, objective } = await this.live.finish();
    if (!converged) throw new ProblemError('', warnings.join(' '));
    const { lower = -Infinity, upper = Infinity } = this.problem.control;
    const pulls = new Float64Array(space.nodeCount);
    this.live.answer.prepared.system.adjoint.forEach((p, node) => {
      const isAllowed = p > 0 ? upper !== 0 : lower !== 0;
      if (isAllowed) pulls[node % space.nodeCount] += p * p;
    });
    return { cost: objective, pulls };
  }

  /** Infinite if these sources leave the problem without an answer. */
  async costOf(points: number[]): Promise<number> {
    try {
      return (await this.solve(points)).cost;
    } catch (error) {
      if (error instanceof ProblemError) return Infinity;
      throw error;
    }
  }
}

async function bestPoint(
  placement: SourcePlacement,
  chosen: number[],
  pulls: Float64Array | undefined,
  onSolve: () => void,
): Promise<number> {
  const { free, mesh } = placement;
  const costs = new Map(chosen.map((point) => [point, Infinity]));
  let best = -1;
  const tryAt = async (point: number): Promise<void> => {
    if (costs.has(point)) return;
    costs.set(point, await placement.costOf([...chosen, point]));
    if (best < 0 || costs.get(point)! < costs.get(best)!) best = point;
    onSolve();
  };

  let step = APART * extentOf(mesh);
  let left = free
    .filter((point) => !costs.has(point))
    .sort((a, b) => (pulls ? pulls[b] - pulls[a] : 0));
  for (let k = 0; k < CANDIDATES && left.length > 0; k++) {
    const place = placement.placeOf(left[0]);
    await tryAt(left[0]);
    left = left.filter((point) => placement.distance(point, place) > step);
  }
  for (let halvings = 0, moves = 0; halvings < HALVINGS && moves < MOST_MOVES; moves++) {
    const from = best;
    const place = placement.placeOf(from);
    for (const aim of place.flatMap((x, axis) => [
      place.with(axis, x - step / 2),
      place.with(axis, x + step / 2),
    ]))
      await tryAt(
        free.reduce((a, b) => (placement.distance(b, aim) < placement.distance(a, aim) ? b : a)),
      );
    if (best !== from) continue;
    step /= 2;
    halvings++;
  }
  return best;
}

async function medianAtRandom(placement: SourcePlacement, count: number): Promise<number | null> {
  const costs: number[] = [];
  for (let seed = 1; seed <= RANDOM_DRAWS; seed++) {
    const random = seededRandom(seed);
    costs.push(
      await placement.costOf(
        Array.from(
          { length: count },
          () => placement.free[Math.floor(random() * placement.free.length)],
        ),
      ),
    );
  }
  const median = costs.sort((a, b) => a - b)[Math.floor(RANDOM_DRAWS / 2)];
  return median < Infinity ? median : null;
}

export async function suggestSources(
  problem: Problem,
  mesh: Mesh,
  { count, keep }: SuggestOptions,
  { onSuggestion, onProgress }: SuggestObserver,
): Promise<Suggestion[]> {
  if (isVectorial(problem.equation))
    throw new ProblemError(
      'equation.kind',
      'point sources are suggested for scalar equations only.',
    );
  if (keep && problem.control.kind !== 'actuators')
    throw new ProblemError(
      'control.kind',
      'only actuators can be kept beside the new point sources.',
    );
  const placement = new SourcePlacement(problem, mesh, keep);
  const most = Math.min(MOST_SOURCES, placement.free.length);
  if (!Number.isInteger(count) || count < 1 || count > most)
    throw new ProblemError('', `the number of point sources must be whole, from 1 up to ${most}.`);

  const chosen: number[] = [];
  const found: Suggestion[] = [];
  // Without any control the state may not be determined. Any other fault comes again with the first source.
  let trial = (await placement.costOf([])) < Infinity ? await placement.solve([]) : undefined;
  for (let added = 0; added <= count; added++) {
    if (added > 0) {
      const expected = CANDIDATES + 2 * mesh.space * (HALVINGS + 2);
      let done = 0;
      chosen.push(
        await bestPoint(placement, chosen, trial?.pulls, () =>
          onProgress?.(Math.min(++done, expected), expected),
        ),
      );
      trial = await placement.solve(chosen);
    }
    const points = chosen.map((point) => placement.placeOf(point));
    const cost = trial?.cost ?? null;
    const random = added > 0 ? await medianAtRandom(placement, added) : cost;
    found.push({ added, controls: points.map(describePlace), points, cost, hubs: null, random });
    onSuggestion?.(found.at(-1)!);
  }
  return found;
}
