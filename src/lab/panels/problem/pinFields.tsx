// What the lists of actuators and of sensors share.
import { Crosshair } from 'lucide-react';
import type { JSX } from 'react';
import { readNumberList, requireNumber } from '../../../formats/typedNumber.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { isMeshDomain, type Position, type Problem } from '../../../problem/problem.ts';
import { axesOf } from '../../edits/axes.ts';
import { addPin, movePin, type Owner, type Pin } from '../../edits/pins.ts';
import { edit, useProblem } from '../../state/document.ts';
import { startPlacing, usePlacing } from '../../state/placing.ts';
import { currentScene } from '../../state/scene.ts';
import { TextField } from '../../widgets/fields.tsx';
import { changeKind } from './change.ts';

export function PlaceButton({ owner, label }: { owner: Owner; label: string }): JSX.Element {
  const isOn = usePlacing((placing) => placing.owner === owner);
  return (
    <button
      className="quiet add"
      aria-pressed={isOn}
      onClick={() => startPlacing(isOn ? undefined : owner)}
    >
      <Crosshair size={13} aria-hidden /> {isOn ? 'Done placing' : label}
    </button>
  );
}

function writePosition(at: Position): string {
  if (typeof at === 'string') return at;
  return Array.isArray(at)
    ? at.map((x) => Number(x.toPrecision(9))).join(', ')
    : `${at.from} > ${at.to} @ ${at.s}`;
}

/** Coordinates; on a graph first of all a vertex id, and also "from > to @ s". */
export function readPosition(text: string, { domain }: Problem): Position {
  if (isMeshDomain(domain)) {
    const count = axesOf(domain).length;
    const coordinates = readNumberList(text, '');
    if (coordinates.length !== count) throw new ProblemError('', `give ${count} coordinates.`);
    return coordinates;
  }
  const [, from, to, s] = /^(.+?) > (.+?) @ (.+)$/.exec(text) ?? [];
  if (currentScene()?.graph.ids.includes(text) || !/[,>]/.test(text)) return text;
  return s ? { from, to, s: requireNumber(s, '') } : readNumberList(text, '');
}

export function PositionField({
  pin,
  label,
  path,
}: {
  pin: Pin;
  label: string;
  path: string;
}): JSX.Element {
  return (
    <TextField
      label={label}
      path={path}
      value={writePosition(pin.at)}
      onChange={(text) =>
        text && edit((problem) => movePin(problem, pin, readPosition(text, problem)))
      }
    />
  );
}

/** For those who do not point: a new pin by its typed place. */
export function NewPinField({ owner, label }: { owner: Owner; label: string }): JSX.Element | null {
  const isOn = usePlacing((placing) => placing.owner === owner);
  const onMesh = isMeshDomain(useProblem().domain);
  if (!isOn) return null;
  return (
    <TextField
      label={label}
      placeholder={`click the picture, or type ${onMesh ? 'x, y' : 'an id'}`}
      value={undefined}
      onChange={(text) =>
        text && changeKind((problem) => addPin(problem, owner, readPosition(text, problem)))
      }
    />
  );
}
