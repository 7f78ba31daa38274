// Chooses control vertices greedily. Every cost that is reported comes from a real solve.
import { discretise } from '../../discretise/discreteProblem.ts';
import type { Limits } from '../../discretise/discretiser.ts';
import { vertexData } from '../../discretise/graph/data.ts';
import { assignRoles } from '../../discretise/graph/vertexRoles.ts';
import type { Graph } from '../../domain/graph.ts';
import { pickVertices, type VertexRule } from '../../domain/vertexRules.ts';
import { compile } from '../../formulation/compile.ts';
import { FEATURES, featuresOf } from '../../formulation/features.ts';
import { isSymmetric } from '../../formulation/formulation.ts';
import { compileKernels } from '../../kernels/kernels.ts';
import { firstStage, settled } from '../../optimise/accuracy/stage.ts';
import { settleMesh, solveProblem } from '../../optimise/solve.ts';
import { ProblemError } from '../../problem/errors.ts';
import { isMesh, type Geometry } from '../../problem/geometry.ts';
import { actsOnBoundary, type Control, type Problem } from '../../problem/problem.ts';
import { suggestSources } from './pointSources.ts';
import { Screening, type Optimum } from './screening.ts';
import {
  RANDOM_DRAWS,
  withControlsAt,
  type Suggestion,
  type SuggestObserver,
  type SuggestOptions,
} from './suggestion.ts';

const MOST_CONTROLS = 200;
/** Screening takes one solve on the vertices for each of them; without it, a whole solve each, in every step. */
const MOST_CANDIDATES = { screened: 50_000, solved: 1000 };
/** Costs that agree to this share count as equal. */
const TIE = 1e-10;

/** The problem's graph, without isolated vertices, and the solves on it. */
class Placement {
  readonly graph: Graph;
  readonly kept: number[];
  /** The vertices that are fixed or kept. */
  readonly taken: Set<number>;
  /** The vertices of the part on which K is singular until it has a control. */
  readonly adrift: number[];
  /** K stays singular, whatever is chosen. */
  readonly singular: boolean;

  constructor(
    readonly problem: Problem,
    private readonly whole: Graph,
    private readonly keep: boolean,
  ) {
    const { fault } = compile(problem);
    if (fault) throw fault;
    const anywhere: Control = { kind: 'neumann', on: { rule: 'hubs', count: 1 } };
    const roles = assignRoles(compile(keep ? problem : { ...problem, control: anywhere }), whole);
    this.graph = roles.graph;
    this.kept = keep ? [...roles.atVertices!.places.nodes] : [];
    this.taken = new Set([...roles.fixed, ...this.kept]);

    const fixed = new Set(roles.fixed);
    const on = this.graph.ids.filter((_, v) => !fixed.has(v));
    const { singularPart } = discretise(
      { ...problem, control: { kind: 'neumann', on } },
      whole,
    ).space;
    const partOf = singularPart ?? (() => -1);
    const steered = new Set([-1, ...this.kept.map(partOf)]);
    this.singular = singularPart !== undefined && problem.control.kind === 'neumann';
    this.adrift = [...this.graph.ids.keys()].filter((v) => !steered.has(partOf(v)));
    const parts = new Set(this.adrift.map(partOf)).size;
    if (parts > 1) {
      throw new ProblemError(
        'equation.reaction',
        `${parts} parts of the graph have neither a reaction nor a fixed value, so one control alone leaves the state undetermined. Give a reaction, or put a control in each part and keep them.`,
      );
    }
  }

  ids(vertices: number[]): string[] {
    return vertices.map((v) => this.graph.ids[v]);
  }

  async solve(controls: number[]): Promise<Optimum> {
    // A problem needs a control. A flux that is held at zero does nothing.
    const idle: Control = { kind: 'neumann', on: { rule: 'hubs', count: 1 }, lower: 0, upper: 0 };
    const problem =
      controls.length > 0
        ? withControlsAt(this.problem, this.ids(controls), this.keep)
        : { ...this.problem, control: idle };
    const { report, prepared } = await solveProblem({ ...problem, solver: {} }, this.whole);
    const [state, adjoint] = [prepared.system.state, prepared.system.adjoint].map((field) =>
      field.slice(0, this.graph.ids.length),
    );
    prepared.release();
    if (!report.converged) throw new ProblemError('', report.warnings.join(' '));
    return {
      discrete: prepared.system.discrete,
      controls,
      cost: report.objective,
      state,
      adjoint,
    };
  }

  /** Infinite if the rule's vertices leave the problem without an answer. */
  async costByRule(rule: VertexRule): Promise<number> {
    try {
      return (await this.solve([...this.kept, ...pickVertices(this.graph, rule, this.taken)])).cost;
    } catch (error) {
      if (error instanceof ProblemError) return Infinity;
      throw error;
    }
  }

  boundsAt(vertices: number[]): Limits {
    const side = (key: keyof Limits, none: number): Float64Array => {
      const bound = compile(this.problem).control.bounds?.[0][key];
      const values = new Float64Array(this.graph.ids.length).fill(none);
      if (!bound) return values;
      const valueAt = vertexData(this.graph, bound[0].formula);
      for (const v of vertices) values[v] = valueAt(v);
      return values;
    };
    return { lower: side('lower', -Infinity), upper: side('upper', Infinity) };
  }
}

/** Why the low-rank formula does not hold, if so. */
function unscreenable({ problem, singular }: Placement): string | undefined {
  if (problem.time) return 'With time';
  if (problem.stateBounds) return 'With state bounds';
  const [feature] = featuresOf(compile(problem));
  if (feature) return `With ${FEATURES[feature].name}`;
  if (!isSymmetric(compile(problem))) return 'With advection';
  return singular ? 'With Neumann control and neither a reaction nor a fixed value' : undefined;
}

function checkSizes(placement: Placement, count: number, free: number): void {
  const most = Math.min(free, MOST_CONTROLS - placement.kept.length);
  if (!Number.isInteger(count) || count < 1 || count > most) {
    const limit = most < free ? `${MOST_CONTROLS} controls in all` : `the ${free} free vertices`;
    throw new ProblemError('', `the number of controls must be whole, from 1 up to ${limit}.`);
  }
  const refuse = (start: string, found: number, limit: number, advice = ''): void => {
    if (found <= limit) return;
    const sizes = `${limit.toLocaleString('en')} free vertices, and there are ${found.toLocaleString('en')}`;
    throw new ProblemError('', `${start} is done for up to ${sizes}.${advice}`);
  };
  const { screened, solved } = MOST_CANDIDATES;
  const reason = unscreenable(placement);
  if (reason) refuse(`${reason} every vertex takes a solve of its own, which`, free, solved);
  refuse(
    'With neither a reaction nor a fixed value the first control takes a solve for every vertex, which',
    placement.adrift.length,
    solved,
    ' Choose one control yourself and keep it.',
  );
  refuse('The search for controls', free, screened);
}

/** Solves for the candidates from the lowest bound up, until no other can be better. */
async function bestOf(
  candidates: number[],
  bounds: number[],
  solve: (vertex: number) => Promise<Optimum>,
): Promise<Optimum> {
  const order = [...candidates.keys()].sort((a, b) => bounds[a] - bounds[b] || a - b);
  let best = await solve(candidates[order[0]]);
  for (const k of order.slice(1)) {
    const toBeat = best.cost - TIE * Math.abs(best.cost);
    if (bounds[k] >= toBeat) break;
    const trial = await solve(candidates[k]);
    if (trial.cost < toBeat) best = trial;
  }
  return best;
}

async function rivals(
  placement: Placement,
  count: number,
): Promise<Pick<Suggestion, 'hubs' | 'random'>> {
  const draws: number[] = [];
  for (let seed = 1; seed <= RANDOM_DRAWS; seed++)
    draws.push(await placement.costByRule({ rule: 'random', count, seed }));
  const median = draws.sort((a, b) => a - b)[Math.floor(RANDOM_DRAWS / 2)];
  const hubs = await placement.costByRule({ rule: 'hubs', count });
  return { hubs: hubs < Infinity ? hubs : null, random: median < Infinity ? median : null };
}

/** The starting point, and then a suggestion for each of `count` more controls. */
export async function suggestControls(
  given: Problem,
  domain: Geometry,
  { count, keep }: SuggestOptions,
  { onSuggestion, onProgress }: SuggestObserver = {},
): Promise<Suggestion[]> {
  // With an accuracy, all trials share one mesh: the present problem's, or on a graph the graded one that suits any controls.
  const { problem, geometry } =
    given.mesh?.accuracy && !isMesh(domain)
      ? settled(firstStage(given, domain))
      : await settleMesh(given, domain);
  if (isMesh(geometry))
    return suggestSources(problem, geometry, { count, keep }, { onSuggestion, onProgress });
  if (!actsOnBoundary(problem.control)) {
    throw new ProblemError(
      'control.kind',
      'on a graph, controls are suggested among the vertices, for Dirichlet or Neumann control.',
    );
  }
  const placement = new Placement(problem, geometry, keep);
  const { graph, kept, taken, adrift } = placement;
  let free = [...graph.ids.keys()].filter((v) => !taken.has(v));
  checkSizes(placement, count, free.length);
  const dirichlet = problem.control.kind === 'dirichlet';
  const screening = unscreenable(placement)
    ? undefined
    : new Screening(await compileKernels(), problem.beta, dirichlet, placement.boundsAt(free));

  const found: Suggestion[] = [];
  const record = (
    optimum: Optimum | undefined,
    others: Pick<Suggestion, 'hubs' | 'random'>,
  ): void => {
    const controls = placement.ids(optimum?.controls ?? kept);
    found.push({ added: found.length, controls, cost: optimum?.cost ?? null, ...others });
    onSuggestion?.(found.at(-1)!);
  };
  let optimum = adrift.length > 0 ? undefined : await placement.solve(kept);
  record(optimum, { hubs: optimum?.cost ?? null, random: optimum?.cost ?? null });

  for (let added = 1; added <= count; added++) {
    const [candidates, present] = optimum ? [free, optimum.controls] : [adrift, kept];
    let done = 0;
    const advance = (): void =>
      onProgress?.(Math.min(++done, candidates.length), candidates.length);
    const bounds =
      optimum && screening
        ? screening.lowerBounds(optimum, candidates, advance)
        : candidates.map(() => -Infinity);
    optimum = await bestOf(candidates, bounds, (vertex) => {
      advance();
      return placement.solve([...present, vertex]);
    });
    const chosen = optimum.controls.at(-1);
    free = free.filter((v) => v !== chosen);
    record(optimum, await rivals(placement, added));
  }
  return found;
}
