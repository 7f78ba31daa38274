import { hasActiveSets, type Formulation } from '../../formulation/formulation.ts';
import type { MeshRecord } from '../../optimise/report.ts';
import { frameBytes, frameOf, type Frame } from '../../results/frames.ts';
import { interfacesOf, type Interfaces } from '../../results/interfaces.ts';
import { AT_ZERO } from '../../solvers/activeSet.ts';
import type {
  InterfaceEvent,
  IterationEvent,
  Moment,
  NewtonEvent,
  Observer,
  Phase,
  StepEvent,
} from '../../solvers/progress.ts';

export const NEWS_MILLISECONDS = 80;
/** Sampling the state may take about a tenth of the time. */
const FRAME_PAUSE_FACTOR = 10;
/** So may drawing it, at about the pace of a machine without a graphics card. */
const DRAWING_MILLISECONDS_A_VALUE = 0.01;
/** After a small change the last answer's chart and picture stay so long, since drawing would hold the new answer back. */
const KEPT_CHART_MILLISECONDS = 700;
const KEPT_PICTURE_MILLISECONDS = 2000;
/** What the pictures of all active-set steps may take. */
const [STEP_FRAME_BYTES, MOST_STEP_FRAMES] = [120e6, 200];
/** Each time that the kept jumps have taken this much more, half as many iterations are kept. */
const JUMP_BYTES = 12e6;

export interface ResidualPoint {
  step: number;
  iteration: number;
  residual: number;
}

export interface StepRecord extends Pick<
  StepEvent,
  'step' | 'violation' | 'safeguarded' | 'epsilon' | 'stateViolation'
> {
  /** Controls, and with state bounds the nodes that are penalised. */
  atLower: number;
  atUpper: number;
  atZero: number;
  penalised?: number;
  frame?: Frame;
}

export type NewtonRecord = Pick<
  NewtonEvent,
  'newtonStep' | 'objective' | 'residual' | 'share' | 'gaussNewton'
>;

export interface JumpRecord {
  iteration: number;
  sizes: Float32Array;
  largest: number;
}

/** A mesh on the way to an accuracy. */
export interface MeshNews {
  record: MeshRecord;
  frame: Frame;
}

/** What has happened since the last news. */
export interface SolveNews {
  phase: Phase;
  points: ResidualPoint[];
  steps: StepRecord[];
  newton: NewtonRecord[];
  jumps: JumpRecord[];
  interfaces?: Interfaces;
  frame?: Frame;
}

const noNews = (phase: Phase): SolveNews => ({
  phase,
  points: [],
  steps: [],
  newton: [],
  jumps: [],
});

/** Gathers a solve's events into a few messages a second. */
export class NewsDesk {
  private news = noNews('ordering');
  private readonly started = performance.now();
  private nextNews = this.started + NEWS_MILLISECONDS;
  private nextFrame = this.nextNews;
  /** A solve that keeps its set-up skips the first phases. It must be quick, and sends no step's picture. */
  private fresh = false;
  /** A method on other threads has a state to show only if it was asked for one, at this time. */
  private remote?: { askedAt?: number };
  private stepBytes = 0;
  private jumpBytes = 0;
  private skippedJumps?: JumpRecord;

  /** Frames are taken at `share` of the time horizon. */
  constructor(
    private readonly send: (news: SolveNews) => void,
    private readonly share: number,
    private readonly formulation: Formulation,
  ) {}

  observer(): Observer {
    return {
      onPhase: (phase) => {
        this.fresh ||= phase === 'ordering';
        this.news.phase = phase;
        if (this.fresh) this.flush();
      },
      beforeIteration: async (update) => {
        const now = performance.now();
        this.remote = { askedAt: now >= this.nextFrame ? now : undefined };
        if (this.remote.askedAt) await update();
      },
      onIteration: (event) => this.noteIteration(event),
      onStep: (event) => this.noteStep(event),
      onNewtonStep: (event) => this.noteNewtonStep(event),
      onInterface: (event) => this.noteJumps(event),
    };
  }

  close(): void {
    if (this.skippedJumps) this.news.jumps.push(this.skippedJumps);
    this.flush();
  }

  private hasNewsDue(): boolean {
    return this.isDue(this.nextNews, KEPT_CHART_MILLISECONDS);
  }

  private isDue(next: number, afterSmallChange: number): boolean {
    return performance.now() >= Math.max(next, this.fresh ? 0 : this.started + afterSmallChange);
  }

  private flush(): void {
    this.send(this.news);
    this.news = noNews(this.news.phase);
    this.nextNews = performance.now() + NEWS_MILLISECONDS;
  }

  private frameAt({ system, active }: Moment, bytes?: number): Frame {
    const current = system();
    return frameOf({ space: current.discrete.space, system: current, active }, this.share, bytes);
  }

  private noteIteration(event: IterationEvent): void {
    const { step, iteration, residual } = event;
    const now = performance.now();
    this.news.points.push({ step, iteration, residual });
    if (this.remote ? this.remote.askedAt : this.isDue(this.nextFrame, KEPT_PICTURE_MILLISECONDS)) {
      this.news.frame = this.frameAt(event, 0);
      const spent = performance.now() - (this.remote?.askedAt ?? now);
      const drawing = DRAWING_MILLISECONDS_A_VALUE * this.news.frame.state.length;
      this.nextFrame =
        now + Math.max(2 * NEWS_MILLISECONDS, FRAME_PAUSE_FACTOR * (spent + drawing));
    }
    if (this.hasNewsDue()) this.flush();
  }
  private noteStep(event: StepEvent): void {
    const { step, violation, safeguarded, active, epsilon, stateViolation } = event;
    const { nonlinear, stateBounds } = this.formulation;
    const hasRoom = step <= MOST_STEP_FRAMES && this.stepBytes < STEP_FRAME_BYTES;
    const drawn =
      this.fresh &&
      (hasActiveSets(this.formulation) || stateBounds || nonlinear.length > 0) &&
      hasRoom;
    const frame = drawn ? this.frameAt(event) : undefined;
    if (frame) this.stepBytes += frameBytes(frame) * (frame.film?.frames.length ?? 1);
    const [atLower, atUpper, atZero] = [-1, 1, AT_ZERO].map(
      (side) => active.filter((held) => held === side).length,
    );
    const penalised = stateBounds
      ? event.system().penalty!.sides.filter(Boolean).length
      : undefined;
    this.news.steps.push({
      ...{ step, violation, safeguarded, epsilon, stateViolation },
      ...{ atLower, atUpper, atZero, penalised, frame },
    });
    if (!this.hasNewsDue()) return;
    this.news.frame = frame ?? this.news.frame;
    this.flush();
  }

  private noteNewtonStep({
    newtonStep,
    objective,
    residual,
    share,
    gaussNewton,
  }: NewtonEvent): void {
    this.news.newton.push({ newtonStep, objective, residual, share, gaussNewton });
    if (this.hasNewsDue()) this.flush();
  }

  private noteJumps({ iteration, decomposition, jumps, mesh }: InterfaceEvent): void {
    if (iteration === 0) this.news.interfaces = interfacesOf(mesh, decomposition);
    const largest = jumps.reduce((a, b) => Math.max(a, b), 0);
    const record = { iteration, sizes: Float32Array.from(jumps), largest };
    const isKept = iteration % 2 ** Math.floor(this.jumpBytes / JUMP_BYTES) === 0;
    this.skippedJumps = isKept ? undefined : record;
    if (!isKept) return;
    this.jumpBytes += record.sizes.byteLength;
    this.news.jumps.push(record);
  }
}
