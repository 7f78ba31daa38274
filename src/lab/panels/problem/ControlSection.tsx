import { lazy, Suspense, useState, type JSX } from 'react';
import type { VertexRule } from '../../../domain/vertexRules.ts';
import { carriedOver } from '../../../problem/controlTerms.ts';
import {
  actsOnBoundary,
  isMeshDomain,
  type Bounds,
  type ControlKind,
  type Problem,
} from '../../../problem/problem.ts';
import { setPieceRole } from '../../edits/boundaries.ts';
import { withoutControls } from '../../edits/conditions.ts';
import { withListedRoles } from '../../edits/roles.ts';
import { roundStep } from '../../geometry/roundStep.ts';
import { edit, useProblem } from '../../state/document.ts';
import { startPlacing } from '../../state/placing.ts';
import { currentScene } from '../../state/scene.ts';
import { useView } from '../../state/view.ts';
import { Boundary } from '../../widgets/Boundary.tsx';
import { choicesOf, NumberField, SelectField } from '../../widgets/fields.tsx';
import { DatumField } from '../../widgets/formulaFields.tsx';
import { Slider } from '../../widgets/Slider.tsx';
import { changeKind, changePart } from './change.ts';
import { ControlDataField } from './ControlDataField.tsx';
import { useBoundaries } from './MeshFields.tsx';
import { Section } from './Section.tsx';
import { controlSummary } from './summaries.ts';

const ActuatorFields = lazy(() => import('./ActuatorFields.tsx'));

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
  const { control } = useProblem();
  const value = control[side];
  const [reach, setReach] = useState(2);
  // The range only ever grows, so it holds still under the hand.
  if (typeof value === 'number' && Math.abs(value) > reach)
    setReach(2 * roundStep(2 * Math.abs(value)));
  return (
    <ControlDataField name={side} label={BOUND_LABELS[side]}>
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
    </ControlDataField>
  );
}

const KINDS: Record<ControlKind, string> = {
  dirichlet: 'Dirichlet: a value',
  neumann: 'Neumann: a flux',
  distributed: 'Distributed: a source',
  actuators: 'A few actuators',
  none: 'No control',
};

const ELASTIC_KINDS: Record<ControlKind, string> = {
  dirichlet: 'A displacement',
  neumann: 'A boundary force',
  distributed: 'A volume force',
  actuators: 'A few actuators',
  none: 'No control',
};

const KINDS_BY_PHYSICS = {
  scalar: KINDS,
  elasticity: ELASTIC_KINDS,
  stokes: { ...ELASTIC_KINDS, dirichlet: 'A boundary velocity' },
};

/** A control that had no place gets one: some vertices, or the last boundary. Without a control its keys are kept, to come back. */
function withKind(problem: Problem, kind: ControlKind, boundaries: string[]): Problem {
  const { control } = problem;
  const { on, bounds, shapes, space, region, smoothness } = control;
  // The other kind's preconditioner would not apply.
  const base = {
    ...problem,
    solver: problem.solver && { ...problem.solver, preconditioner: undefined },
  };
  if (kind === 'none') return { ...base, control: { ...control, kind } };
  const kept = { kind, ...carriedOver(control, kind === 'actuators') };
  const needsTarget = problem.target === undefined && !problem.observations;
  const steered = { ...base, ...(needsTarget && { target: 0 }) };
  if (kind === 'actuators') return { ...steered, control: { ...kept, shapes: shapes ?? [] } };
  if (kind === 'distributed')
    return { ...steered, control: { ...kept, space, region, smoothness } };
  if (on !== undefined && control.kind !== 'distributed')
    return { ...steered, control: { ...kept, on, bounds } };
  if (!isMeshDomain(problem.domain))
    return { ...steered, control: { ...kept, on: { rule: 'hubs', count: 1 } } };
  const last = boundaries.at(-1);
  return last
    ? setPieceRole(steered, boundaries, last, `${kind} control`)
    : { ...steered, control: { ...kept, on: [] } };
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
    control: { kind, on = [], space = 'nodal', region, shapes, smoothness },
  } = useProblem();
  const boundaries = useBoundaries().map(({ name }) => name);
  const onMesh = isMeshDomain(domain);
  const chooseKind = (chosen: ControlKind): void => {
    changeKind((problem) => withKind(problem, chosen, boundaries));
    if (chosen === 'actuators' && !shapes?.length) startPlacing('control');
  };
  return (
    <Section
      title="Controls"
      summary={controlSummary(useProblem())}
      beside={
        !onMesh &&
        actsOnBoundary({ kind }) &&
        Array.isArray(on) &&
        on.length > 0 && (
          <small>
            {on.length} picked{' '}
            <button
              className="link"
              onClick={() => edit((problem) => withoutControls(problem, on))}
            >
              Clear
            </button>
          </small>
        )
      }
    >
      <SelectField
        label="Kind"
        value={kind}
        choices={choicesOf(KINDS_BY_PHYSICS[equation?.kind ?? 'scalar'])}
        onChange={chooseKind}
      />
      {kind === 'none' ? (
        <p className="note">The equation is solved alone. Choose a kind to steer it again.</p>
      ) : kind === 'actuators' ? (
        <Boundary>
          <Suspense>
            <ActuatorFields />
          </Suspense>
        </Boundary>
      ) : kind === 'distributed' ? (
        <>
          <SelectField
            label="Values"
            value={space}
            choices={choicesOf({ nodal: 'At the nodes', cellwise: 'One for each cell' })}
            onChange={(chosen) =>
              changePart('control', {
                space: chosen,
                ...(chosen === 'cellwise' &&
                  smoothness && { smoothness: { time: smoothness.time } }),
              })
            }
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
      {kind !== 'none' && (
        <>
          <BoundField side="lower" />
          <BoundField side="upper" />
        </>
      )}
    </Section>
  );
}
