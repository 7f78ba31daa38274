import { useId, useMemo, useState, type JSX, type MouseEvent } from 'react';
import { readSeries, writeSeries } from '../../../formats/seriesTable.ts';
import { valueNamed, type Series } from '../../../problem/problem.ts';
import { freeName } from '../../edits/names.ts';
import { saveSeries } from '../../edits/series.ts';
import { failureOf } from '../../engine/outcome.ts';
import { edit, useProblem } from '../../state/document.ts';
import { whole } from '../../views/whole.ts';
import { closeDialogAround } from '../../widgets/Dialog.tsx';
import { Row } from '../../widgets/fields.tsx';
import { describeSeries, SeriesPicture } from './SeriesPicture.tsx';
import { Complaint, TableDialog } from './TableDialog.tsx';

function preview(text: string): { series?: Series; notes?: string[]; reason?: string } {
  try {
    return text.trim() ? readSeries(text) : {};
  } catch (error) {
    return failureOf(error);
  }
}

export function SeriesDialog({ name: old, file }: { name?: string; file?: File }): JSX.Element {
  const problem = useProblem();
  const id = useId();
  const stored = old === undefined ? undefined : valueNamed(problem.series, old);
  const [name, setName] = useState(() => old ?? freeName(problem, 'signal'));
  const [text, setText] = useState(() => (stored ? writeSeries(stored) : ''));
  const [refusal, setRefusal] = useState<string>();
  const { series, notes, reason } = useMemo(() => preview(text), [text]);
  const save = ({ currentTarget }: MouseEvent): void => {
    try {
      edit((current) => saveSeries(current, name.trim(), series!, old));
      closeDialogAround(currentTarget);
    } catch (error) {
      setRefusal(failureOf(error).reason);
    }
  };
  return (
    <TableDialog
      title="Table in time"
      label="A time and a value on each line"
      example={'0, 0\n0.5, 1\n1, 0.2'}
      file={file}
      text={text}
      onText={setText}
      head={
        <Row label="Name" id={id} error={refusal}>
          <input
            id={id}
            value={name}
            spellCheck={false}
            autoComplete="off"
            onChange={({ target }) => setName(target.value)}
          />
        </Row>
      }
      action={
        <button className="primary" disabled={!series} onClick={save}>
          {stored ? 'Save' : 'Add the table'}
        </button>
      }
    >
      <Complaint reason={reason} />
      {series && (
        <>
          <SeriesPicture series={series} />
          <p>
            {whole(series.t.length)} {series.t.length > 1 ? 'rows' : 'row'}:{' '}
            {describeSeries(series)}.
          </p>
        </>
      )}
      {notes?.map((note) => (
        <p key={note} className="warning">
          {note}
        </p>
      ))}
      <p className="note">
        In a formula, the name stands for the value at time t: linear between the times, and
        constant beyond the ends.
      </p>
    </TableDialog>
  );
}
