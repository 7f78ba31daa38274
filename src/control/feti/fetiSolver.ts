import { MAX_WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import { diagonalFrom, gather } from '../../linalg/operator.ts';
import { findBalance } from '../floating.ts';
import { formatBytes } from '../memory.ts';
import type { IterationListener, RemoteSolver, Settings } from '../methods/method.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Observer } from '../progress.ts';
import type { CoarseProblem } from './coarseProblem.ts';
import { DualProblem } from './dualProblem.ts';
import { InterfaceIteration } from './interfaceIteration.ts';
import { InterfaceReporter } from './interfaceReporter.ts';
import type { RemoteKrylov } from './krylov.ts';
import { tooLarge } from './refusals.ts';
import type { Splitting } from './splitting.ts';
import { Team } from './team.ts';

export interface FetiPlan extends Splitting {
  coarse: CoarseProblem;
  krylov: RemoteKrylov;
  /** By how much the preconditioned residual must fall. */
  gain: number;
  workers: number;
  /** What the caller's thread needs beyond the matrices and the system. */
  bytes: number;
}

export class FetiSolver implements RemoteSolver {
  workerBytes = 0;

  constructor(
    private readonly system: OptimalitySystem,
    private readonly settings: Settings,
    private readonly plan: FetiPlan,
  ) {}

  async run(onIteration: IterationListener, observer: Observer): Promise<string | undefined> {
    const { system, settings, plan } = this;
    findBalance(system);
    const team = new Team({ ...plan.problem, beta: system.beta }, plan.workers);
    try {
      const dual = await this.factor(team);
      observer.onPhase?.('solving');
      const iteration = new InterfaceIteration(
        system,
        dual,
        settings,
        plan.krylov,
        controlLaw(system),
      );
      const reporter = new InterfaceReporter(plan, dual.nodes, iteration, observer);
      const failure = await iteration.run(plan.gain, async (residual) => {
        await reporter.reportIfDue();
        if (iteration.iterations === 0) return;
        await observer.beforeIteration?.(iteration.update);
        onIteration(residual, () => {});
      });
      await reporter.report();
      return failure;
    } finally {
      team.end();
    }
  }

  private async factor(team: Team): Promise<DualProblem> {
    const { workspace, nodeCount } = this.system;
    const { coarse, problem, bytes } = this.plan;
    this.workerBytes = await team.plan(this.settings.preconditioner?.id === 'dirichlet');
    // One limit for all workers together, so that their number does not decide what can be solved.
    const total = workspace.peakBytes + bytes + this.workerBytes;
    if (total > MAX_WORKSPACE_BYTES)
      throw tooLarge(total, `the limit is ${formatBytes(MAX_WORKSPACE_BYTES)}`);
    const coarseFactor = coarse.factor(workspace, await team.factor());
    return new DualProblem(problem.numbering, team, coarse, coarseFactor, nodeCount);
  }
}

/** Sets the controls from the adjoint: p / beta, at the nodes or as a cell's mean. */
function controlLaw({
  x,
  adjoint,
  beta,
  controls,
  matrices,
  nodeCount,
}: OptimalitySystem): () => void {
  const u = x.subarray(nodeCount, -nodeCount);
  const measures = controls.cells && diagonalFrom(matrices.controlMass, u.length);
  return () => {
    if (measures) matrices.coupling!.multiply(adjoint, u);
    else gather(adjoint, controls.nodes, u);
    for (let k = 0; k < u.length; k++) u[k] /= measures ? beta * measures[k] : beta;
  };
}
