import { discretise, onSpace } from '../discretise/discreteProblem.ts';
import { compile } from '../formulation/compile.ts';
import { isUncontrolled } from '../formulation/formulation.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { adapt, type Adapting } from '../optimise/accuracy/adapt.ts';
import { chooseElements, settled, type Stage } from '../optimise/accuracy/stage.ts';
import { startingStage } from '../optimise/accuracy/start.ts';
import type { Answer } from '../optimise/answer.ts';
import { searchProblem, type Searched } from '../optimise/attempts.ts';
import { costOf, type Cost } from '../optimise/cost.ts';
import type { PreparedSolve } from '../optimise/preparedSolve.ts';
import type { Report } from '../optimise/report.ts';
import { solveProblem } from '../optimise/solve.ts';
import type { Sets } from '../optimise/stateBounds.ts';
import { isMesh, type Geometry } from '../problem/geometry.ts';
import { valueOfParameter, type Domain, type Problem } from '../problem/problem.ts';
import { fullFrame, type Frame } from '../results/frames.ts';
import { boundValue, leastActiveSet } from '../solvers/activeSet.ts';
import { AUTO, isAuto } from '../solvers/methods/index.ts';
import type { Observer } from '../solvers/progress.ts';
import { refusalOf } from '../solvers/refusals.ts';

/** What parts of a problem's solve depend on, as text. Each part depends on all that the one before does. */
interface Keys {
  domain: string;
  /** The mesh, its pattern and its ordering. */
  grid: string;
  matrices: string;
  /** The loads, the target and the fixed values. */
  data: string;
}

/** A large domain takes longer to write out than to solve on. */
const domainTexts = new WeakMap<Domain, string>();

function keysOf(problem: Problem, geometry: Geometry): Keys {
  const { control, domain, time, matrixParameters } = compile(problem);
  const { shapes, smoothness, reference, price, sparsity } = problem.control;
  const values = Object.entries(problem.parameters ?? {}).map(
    ([name, parameter]) => [name, valueOfParameter(parameter)] as const,
  );
  // Left out rather than blanked, since adding a key would change the order of the others.
  const unbounded = {
    ...problem.control,
    lower: undefined,
    upper: undefined,
    bounds: undefined,
    shapes: undefined,
    smoothness: undefined,
    reference: undefined,
    price: undefined,
    sparsity: undefined,
  };
  // Except at the vertices of a steady graph, bounds need another set-up than none do.
  const bounded = control.bounds !== undefined && (domain.kind !== 'graph' || time !== undefined);
  if (!domainTexts.has(problem.domain))
    domainTexts.set(problem.domain, JSON.stringify(problem.domain));
  return {
    domain: domainTexts.get(problem.domain)!,
    grid: JSON.stringify({
      ...problem,
      domain: undefined,
      elements: problem.mesh?.accuracy && chooseElements(problem, geometry),
      title: undefined,
      beta: undefined,
      observations: undefined,
      parameters: values.map(([name]) => name),
      control: unbounded,
      bounded,
    }),
    matrices: JSON.stringify([
      values.filter(([name]) => matrixParameters.has(name)),
      [problem.observations, shapes, smoothness],
      [control.reference, control.price, control.sparsity].map(Boolean),
    ]),
    data: JSON.stringify([values, reference, price, sparsity]),
  };
}

/** The answer with every control at zero. Only a flow keeps its fields. */
interface Uncontrolled {
  objective: number;
  frame?: Frame;
}

/** Solves a problem that keeps changing, and keeps the last answer to be asked about. It rebuilds only what a change touches. */
export class LiveSolver {
  private latest?: Answer;
  private keys?: Keys;
  private idle?: Uncontrolled;
  /** The last problem as it was given, before any mesh was chosen for it. */
  posed?: Stage;
  /** With an accuracy, once the answer is finished: the size of the state's error at each node. */
  errorField?: Float64Array;

  get answer(): Answer {
    if (!this.latest) throw new Error('There is no answer yet: solve the problem first.');
    return this.latest;
  }

  /** Makes the next update start from nothing. */
  forget(): void {
    this.keys = undefined;
  }

  /** Finds the controls and the state. With an accuracy, that is on the last mesh if it can serve, and else on the first. */
  async update(problem: Problem, geometry: Geometry, observer?: Observer): Promise<Answer> {
    await compileKernels();
    const started = performance.now();
    const keys = keysOf(problem, geometry);
    const previous = this.latest;
    const sameLayout = keys.domain === this.keys?.domain && keys.grid === this.keys.grid;
    const sameMatrices = sameLayout && keys.matrices === this.keys!.matrices;
    // For an accuracy, edges are graded by their coefficients.
    const sameGrid = problem.mesh?.accuracy && !isMesh(geometry) ? sameMatrices : sameLayout;
    const sameData = sameMatrices && keys.data === this.keys!.data;
    // With a reference control, beta counts in that cost too.
    if (!sameData || problem.control.reference !== undefined) this.idle = undefined;
    this.latest = this.errorField = undefined;
    this.keys = keys;
    this.posed = { problem, geometry };

    const kept =
      sameMatrices && previous && canServe(previous.prepared, problem)
        ? previous.prepared
        : undefined;
    if (!kept) previous?.prepared.release();
    const solve = async (stage: Stage): Promise<Answer> => {
      const discrete = kept
        ? onSpace(stage.problem, previous!.space, kept.system.discrete)
        : discretise(stage.problem, stage.geometry, sameGrid ? previous?.space : undefined);
      kept?.adjust(discrete, !sameData);
      const searched = await searchProblem(discrete, observer, {
        kept,
        sets: kept && lastSets(previous!),
      });
      const seconds = (performance.now() - started) / 1000;
      return {
        ...stage,
        ...searched,
        space: discrete.space,
        adjusted: searched.prepared === kept,
        seconds,
      };
    };
    if (!problem.mesh?.accuracy) this.latest = await solve(this.posed);
    else if (sameGrid && previous) {
      const { mesh, time } = previous.problem;
      this.latest = await solve({
        problem: { ...problem, mesh, time },
        geometry: previous.geometry,
      });
    } else this.latest = await startingStage(problem, geometry, solve);
    return this.latest;
  }

  /** Completes the last answer with its adjoint and its true residual, and refines it to the accuracy that it asks for. */
  async finish(observer?: Adapting): Promise<Report> {
    const { answer } = this;
    const { problem, prepared, search, adjusted } = answer;
    const started = performance.now();
    // A kept set-up may not reach this far. Solving afresh lets "auto" change to a sturdier method.
    if (adjusted && isAuto(problem.solver) && !prepared.judge(search).met) {
      this.forget();
      await this.update(this.posed!.problem, this.posed!.geometry);
      return this.finish(observer);
    }
    let report = prepared.finish(search);
    if (problem.mesh?.accuracy) {
      this.latest = undefined;
      const adapted = await adapt({ ...answer, report }, observer);
      if (adapted.prepared !== prepared) this.idle = undefined;
      this.latest = { ...answer, ...adapted, space: adapted.prepared.system.discrete.space };
      this.errorField = adapted.estimate?.field;
      report = adapted.report;
    }
    return { ...report, seconds: answer.seconds + (performance.now() - started) / 1000 };
  }

  cost(): Cost {
    return costOf(this.answer.prepared.system);
  }

  /** Null if the state is not determined without the control. */
  async uncontrolled(): Promise<Uncontrolled | null> {
    const { space } = this.answer;
    const { problem, geometry } = settled(this.answer);
    if (space.singularPart) return null;
    if (isUncontrolled(compile(problem))) return { objective: this.cost().objective };
    const control = {
      ...problem.control,
      lower: 0,
      upper: 0,
      bounds: undefined,
      sparsity: undefined,
    };
    // Nothing is left to optimise, so in time one pass through the steps is all that it takes.
    const stepsThrough =
      problem.time &&
      space.dimension < 3 &&
      space.magnitudes.growth === 0 &&
      compile(problem).nonlinear.length === 0;
    const byStateSolves = space.flow ? space.flow.floating.length === 0 : stepsThrough;
    const solver = { method: byStateSolves ? 'cg' : AUTO, nested: false };
    if (!this.idle) {
      const solved = await solveProblem({ ...problem, control, solver }, geometry);
      const frame = space.flow && fullFrame(solved);
      this.idle = { objective: solved.report.objective, frame };
      solved.prepared.release();
    }
    return this.idle;
  }
}

/** For the set-up as it is now adjusted. A bound that has gone holds nothing. */
function lastSets({ prepared: { system }, search }: Searched): Partial<Sets> | undefined {
  const { controls, controlCost, penalty } = system;
  if (search.failure || controlCost.thresholds) return undefined;
  const sides = leastActiveSet(controls);
  for (let k = 0; k < sides.length; k++)
    if (search.active[k] && Number.isFinite(boundValue(controls, search.active[k], k)))
      sides[k] ||= search.active[k];
  return { controls: sides, states: penalty?.sidesOf() };
}

/** For a problem with the same matrices. */
function canServe(
  { isReusable, settings: { method }, system }: PreparedSolve,
  problem: Problem,
): boolean {
  const formulation = { ...compile(problem), singular: system.discrete.formulation.singular };
  return (
    isReusable &&
    (method.adjustable || problem.beta === system.beta) &&
    !refusalOf(method, formulation)
  );
}
