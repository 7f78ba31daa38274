import type { JSX } from 'react';
import { ProblemError, quote } from '../../../problem/errors.ts';
import { withCondition } from '../../edits/conditions.ts';
import { moveVertices, renameVertex } from '../../edits/drawing.ts';
import {
  controlPart,
  entryValue,
  setOwnBound,
  setRole,
  vertexRoles,
  type Role,
} from '../../edits/roles.ts';
import { edit, useProblem } from '../../state/document.ts';
import { draw, isEditable } from '../../state/editor.ts';
import type { Scene } from '../../state/scene.ts';
import {
  choicesOf,
  NumberField,
  SelectField,
  TextField,
  type Choice,
} from '../../widgets/fields.tsx';
import { DatumField } from '../../widgets/formulaFields.tsx';
import { changeKind } from '../problem/change.ts';
import { BOUND_LABELS } from '../problem/ControlSection.tsx';
import { ColumnFields } from './ColumnFields.tsx';
import { common } from './common.ts';
import { ConditionFields } from './ConditionFields.tsx';

const ROLES: Record<Role, string> = {
  free: 'Free',
  control: 'Control',
  dirichlet: 'Fixed value',
  neumann: 'Given flux',
  robin: 'Robin',
};

function OneVertex({ scene: { graph, positions }, v }: { scene: Scene; v: number }): JSX.Element {
  const rename = (id = graph.ids[v]): void => {
    if (id !== graph.ids[v] && graph.ids.includes(id))
      throw new ProblemError('', `another vertex has the id ${quote(id)}.`);
    draw((drawing) => renameVertex(drawing, v, id));
  };
  const place = { x: positions.x[v], y: positions.y[v] };
  return (
    <>
      <TextField label="Id" value={graph.ids[v]} onChange={rename} />
      {(['x', 'y'] as const).map((axis) => (
        <NumberField
          key={axis}
          label={`Position ${axis}`}
          value={Number(place[axis].toPrecision(10))}
          onChange={(value = place[axis]) =>
            draw((drawing) => moveVertices(drawing, new Map([[v, { ...place, [axis]: value }]])))
          }
        />
      ))}
    </>
  );
}

export function VertexInspector({
  scene,
  vertices,
}: {
  scene: Scene;
  vertices: number[];
}): JSX.Element {
  const problem = useProblem();
  const { graph } = scene;
  const ids = vertices.map((v) => graph.ids[v]);
  const roles = vertexRoles(problem, graph);
  const role = common(
    vertices.map((v) => roles.get(v) ?? 'free'),
    '',
  ).value;
  const choices: Choice<Role | 'mixed'>[] = role
    ? choicesOf(ROLES)
    : [{ value: 'mixed', label: 'Mixed' }, ...choicesOf(ROLES)];
  return (
    <section aria-label="Selected vertices">
      <h3>{ids.length === 1 ? `Vertex ${ids[0]}` : `${ids.length} vertices`}</h3>
      <SelectField
        label="Role"
        value={role ?? 'mixed'}
        choices={choices}
        onChange={(chosen) =>
          chosen !== 'mixed' && changeKind((current) => setRole(current, graph, ids, chosen))
        }
      />
      {role === 'control' &&
        choicesOf(BOUND_LABELS).map(({ value: side, label }) => (
          <DatumField
            key={side}
            label={label}
            place={{ atVertices: true }}
            {...common(
              ids.map((id) => entryValue(problem.control.bounds, id, side)),
              String(problem.control[side] ?? 'none'),
            )}
            onChange={(value) => edit((current) => setOwnBound(current, graph, ids, side, value))}
          />
        ))}
      {role && (
        <ConditionFields
          part={role === 'control' ? controlPart(problem) : role}
          read={(key) => ({
            ...common(
              ids.map((id) => entryValue(problem.boundary, id, key)),
              'none',
            ),
            path: `boundary[${problem.boundary?.findLastIndex((entry) => entry[key] !== undefined && entry.on.includes(ids[0]))}].${key}`,
          })}
          write={(key, value) => changeKind((current) => withCondition(current, ids, key, value))}
        />
      )}
      <ColumnFields on={['vertex']} items={vertices} />
      {vertices.length === 1 && isEditable(scene) && <OneVertex scene={scene} v={vertices[0]} />}
    </section>
  );
}
