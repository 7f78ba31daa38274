import { Pause, Play } from 'lucide-react';
import { useEffect, type JSX } from 'react';
import { formatNumber } from '../../formats/table.ts';
import type { Film, Frame } from '../../results/frames.ts';
import { useSolver } from '../state/solver.ts';
import { frameAt, goToFrame, playingSeconds, useTime } from '../state/time.ts';
import { IconButton } from '../widgets/IconButton.tsx';
import { TimeExports } from './TimeExports.tsx';

/** Goes round and round by the clock, and skips the frames that a slow view has no time for. */
function play(film: Film): () => void {
  const { frames } = film;
  const first = frames.indexOf(frameAt(frames[0], useTime.getState().share)) + 1;
  const perMillisecond = frames.length / (1000 * playingSeconds(film));
  const started = performance.now();
  let request = requestAnimationFrame(function advance() {
    const passed = Math.floor((performance.now() - started) * perMillisecond);
    goToFrame(frames[(first + passed) % frames.length]);
    request = requestAnimationFrame(advance);
  });
  return () => cancelAnimationFrame(request);
}

function Player({ frame, film }: { frame: Frame; film: Film }): JSX.Element {
  const playing = useTime((time) => time.playing);
  const solving = useSolver(({ phase }) => phase !== undefined);
  const { frames, steps, end } = film;
  useEffect(() => (playing && film.frames.length > 1 ? play(film) : undefined), [playing, film]);
  const toggle = (): void => useTime.setState({ playing: !playing });
  const step = Math.round((steps * frame.time) / end);
  const clock = `t = ${formatNumber(frame.time)}`;
  // Where steps are left out, a move of the slider goes on to the next one that is kept.
  const move = (to: number): void => {
    const nearest = frameAt(frame, to / steps);
    const next = frames[frames.indexOf(frame) + Math.sign(to - step)];
    useTime.setState({ playing: false });
    goToFrame(nearest === frame && Math.abs(to - step) === 1 ? (next ?? frame) : nearest);
  };
  return (
    <div className="time-bar" role="group" aria-label="Time player">
      <IconButton
        icon={playing ? Pause : Play}
        label={playing ? 'Pause' : 'Play'}
        onClick={toggle}
      />
      <input
        type="range"
        aria-label="Time step"
        aria-valuetext={`${clock}, step ${step} of ${steps}`}
        min={1}
        max={steps}
        value={step}
        onChange={({ target }) => move(target.valueAsNumber)}
        onKeyDown={({ key }) => key === ' ' && toggle()}
      />
      <span className="clock">{clock}</span>
      <small>
        step {step} of {steps}
        {frames.length < steps && !solving && `; ${frames.length} are kept for viewing`}
      </small>
      <TimeExports film={film} />
    </div>
  );
}

export function TimeBar({ frame }: { frame?: Frame }): JSX.Element | null {
  return frame?.film ? <Player frame={frame} film={frame.film} /> : null;
}
