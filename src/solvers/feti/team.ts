// The workers of one solve. Whatever joins two subdomains is summed by the caller, in the subdomains'
// order, so the number of workers does not change a bit of the answer.
import type { SplitProblem } from './localAssembly.ts';
import { offsetOf, type Numbering } from './numbering.ts';
import { SWEEPS, type Sweep } from './share.ts';
import { threadSource } from '../../kernels/threads.ts';
import { workerInThread, workerOnThread, type ShareWorker } from './worker.ts';

/** A worker pays for its start from about this many nodes on. */
const NODES_PER_WORKER = 8000;
const MOST_BY_DEFAULT = 8;

/** How many workers there will be. One works in the caller's thread. */
export function workerCount(asked: number | undefined, subdomains: number, nodes: number): number {
  const source = threadSource();
  if (!source) return 1;
  const worthwhile = Math.min(source.cores, MOST_BY_DEFAULT, Math.floor(nodes / NODES_PER_WORKER));
  return Math.max(1, Math.min(asked ?? worthwhile, subdomains));
}

export class Team {
  private readonly workers: ShareWorker[];
  /** Worker w has the subdomains from first[w] up to first[w + 1]. */
  private readonly first: number[];

  constructor(
    private readonly problem: SplitProblem,
    count: number,
  ) {
    this.first = evenRuns(problem.numbering, count);
    this.workers = Array.from({ length: count }, (_, w) =>
      count === 1
        ? workerInThread()
        : workerOnThread(threadSource()!, `worker ${w + 1} of ${count}`),
    );
  }

  /** Returns the bytes that the factors will take in all. */
  async plan(withDirichlet: boolean): Promise<number> {
    const { problem, first } = this;
    const bytes = await Promise.all(
      this.workers.map((worker, w) =>
        worker.call('plan', { problem, withDirichlet, first: first[w], end: first[w + 1] }),
      ),
    );
    return bytes.reduce((sum, own) => sum + own);
  }

  /** Returns every subdomain's part of the coarse matrix. */
  async factor(): Promise<Float64Array[]> {
    const joined = await Promise.all(this.workers.map((worker) => worker.call('factor')));
    const { primal } = this.problem.numbering;
    return joined.flatMap((values, w) => {
      const blocks: Float64Array[] = [];
      for (let s = this.first[w], at = 0; s < this.first[w + 1]; s++) {
        const size = offsetOf(primal, s + 1) - offsetOf(primal, s);
        blocks.push(values.subarray(at, (at += size * size)));
      }
      return blocks;
    });
  }

  /** Runs a method of `Subdomain` on all of them. `out` may be one of the inputs. */
  async sweep(name: Sweep, out: Float64Array, ...inputs: Float64Array[]): Promise<void> {
    const [resultNodes, ...inputNodes] = SWEEPS[name].map((kind) => this.problem.numbering[kind]);
    await Promise.all(
      this.workers.map(async (worker, w) => {
        const first = this.first[w];
        const end = this.first[w + 1];
        const own = inputs.map((x, v) =>
          x.slice(offsetOf(inputNodes[v], first), offsetOf(inputNodes[v], end)),
        );
        out.set(await worker.call('sweep', name, own), offsetOf(resultNodes, first));
      }),
    );
  }

  end(): void {
    for (const worker of this.workers) worker.end();
  }
}

/** Runs of subdomains with about equally many nodes. */
function evenRuns({ interior, dual, primal }: Numbering, count: number): number[] {
  const nodesBefore = interior.start.map((nodes, s) => nodes + dual.start[s] + primal.start[s] + s);
  const total = nodesBefore.at(-1)!;
  return Array.from({ length: count + 1 }, (_, w) =>
    nodesBefore.findIndex((nodes) => nodes * count >= total * w),
  );
}
