import { useState, type JSX } from 'react';
import type { Bounds, Control } from '../../../problem/problem.ts';
import { mapIds, withListedRoles, without } from '../../edits/roles.ts';
import { edit, useProblem } from '../../state/document.ts';
import { currentScene } from '../../state/scene.ts';
import { useView } from '../../state/view.ts';
import { roundStep } from '../../views/geometry.ts';
import { choicesOf, DatumField, NumberField, SelectField } from '../../widgets/fields.tsx';
import { Slider } from '../../widgets/Slider.tsx';
import { changePart } from './change.ts';

export const BOUND_LABELS = { lower: 'Lower bound', upper: 'Upper bound' };
const RULES = {
  list: 'Picked by hand',
  leaves: 'The leaves',
  hubs: 'The largest hubs',
  random: 'At random',
};

/** Bounds of single controls go with the controls that they were set for. */
function setRule(on: Control['on']): void {
  changePart('control', { on, bounds: undefined });
}

function chooseRule(rule: keyof typeof RULES, on: Control['on']): void {
  const graph = currentScene()?.graph;
  if (!graph) return;
  const count =
    ('count' in on ? on.count : Array.isArray(on) && on.length) ||
    Math.min(12, Math.ceil(graph.ids.length / 3)) ||
    1;
  if (rule !== 'list') return setRule(rule === 'leaves' ? { rule } : { rule, count });
  edit((problem) => withListedRoles(problem, graph));
  useView.setState({ tool: 'control' });
}

function BoundField({ side }: { side: keyof Bounds }): JSX.Element {
  const value = useProblem().control[side];
  const [reach, setReach] = useState(2);
  // The range only ever grows, so it holds still under the hand.
  if (typeof value === 'number' && Math.abs(value) > reach)
    setReach(2 * roundStep(2 * Math.abs(value)));
  return (
    <DatumField
      label={BOUND_LABELS[side]}
      path={`control.${side}`}
      placeholder="none"
      value={value}
      onChange={(bound) => changePart('control', { [side]: bound })}
    >
      {typeof value === 'number' && (
        <Slider
          label={`${BOUND_LABELS[side]} slider`}
          value={value}
          text={String(value)}
          min={-reach}
          max={reach}
          step={reach / 200}
          onChange={(bound) => changePart('control', { [side]: bound }, side)}
        />
      )}
    </DatumField>
  );
}

export function ControlSection(): JSX.Element {
  const { on } = useProblem().control;
  return (
    <section>
      <h2>
        Controls
        {Array.isArray(on) && on.length > 0 && (
          <small>
            {on.length} picked{' '}
            <button
              className="link"
              onClick={() => edit((problem) => mapIds(problem, without(on)))}
            >
              Clear
            </button>
          </small>
        )}
      </h2>
      <SelectField
        label="Vertices"
        path="control.on"
        value={Array.isArray(on) ? 'list' : on.rule}
        choices={choicesOf(RULES)}
        onChange={(rule) => chooseRule(rule, on)}
      />
      <div className="side-by-side">
        {' '}
        {'count' in on && (
          <NumberField
            label="How many"
            value={on.count}
            onChange={(count = on.count) => setRule({ ...on, count })}
          />
        )}
        {'rule' in on && on.rule === 'random' && (
          <NumberField
            label="Seed of the draw"
            value={on.seed ?? 1}
            onChange={(seed) => setRule({ ...on, seed })}
          />
        )}
      </div>{' '}
      <BoundField side="lower" />
      <BoundField side="upper" />
    </section>
  );
}
