import { useDeferredValue, useMemo, useState, type JSX, type MouseEvent } from 'react';
import {
  carrierOfTable,
  joinColumns,
  type Carrier,
  type Join,
} from '../../../formats/columnJoin.ts';
import { KEY_ADVICE } from '../../../formats/joinKeys.ts';
import { quote } from '../../../problem/errors.ts';
import type { Geometry } from '../../../problem/geometry.ts';
import type { Problem } from '../../../problem/problem.ts';
import { carriersOf } from '../../edits/columns.ts';
import { applyJoin, joinEffects, joinTarget, type JoinEffect } from '../../edits/columnSources.ts';
import { failureOf } from '../../engine/outcome.ts';
import { editColumns, showColumn } from '../../state/data.ts';
import { useProblem } from '../../state/document.ts';
import { currentGeometry, useScene } from '../../state/scene.ts';
import { whole } from '../../views/whole.ts';
import { closeDialogAround } from '../../widgets/Dialog.tsx';
import { SelectField } from '../../widgets/fields.tsx';
import { carrierChoices, counted, listingNote } from './carriers.ts';
import { Complaint, TableDialog } from './TableDialog.tsx';

const EXAMPLES: Record<Carrier, string> = {
  vertex: 'id, demand\n1, 0.4\n2, 1.5',
  edge: 'from, to, radius\n1, 2, 0.4\n2, 3, 1.5',
  point: 'point, measured\n0, 20.4\n1, 21.5',
  cell: 'cell, conductivity\n0, 50\n1, 400',
  region: 'cell, copper\n0, 1\n1, 0',
};
const MOST_LISTED = 5;

interface Preview {
  join?: Join;
  effects?: JoinEffect[];
  reason?: string;
}

function previewOf(
  problem: Problem,
  geometry: Geometry | undefined,
  text: string,
  on: Carrier,
): Preview {
  if (!text.trim()) return {};
  if (!geometry) return { reason: 'the graph or mesh is not ready.' };
  try {
    const target = joinTarget(problem.domain, geometry, on);
    const join = joinColumns(text, target);
    return { join, effects: joinEffects(problem, target, join) };
  } catch (error) {
    return failureOf(error);
  }
}

function Findings({
  join,
  effects,
  on,
}: {
  join: Join;
  effects: JoinEffect[];
  on: Carrier;
}): JSX.Element {
  const { key, matched, unmatched, notes } = join;
  const listed = unmatched
    .slice(0, MOST_LISTED)
    .map(({ line, id }) => `${quote(id)} in line ${line}`);
  const more =
    unmatched.length > MOST_LISTED ? `, and ${whole(unmatched.length - MOST_LISTED)} more` : '';
  return (
    <>
      <p>
        Matched {counted(matched, on)} by {key.map(quote).join(' and ')}.
      </p>
      {unmatched.length > 0 && (
        <p className="warning">
          Not in the domain, and left out: {listed.join(', ')}
          {more}.
        </p>
      )}
      <div className="data-table">
        <table>
          <thead>
            <tr>
              {['Column', 'Values', 'Replaced', 'Left missing'].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {effects.map(({ name, isNew, given, replaced, missing }) => (
              <tr key={name}>
                <td>
                  {name} {isNew && <small>new</small>}
                </td>
                {[given, replaced, missing].map((count, k) => (
                  <td key={k}>{whole(count)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {notes.map((note) => (
        <p key={note} className="warning">
          {note}
        </p>
      ))}
      {effects.some(({ isNew }) => !isNew) && (
        <p className="note">What has no row keeps its value.</p>
      )}
      {effects.some(({ missing }) => missing > 0) && (
        <p className="note">A formula can use a column once no value is missing.</p>
      )}
    </>
  );
}

export function JoinDialog({ file }: { file?: File }): JSX.Element {
  const problem = useProblem();
  const geometry = useScene(currentGeometry);
  const [text, setText] = useState('');
  const [chosen, choose] = useState<Carrier>();
  const settled = useDeferredValue(text);
  const carriers = carriersOf(problem.domain);
  const on = chosen ?? carrierOfTable(settled, carriers) ?? carriers[0];
  const { join, effects, reason } = useMemo(
    () => previewOf(problem, geometry, settled, on),
    [problem, geometry, settled, on],
  );
  const apply = ({ currentTarget }: MouseEvent): void => {
    editColumns((listed) => applyJoin(listed, on, join!));
    showColumn({ on, name: join!.columns[0].name });
    closeDialogAround(currentTarget);
  };
  return (
    <TableDialog
      title="Columns from a table"
      label="CSV, or cells from a spreadsheet, with headings"
      example={EXAMPLES[on]}
      file={file}
      text={text}
      onText={setText}
      head={
        <SelectField<Carrier>
          label="The rows are"
          value={on}
          choices={carrierChoices(problem.domain)}
          onChange={choose}
        />
      }
      action={
        <button className="primary" disabled={!join || settled !== text} onClick={apply}>
          {join?.unmatched.length ? 'Join the matched rows' : 'Join'}
        </button>
      }
    >
      <Complaint reason={reason} />
      {join && effects && <Findings join={join} effects={effects} on={on} />}
      {!text.trim() && (
        <p className="note">
          The table needs {KEY_ADVICE[on]}. Each other column becomes a name for formulas.
        </p>
      )}
      <p className="note">{listingNote(problem.domain)}</p>
    </TableDialog>
  );
}
