import { useMemo, type JSX } from 'react';
import type { Carrier } from '../../../formats/columnJoin.ts';
import { columnsOf, setValues, valuesOf, type Column } from '../../edits/columns.ts';
import { edit, useProblem } from '../../state/document.ts';
import { CheckField, NumberField } from '../../widgets/fields.tsx';
import { common } from './common.ts';

/** The columns of the picked items. An empty field is a missing value. */
export function ColumnFields({
  on,
  items,
}: {
  on: Carrier[];
  items: number[];
}): JSX.Element | null {
  const { domain } = useProblem();
  const all = useMemo(
    () => columnsOf(domain).map((column) => ({ column, values: valuesOf(domain, column) })),
    [domain],
  );
  const shown = all.filter(({ column }) => on.includes(column.on));
  const set = (column: Column, value: number | null): void =>
    edit((problem) => setValues(problem, column, new Map(items.map((item) => [item, value]))));
  const listed =
    domain.kind === 'graph' && items.length === 1
      ? domain[on[0] === 'vertex' ? 'vertices' : 'edges']
      : [];
  const tags = Object.entries(listed[items[0]]?.tags ?? {});
  if (shown.length + tags.length === 0) return null;
  return (
    <div className="column-fields" role="group" aria-label="Columns">
      {tags.length > 0 && (
        <p className="note">{tags.map((entry) => entry.join(': ')).join(' · ')}</p>
      )}
      {shown.map(({ column, values }) => {
        const shared = common(
          items.map((item) => values[item] ?? undefined),
          'missing',
        );
        const key = `${column.on} ${column.name}`;
        return column.on === 'region' ? (
          <CheckField
            key={key}
            label={`In ${column.name}${shared.value === undefined ? ' (some are)' : ''}`}
            checked={shared.value === 1}
            onChange={(inside) => set(column, Number(inside))}
          />
        ) : (
          <NumberField
            key={key}
            label={column.name}
            {...shared}
            onChange={(value) => set(column, value ?? null)}
          />
        );
      })}
    </div>
  );
}
