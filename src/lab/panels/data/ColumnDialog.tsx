import { useId, useState, type JSX, type SubmitEvent } from 'react';
import type { Carrier } from '../../../formats/columnJoin.ts';
import { readNumber } from '../../../formats/typedNumber.ts';
import { carriersOf } from '../../edits/columns.ts';
import { addColumn } from '../../edits/columnSources.ts';
import { failureOf } from '../../engine/outcome.ts';
import { editColumns, openDataDialog, showColumn } from '../../state/data.ts';
import { useProblem } from '../../state/document.ts';
import { closeDialogAround, Dialog } from '../../widgets/Dialog.tsx';
import { Row, SelectField } from '../../widgets/fields.tsx';
import { carrierChoices, listingNote } from './carriers.ts';
import { Complaint } from './TableDialog.tsx';

export function ColumnDialog(): JSX.Element {
  const { domain } = useProblem();
  const id = useId();
  const [on, setOn] = useState<Carrier>(carriersOf(domain)[0]);
  const [refusal, setRefusal] = useState<string>();
  const add = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const column = { on, name: String(form.get('name')).trim() };
    const start = String(form.get('start')).trim() || '0';
    try {
      editColumns((problem, geometry) =>
        addColumn(problem, geometry, column, readNumber(start, '') ?? start),
      );
      showColumn(column);
      closeDialogAround(event.currentTarget);
    } catch (error) {
      setRefusal(failureOf(error).reason);
    }
  };
  return (
    <Dialog title="New column" onClose={() => openDataDialog()}>
      <form className="new-column" onSubmit={add}>
        <Row label="Name" id={`${id}-name`}>
          <input id={`${id}-name`} name="name" spellCheck={false} autoComplete="off" />
        </Row>
        <SelectField<Carrier>
          label="It lies on"
          value={on}
          choices={carrierChoices(domain)}
          onChange={setOn}
        />
        <Row label={on === 'region' ? 'Cells where' : 'Values'} id={`${id}-start`}>
          <input
            id={`${id}-start`}
            name="start"
            placeholder={on === 'region' ? 'none; or x < 0.5' : '0; or 1 + x'}
            spellCheck={false}
            autoComplete="off"
          />
        </Row>
        <p className="note">
          A formula is evaluated once,{' '}
          {on === 'vertex' || on === 'point' ? 'at each place' : 'at the centres'}. Single values
          can then be changed in the picture. {listingNote(domain)}
        </p>
        <Complaint reason={refusal} />
        <div className="dialog-actions">
          <span />
          <button className="primary">Add the {on === 'region' ? 'region' : 'column'}</button>
        </div>
      </form>
    </Dialog>
  );
}
