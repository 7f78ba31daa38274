import { useEffect, useState, type JSX } from 'react';
import { showTour } from '../state/tour.ts';

const STOPS = [
  {
    around: '.stage',
    title: 'Welcome to Saddle Lab',
    text: 'This problem is already solved: a few controls pull the state towards a target. Click in the picture to change where they act.',
  },
  {
    around: '.problem-panel',
    title: 'The problem',
    text: 'Each section opens with a click, and every change is solved at once. Drag β, the price of the control, and watch the picture.',
  },
  {
    around: '.dock',
    title: 'The answer, and studies',
    text: 'Here is the cost with its estimated error. The other tabs race solvers, sweep parameters, and take a preconditioner of your own.',
  },
  {
    around: '.header > nav',
    title: 'Your own problem',
    text: 'Drop a graph or mesh file on the page. The Gallery has examples and tutorials, and Help has the manual.',
  },
];

/** It leaves the page free to be used. */
export default function Tour(): JSX.Element {
  const [stop, setStop] = useState(0);
  const { around, title, text } = STOPS[stop];
  const isLast = stop === STOPS.length - 1;
  useEffect(() => {
    const element = document.querySelector(around);
    element?.toggleAttribute('data-toured', true);
    return () => element?.removeAttribute('data-toured');
  }, [around]);
  return (
    <section className="tour" aria-label="Tour" aria-live="polite">
      <h2>{title}</h2>
      <p>{text}</p>
      <div className="dialog-actions">
        <span>
          {stop + 1} of {STOPS.length}
        </span>
        {!isLast && <button onClick={() => showTour(false)}>Skip the tour</button>}
        <button className="primary" onClick={() => (isLast ? showTour(false) : setStop(stop + 1))}>
          {isLast ? 'Finish' : 'Next'}
        </button>
      </div>
    </section>
  );
}
