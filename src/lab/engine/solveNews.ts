import type { Moment, Observer, Phase } from '../../control/progress.ts';
import type { AnyModel } from '../../fem/buildModel.ts';
import { stateFrame, type Frame } from '../../study/frames.ts';

export const NEWS_MILLISECONDS = 80;
/** Sampling the state may take about a tenth of the time. */
const FRAME_PAUSE_FACTOR = 10;
const MOST_STEP_FRAMES = 25;

export interface ResidualPoint {
  step: number;
  iteration: number;
  residual: number;
}

export interface StepRecord {
  step: number;
  violation: number;
  safeguarded: boolean;
  atLower: number;
  atUpper: number;
  frame?: Frame;
}

/** What has happened since the last news. */
export interface SolveNews {
  phase: Phase;
  points: ResidualPoint[];
  steps: StepRecord[];
  frame?: Frame;
}

/** Gathers a solve's events into a few messages a second. */
export class NewsDesk {
  private news: SolveNews = { phase: 'ordering', points: [], steps: [] };
  private nextNews = performance.now() + NEWS_MILLISECONDS;
  private nextFrame = this.nextNews;

  constructor(private readonly send: (news: SolveNews) => void) {}

  observer(model: AnyModel): Observer {
    const { lower, upper } = model.controls;
    const bounded = lower.some(Number.isFinite) || upper.some(Number.isFinite);
    const frameOf = ({ system, active }: Moment): Frame => stateFrame(model, system(), active);
    // A solve that keeps its set-up skips these phases. It must be quick, and sends no step's picture.
    let fresh = false;
    return {
      onPhase: (phase) => {
        fresh ||= phase === 'ordering';
        this.news.phase = phase;
        if (fresh) this.flush();
      },
      onIteration: (event) => {
        const now = performance.now();
        this.news.points.push({
          step: event.step,
          iteration: event.iteration,
          residual: event.residual,
        });
        if (now >= this.nextFrame) {
          this.news.frame = frameOf(event);
          this.nextFrame =
            now + Math.max(2 * NEWS_MILLISECONDS, FRAME_PAUSE_FACTOR * (performance.now() - now));
        }
        if (now >= this.nextNews) this.flush();
      },
      onStep: (event) => {
        const { step, violation, safeguarded, active } = event;
        const [atLower, atUpper] = [-1, 1].map(
          (side) => active.filter((held) => held === side).length,
        );
        const frame = fresh && bounded && step <= MOST_STEP_FRAMES ? frameOf(event) : undefined;
        this.news.steps.push({ step, violation, safeguarded, atLower, atUpper, frame });
        if (performance.now() < this.nextNews) return;
        this.news.frame = frame ?? this.news.frame;
        this.flush();
      },
    };
  }

  flush(): void {
    this.send(this.news);
    this.news = { phase: this.news.phase, points: [], steps: [] };
    this.nextNews = performance.now() + NEWS_MILLISECONDS;
  }
}
