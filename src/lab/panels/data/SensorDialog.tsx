import { useMemo, useState, type JSX, type MouseEvent } from 'react';
import { meshSpots } from '../../../discretise/mesh/meshSpots.ts';
import { readSensors, type Sensors } from '../../../formats/sensorTable.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { isMesh } from '../../../problem/geometry.ts';
import { findOnGraph } from '../../../problem/graphPositions.ts';
import { isMeshDomain, type Problem } from '../../../problem/problem.ts';
import { axesOf } from '../../edits/axes.ts';
import { withMeasurements } from '../../edits/pins.ts';
import { failureOf } from '../../engine/outcome.ts';
import { useProblem } from '../../state/document.ts';
import { currentGeometry } from '../../state/scene.ts';
import { whole } from '../../views/whole.ts';
import { closeDialogAround } from '../../widgets/Dialog.tsx';
import { changeKind } from '../problem/change.ts';
import { Complaint, TableDialog } from './TableDialog.tsx';

/** The sensors are looked for at once, so that one outside the domain is named before anything changes. */
function preview(text: string, problem: Problem): { sensors?: Sensors; reason?: string } {
  try {
    if (!text.trim()) return {};
    const sensors = readSensors(text, isMeshDomain(problem.domain) ? axesOf(problem.domain) : []);
    if (!problem.time && typeof sensors.values[0] !== 'number')
      throw new ProblemError(
        '',
        'the table has times, but the problem is steady. Tick Time first.',
      );
    const geometry = currentGeometry();
    if (geometry && !isMesh(geometry)) sensors.at.forEach((at) => findOnGraph(geometry, at, ''));
    else if (geometry)
      meshSpots(
        geometry,
        sensors.at.map((at) => ({ at, field: '' })),
      );
    return { sensors };
  } catch (error) {
    return failureOf(error);
  }
}

export function SensorDialog({
  observation,
  file,
}: {
  observation?: number;
  file?: File;
}): JSX.Element {
  const problem = useProblem();
  const [text, setText] = useState('');
  const [refusal, setRefusal] = useState<string>();
  const { sensors, reason } = useMemo(() => preview(text, problem), [text, problem]);
  const onMesh = isMeshDomain(problem.domain);
  const save = ({ currentTarget }: MouseEvent): void => {
    try {
      changeKind((current) => withMeasurements(current, sensors!, observation));
      closeDialogAround(currentTarget);
    } catch (error) {
      setRefusal(failureOf(error).reason);
    }
  };
  return (
    <TableDialog
      title="Sensors from CSV"
      label="A place and a measurement on each line"
      example={onMesh ? 'x, y, value\n0.2, 0.5, 1.3\n0.7, 0.4, 0.9' : 'id, value\n3, 1.3\n7, 0.9'}
      file={file}
      text={text}
      onText={setText}
      head={null}
      action={
        <button className="primary" disabled={!sensors} onClick={save}>
          {observation === undefined ? 'Add the sensors' : 'Replace the sensors'}
        </button>
      }
    >
      <Complaint reason={reason ?? refusal} />
      {sensors && (
        <p>
          {whole(sensors.at.length)} {sensors.at.length > 1 ? 'sensors' : 'sensor'}
          {typeof sensors.values[0] !== 'number' && ', each with a table in time'}.{' '}
          {sensors.notes.join(' ')}
        </p>
      )}
      <p className="note">
        The place is in the columns {onMesh ? axesOf(problem.domain).join(', ') : 'id, or x and y'}.
        A column weight is optional. With a column t, a sensor has a line for each time.
      </p>
    </TableDialog>
  );
}
