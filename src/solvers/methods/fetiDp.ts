// FETI-DP on the optimality system (Herzog and Rheinbach). Its parts are in ../feti.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import { threadSource } from '../../kernels/threads.ts';
import { CoarseProblem } from '../feti/coarseProblem.ts';
import { FetiSolver, launchTeam, type Launch } from '../feti/fetiSolver.ts';
import { InterfaceIteration } from '../feti/interfaceIteration.ts';
import { gmresCycle, qmr, QMR_VECTORS } from '../feti/krylov.ts';
import { split } from '../feti/splitting.ts';
import { workerCount } from '../feti/team.ts';
import { anyTerm } from '../refusals.ts';
import type { Method, Plan, Settings } from './method.ts';

/**
 * Without a tolerance it stops as in the paper. The true residual is measured against loads of order
 * h², and is then larger by about the number of cells along a side.
 */
const PAPERS_GAIN = 1e-10;
const TRUE_TOLERANCE = 1e-7;
const GMRES_BASIS_BYTES = 400e6;
const SHORTEST_CYCLE = 30;
const LONGEST_CYCLE = 1000;

export const fetiDp: Method = {
  id: 'feti-dp',
  label: 'FETI-DP',
  summary: 'Factors subdomains in parallel, and iterates on the jumps between them.',
  norm: '‖M⁻¹r‖₂ on the interface',
  preconditioners: 'interface',
  defaultTolerance: TRUE_TOLERANCE,
  singleThreaded: true,
  leastBytesPerNode: 300,
  refusal,
  // Its subdomains are assembled by the same kernels as the whole mesh.
  knows: anyTerm,
  plan,
};

function refusal(formulation: Formulation): string | undefined {
  if (formulation.domain.kind === 'graph') return 'needs a mesh to divide into subdomains';
  if (formulation.time) return 'solves steady problems only';
  if (formulation.control.kind !== 'distributed') return 'needs distributed control';
  if (formulation.control.bounds) return 'takes no bounds on the control';
  return formulation.stateBounds ? 'takes no bounds on the state' : undefined;
}

function plan(discrete: DiscreteProblem, settings: Settings): Plan {
  const splitting = split(discrete, settings.subdomains);
  const { numbering, points, components } = splitting.problem;
  const coarse = new CoarseProblem(numbering.primal, points, components);

  // Two multipliers for a dual node, which is listed twice.
  const vectorBytes = 8 * numbering.dual.members.length + 64;
  const affordable = Math.floor(GMRES_BASIS_BYTES / vectorBytes);
  const restart = settings.restart ?? Math.min(Math.max(affordable, SHORTEST_CYCLE), LONGEST_CYCLE);
  const [krylov, vectors] =
    settings.krylov === 'qmr' ? [qmr, QMR_VECTORS] : [gmresCycle(restart), restart + 1];
  const bytes = coarse.bytes + vectorBytes * (vectors + InterfaceIteration.VECTORS);

  const workers = workerCount(settings.workers, splitting.decomposition.count, discrete.nodeCount);
  if ((settings.workers ?? 1) > 1 && !threadSource())
    discrete.space.warnings.push(
      'No threads can be started here, so one worker takes all subdomains.',
    );
  const gain = discrete.formulation.problem.solver?.tolerance ?? PAPERS_GAIN;
  const planned = { ...splitting, coarse, krylov, gain, workers };
  let launch: Launch;
  return {
    bytes,
    async launch(reservedBytes) {
      launch = await launchTeam(
        planned,
        settings,
        discrete.formulation.problem.beta,
        reservedBytes,
      );
      return () => launch.team.end();
    },
    start: (system) => new FetiSolver(system, settings, planned, launch),
  };
}
