import type { JSX } from 'react';
import { TOOLS } from '../panels/GraphToolbar.tsx';
import { PICTURE_KEYS } from '../views/graph/keys.ts';

const PAGE_KEYS = [
  { shown: 'Ctrl Z', does: 'Undo; with Shift, redo' },
  { shown: 'Ctrl Enter', does: 'Solve' },
];

export function KeysAndTools(): JSX.Element {
  return (
    <div className="columns">
      <section>
        <h3>Tools on a graph</h3>
        <dl className="help">
          {Object.values(TOOLS).map(({ label, hint }) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{hint}</dd>
            </div>
          ))}
          <div>
            <dt>Always</dt>
            <dd>
              Drag a vertex to move it, drag the paper to pan or turn, scroll or pinch to zoom.
              Shift-drag selects a box.
            </dd>
          </div>
        </dl>
        <h3>On a mesh</h3>
        <p className="help">
          Draw figures; one inside another is a hole. With the Boundary tool, click a side to set
          its condition, or drag a corner or a circle’s centre.
        </p>
        <h3>In time</h3>
        <p className="help">
          On the time slider, the arrows take one step, and Space plays or pauses.
        </p>
        <h3>Formulas</h3>
        <p>
          Use <code>x</code>, <code>y</code>, <code>z</code>, <code>t</code>, and <code>s</code>{' '}
          from 0 to 1 along an edge, with <code>+ - * / ^</code>, <code>pi</code>, <code>sin</code>,{' '}
          <code>exp</code> and the like, and <code>if(x &lt; 0, a, b)</code>.
        </p>
      </section>
      <section>
        <h3>Keys on a graph</h3>
        <dl className="help">
          {[...PICTURE_KEYS, ...PAGE_KEYS].map(({ shown, does }) => (
            <div key={shown}>
              <dt>{shown}</dt>
              <dd>{does}</dd>
            </div>
          ))}
        </dl>
      </section>
    </div>
  );
}
