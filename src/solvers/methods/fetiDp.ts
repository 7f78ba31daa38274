// FETI-DP on the optimality system (Herzog and Rheinbach). Its parts are in ../feti.
import type { MeshModel } from '../../discretise/mesh/meshDiscretiser.ts';
import type { Traits } from '../../problem/traits.ts';
import { CoarseProblem } from '../feti/coarseProblem.ts';
import { FetiSolver, launchTeam, type Launch } from '../feti/fetiSolver.ts';
import { InterfaceIteration } from '../feti/interfaceIteration.ts';
import { gmresCycle, qmr, QMR_VECTORS } from '../feti/krylov.ts';
import { split } from '../feti/splitting.ts';
import { workerCount } from '../feti/team.ts';
import { threadSource } from '../../kernels/threads.ts';
import type { Method, Plan, Settings } from './method.ts';

/**
 * Without a tolerance it stops as in the paper. The true residual is measured against loads of order
 * h², and is then larger by about the number of cells along a side.
 */
const [PAPERS_GAIN, TRUE_TOLERANCE] = [1e-10, 1e-7];
const GMRES_BASIS_BYTES = 400e6;
const [SHORTEST_CYCLE, LONGEST_CYCLE] = [30, 1000];

export const fetiDp: Method = {
  id: 'feti-dp',
  label: 'FETI-DP',
  summary: 'Factors subdomains in parallel, and iterates on the jumps between them.',
  norm: '‖M⁻¹r‖₂ on the interface',
  preconditioners: 'interface',
  defaultTolerance: TRUE_TOLERANCE,
  singleThreaded: true,
  leastBytesPerNode: 300,
  obstacle,
  plan: (model, settings) => plan(model.space as MeshModel, settings),
};

function obstacle(traits: Traits): string | undefined {
  if (traits.onGraph) return 'needs a mesh to divide into subdomains';
  if (traits.unsteady) return 'solves steady problems only';
  if (traits.control !== 'distributed') return 'needs distributed control';
  if (traits.bounded) return 'takes no bounds on the control';
  return traits.stateBounded ? 'takes no bounds on the state' : undefined;
}

function plan(model: MeshModel, settings: Settings): Plan {
  const splitting = split(model, settings.subdomains);
  const { numbering, points, components } = splitting.problem;
  const coarse = new CoarseProblem(numbering.primal, points, components);

  // Two multipliers for a dual node, which is listed twice.
  const vectorBytes = 8 * numbering.dual.members.length + 64;
  const affordable = Math.floor(GMRES_BASIS_BYTES / vectorBytes);
  const restart = settings.restart ?? Math.min(Math.max(affordable, SHORTEST_CYCLE), LONGEST_CYCLE);
  const [krylov, vectors] =
    settings.krylov === 'qmr' ? [qmr, QMR_VECTORS] : [gmresCycle(restart), restart + 1];
  const bytes = coarse.bytes + vectorBytes * (vectors + InterfaceIteration.VECTORS);

  const workers = workerCount(settings.workers, splitting.decomposition.count, model.nodeCount);
  if ((settings.workers ?? 1) > 1 && !threadSource())
    model.warnings.push('No threads can be started here, so one worker takes all subdomains.');
  const gain = model.problem.solver?.tolerance ?? PAPERS_GAIN;
  const planned = { ...splitting, coarse, krylov, gain, workers };
  let launch: Launch;
  return {
    bytes,
    async launch(beta, reservedBytes) {
      launch = await launchTeam(planned, settings, beta, reservedBytes);
      return () => launch.team.end();
    },
    start: (system) => new FetiSolver(system, settings, planned, launch),
  };
}
