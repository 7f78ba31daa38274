import type { JSX } from 'react';
import { ProblemError, quote } from '../../../problem/errors.ts';
import { moveVertices, renameVertex } from '../../edits/drawing.ts';
import { entryValue, setOwnBound, setRole, vertexRoles, type Role } from '../../edits/roles.ts';
import { edit, useProblem } from '../../state/document.ts';
import { draw, isEditable } from '../../state/editor.ts';
import type { Scene } from '../../state/scene.ts';
import {
  choicesOf,
  DatumField,
  NumberField,
  SelectField,
  TextField,
  type Choice,
} from '../../widgets/fields.tsx';
import { BOUND_LABELS } from '../problem/ControlSection.tsx';
import { common } from './common.ts';

const ROLES: Record<Role, string> = {
  free: 'Free',
  control: 'Control',
  dirichlet: 'Fixed value',
  neumann: 'Given flux',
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
          chosen !== 'mixed' && edit((current) => setRole(current, graph, ids, chosen))
        }
      />
      {role === 'control' &&
        choicesOf(BOUND_LABELS).map(({ value: side, label }) => (
          <DatumField
            key={side}
            label={label}
            {...common(
              ids.map((id) => entryValue(problem.control.bounds, id, side)),
              String(problem.control[side] ?? 'none'),
            )}
            onChange={(value) => edit((current) => setOwnBound(current, graph, ids, side, value))}
          />
        ))}
      {(role === 'dirichlet' || role === 'neumann') && (
        <DatumField
          label={role === 'dirichlet' ? 'Value' : 'Flux'}
          {...common(
            ids.map((id) => entryValue(problem.boundary, id, role)),
            '0',
          )}
          onChange={(value) => edit((current) => setRole(current, graph, ids, role, value))}
        />
      )}
      {vertices.length === 1 && isEditable(scene) && <OneVertex scene={scene} v={vertices[0]} />}
    </section>
  );
}
