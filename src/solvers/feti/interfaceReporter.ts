// Tells an observer of the state's jumps. Finding them costs as much as an iteration.
import type { Observer } from '../progress.ts';
import type { InterfaceIteration } from './interfaceIteration.ts';
import type { Splitting } from './splitting.ts';

/** Every iteration is reported until this is spent, and then as many as take a share of the time. */
const FREE_MILLISECONDS = 500;
const SHARE_OF_TIME = 0.15;

export class InterfaceReporter {
  private readonly started = performance.now();
  private spent = 0;
  private reported = -1;

  constructor(
    private readonly splitting: Splitting,
    private readonly dualNodes: Int32Array,
    private readonly iteration: InterfaceIteration,
    private readonly observer: Observer,
  ) {}

  async reportIfDue(): Promise<void> {
    const now = performance.now();
    if (this.spent > FREE_MILLISECONDS + SHARE_OF_TIME * (now - this.started)) return;
    await this.report();
    this.spent += performance.now() - now;
  }

  async report(): Promise<void> {
    const { observer, iteration, dualNodes } = this;
    if (!observer.onInterface || this.reported === iteration.iterations) return;
    this.reported = iteration.iterations;
    await iteration.update();
    const { decomposition, problem } = this.splitting;
    const squares = new Float64Array(problem.points.length / 3);
    dualNodes.forEach((node, k) => {
      squares[Math.floor(node / problem.components)] += iteration.jumps[2 * k] ** 2;
    });
    const jumps = new Float64Array(decomposition.interfacePoints).map((point) =>
      Math.sqrt(squares[point]),
    );
    observer.onInterface({ iteration: this.reported, mesh: problem, decomposition, jumps });
  }
}
