import { X } from 'lucide-react';
import type { JSX } from 'react';
import { WHOLE_BOUNDARY } from '../../../domain/mesh/facets.ts';
import { sideName, type Figure } from '../../../domain/mesh/outline.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { entryOn, pieceRole, setPieceCondition } from '../../edits/boundaries.ts';
import {
  changeFigure,
  figureParts,
  handlesOf,
  moveHandle,
  renameSide,
} from '../../edits/figures.ts';
import { setFlowRole, type FlowRole } from '../../edits/flowSides.ts';
import { edit, useProblem } from '../../state/document.ts';
import { cancelDraft, removeFigure } from '../../state/meshEditor.ts';
import { useMeshView } from '../../state/meshView.ts';
import { useScene } from '../../state/scene.ts';
import { choicesOf, NumberField, SelectField, TextField } from '../../widgets/fields.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';
import { changeKind } from '../problem/change.ts';
import { ConditionFields } from './ConditionFields.tsx';
import { pieceRoles, shownRole } from './pieceRoles.ts';
import { RegionFields } from './RegionFields.tsx';

/** The side's first corner, a rectangle's two corners, or a circle's centre and radius. */
function FigureFields({
  figure,
  k,
  side,
}: {
  figure: Figure;
  k: number;
  side: number;
}): JSX.Element {
  const change = (reshape: (drawn: Figure) => Figure): void =>
    edit((problem) => changeFigure(problem, k, reshape));
  const shown =
    figure.kind === 'polygon'
      ? { Start: side }
      : figure.kind === 'circle'
        ? { Centre: 0 }
        : { From: 0, To: 1 };
  return (
    <>
      {Object.entries(shown).map(([label, index]) => {
        const { at } = handlesOf([figure])[index];
        const move = (axis: number, value = at[axis]): void =>
          change((drawn) => moveHandle(drawn, index, axis ? [at[0], value] : [value, at[1]]));
        return (
          <div key={label} className="side-by-side">
            {['x', 'y'].map((name, axis) => (
              <NumberField
                key={name}
                label={`${label} ${name}`}
                value={at[axis]}
                onChange={(value) => move(axis, value)}
              />
            ))}
          </div>
        );
      })}
      {figure.kind === 'circle' && (
        <NumberField
          label="Radius"
          value={figure.radius}
          onChange={(radius = figure.radius) => change((drawn) => ({ ...drawn, radius }))}
        />
      )}
    </>
  );
}

export function PieceInspector({ names }: { names: string[] }): JSX.Element | null {
  const problem = useProblem();
  const picked = useMeshView((view) => view.picked);
  const mesh = useScene(({ meshed }) => meshed?.mesh);
  if (!picked) return null;
  const { figure: k = -1, side = 0 } = picked;
  const figures = problem.domain.kind === 'drawn' ? problem.domain.figures : [];
  const name = figures[k] ? sideName(figures, k, side) : picked.name;
  const role = pieceRole(problem, name);
  const parts = problem.domain.kind === 'drawn' ? figureParts(problem.domain) : [];
  const part: (typeof parts)[number] | undefined = parts[k];
  // A region that is the whole domain would say nothing.
  const isWhole = !part?.inner && parts.filter(({ inner }) => !inner).length === 1;
  const region = figures[k]?.region;

  const rename = (typed = name): void => {
    if (typed === WHOLE_BOUNDARY)
      throw new ProblemError('', `"${WHOLE_BOUNDARY}" always means the whole boundary.`);
    edit((current) => renameSide(current, k, side, typed));
  };
  return (
    <section className="inspector" aria-label="Inspector" key={`${k} ${side} ${picked.name}`}>
      <IconButton icon={X} label="Clear the selection" onClick={cancelDraft} />
      <section>
        <h3>{part?.bounds === false ? `Figure ${k + 1}` : `Boundary ${name}`}</h3>
        {part?.bounds !== false && (
          <>
            {figures[k] && <TextField label="Name" value={name} onChange={rename} />}
            <SelectField<FlowRole>
              label="Condition"
              value={shownRole(problem, name)}
              choices={choicesOf(pieceRoles(problem))}
              onChange={(chosen) =>
                changeKind((current) => setFlowRole(current, names, name, chosen, mesh))
              }
            />
            <ConditionFields
              part={role}
              kind={problem.equation?.kind}
              read={(key) => {
                const entry = entryOn(problem, name, key);
                return {
                  value: problem.boundary?.[entry]?.[key],
                  path: `boundary[${entry}].${key}`,
                };
              }}
              write={(key, value) =>
                changeKind((current) => setPieceCondition(current, names, name, key, value))
              }
            />
          </>
        )}
        {part && (!isWhole || region !== undefined) && (
          <RegionFields
            k={k}
            region={region}
            inner={part.inner}
            shared={figures.some((other, j) => j !== k && other.region === region)}
          />
        )}
        {figures[k] && <FigureFields figure={figures[k]} k={k} side={side} />}
      </section>
      {figures[k] && (
        <div className="actions">
          <button onClick={() => removeFigure(k)}>Delete figure {k + 1}</button>
        </div>
      )}
    </section>
  );
}
