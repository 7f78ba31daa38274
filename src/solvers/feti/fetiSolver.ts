import { MAX_WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import { diagonalFrom, gather } from '../../linalg/operator.ts';
import { findBalance } from '../balance.ts';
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
}

/** A team that has set about its subdomains. */
export interface Launch {
  team: Team;
  workerBytes: number;
  /** The subdomains' parts of the coarse matrix, once they are factored. */
  blocks(): Promise<Float64Array[]>;
}

/** `reservedBytes` are those of the caller's thread. */
export async function launchTeam(
  { problem, workers }: FetiPlan,
  { preconditioner }: Settings,
  beta: number,
  reservedBytes: number,
): Promise<Launch> {
  const team = new Team({ ...problem, beta }, workers);
  try {
    const workerBytes = await team.plan(preconditioner?.id === 'dirichlet');
    // One limit for all workers together, so that their number does not decide what can be solved.
    const total = reservedBytes + workerBytes;
    if (total > MAX_WORKSPACE_BYTES)
      throw tooLarge(total, `the limit is ${formatBytes(MAX_WORKSPACE_BYTES)}`);
    const begun = workers > 1 ? team.factor() : undefined;
    // A failure is heard when the blocks are asked for.
    begun?.catch(() => {});
    return { team, workerBytes, blocks: () => begun ?? team.factor() };
  } catch (error) {
    team.end();
    throw error;
  }
}

export class FetiSolver implements RemoteSolver {
  constructor(
    private readonly system: OptimalitySystem,
    private readonly settings: Settings,
    private readonly plan: FetiPlan,
    private readonly launch: Launch,
  ) {}

  get workerBytes(): number {
    return this.launch.workerBytes;
  }

  async run(onIteration: IterationListener, observer: Observer): Promise<string | undefined> {
    const { system, settings, plan } = this;
    const { team, blocks } = this.launch;
    try {
      findBalance(system);
      const dual = new DualProblem(plan.problem.numbering, team, plan.coarse, system.nodeCount);
      const iteration = new InterfaceIteration(
        system,
        dual,
        settings,
        plan.krylov,
        controlLaw(system),
      );
      await plan.coarse.factor(system.workspace, blocks);
      observer.onPhase?.('solving');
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
