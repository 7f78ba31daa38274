import { useState, type JSX } from 'react';
import type { VertexRule } from '../../../domain/vertexRules.ts';
import {
  isMeshDomain,
  type Bounds,
  type ControlKind,
  type Problem,
} from '../../../problem/problem.ts';
import { setPieceRole } from '../../edits/boundaries.ts';
import { withoutControls } from '../../edits/conditions.ts';
import { withListedRoles } from '../../edits/roles.ts';
import { edit, useProblem } from '../../state/document.ts';
import { currentScene } from '../../state/scene.ts';
import { useView } from '../../state/view.ts';
import { roundStep } from '../../geometry/roundStep.ts';
import { choicesOf, NumberField, SelectField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';
import { Slider } from '../../widgets/Slider.tsx';
import { changeKind, changePart } from './change.ts';
import { useBoundaries } from './MeshFields.tsx';

export const BOUND_LABELS = { lower: 'Lower bound', upper: 'Upper bound' };
const RULES = {
  list: 'Picked by hand',
  leaves: 'The leaves',
  hubs: 'The largest hubs',
  random: 'At random',
};

/** Bounds of single controls go with the controls that they were set for. */
function setRule(on: VertexRule): void {
  changePart('control', { on, bounds: undefined });
}

function chooseRule(rule: keyof typeof RULES, on: string[] | VertexRule): void {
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
  const { control, equation } = useProblem();
  const value = control[side];
  const [reach, setReach] = useState(2);
  // The range only ever grows, so it holds still under the hand.
  if (typeof value === 'number' && Math.abs(value) > reach)
    setReach(2 * roundStep(2 * Math.abs(value)));
  return (
    <DataField
      vector={equation?.kind === 'elasticity'}
      optional
      label={BOUND_LABELS[side]}
      path={`control.${side}`}
      place={{ atVertices: control.kind !== 'distributed' }}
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
    </DataField>
  );
}

const KINDS: Record<ControlKind, string> = {
  dirichlet: 'Dirichlet: a value',
  neumann: 'Neumann: a flux',
  distributed: 'Distributed: a source',
};

const ELASTIC_KINDS: Record<ControlKind, string> = {
  dirichlet: 'A displacement',
  neumann: 'A boundary force',
  distributed: 'A volume force',
};

/** A control that had no place gets one: some vertices, or the last boundary. */
function withKind(problem: Problem, kind: ControlKind, boundaries: string[]): Problem {
  const { on, lower, upper, bounds } = problem.control;
  // The other kind's preconditioner would not apply.
  const base = {
    ...problem,
    solver: problem.solver && { ...problem.solver, preconditioner: undefined },
  };
  if (kind === 'distributed') return { ...base, control: { kind, lower, upper } };
  if (problem.control.kind !== 'distributed')
    return { ...base, control: { kind, on, lower, upper, bounds } };
  if (!isMeshDomain(problem.domain))
    return { ...base, control: { kind, on: { rule: 'hubs', count: 1 }, lower, upper } };
  const last = boundaries.at(-1);
  return last
    ? setPieceRole(base, boundaries, last, `${kind} control`)
    : { ...base, control: { kind, on: [], lower, upper } };
}

function VertexFields({ on }: { on: string[] | VertexRule }): JSX.Element {
  return (
    <>
      <SelectField
        label="Vertices"
        path="control.on"
        value={Array.isArray(on) ? 'list' : on.rule}
        choices={choicesOf(RULES)}
        onChange={(rule) => chooseRule(rule, on)}
      />
      <div className="side-by-side">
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
      </div>
    </>
  );
}

export function ControlSection(): JSX.Element {
  const {
    domain,
    equation,
    control: { kind, on = [], space = 'nodal', region },
  } = useProblem();
  const boundaries = useBoundaries().map(({ name }) => name);
  const onMesh = isMeshDomain(domain);
  return (
    <section>
      <h2>
        Controls
        {!onMesh && Array.isArray(on) && on.length > 0 && (
          <small>
            {on.length} picked{' '}
            <button
              className="link"
              onClick={() => edit((problem) => withoutControls(problem, on))}
            >
              Clear
            </button>
          </small>
        )}
      </h2>
      <SelectField
        label="Kind"
        value={kind}
        choices={choicesOf(equation?.kind === 'elasticity' ? ELASTIC_KINDS : KINDS)}
        onChange={(chosen) => changeKind((problem) => withKind(problem, chosen, boundaries))}
      />
      {kind === 'distributed' ? (
        <>
          <SelectField
            label="Values"
            value={space}
            choices={choicesOf({ nodal: 'At the nodes', cellwise: 'One for each cell' })}
            onChange={(chosen) => changePart('control', { space: chosen })}
          />
          <DatumField
            label="Acts where"
            symbol="χ"
            path="control.region"
            place={{ timeless: true }}
            placeholder="everywhere; or x < 0.5"
            value={region}
            onChange={(value) => changePart('control', { region: value })}
          />
        </>
      ) : onMesh || on === 'all' ? (
        <p className="note">
          On {(Array.isArray(on) ? on.join(', ') : 'the whole boundary') || 'no boundary yet'}.
          Click a boundary to add or free it.
        </p>
      ) : (
        <VertexFields on={on} />
      )}
      <BoundField side="lower" />
      <BoundField side="upper" />
    </section>
  );
}
