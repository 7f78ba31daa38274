import { Grid3x3, Maximize, PaletteIcon, PinIcon } from 'lucide-react';
import { lazy, Suspense, useState, type JSX } from 'react';
import { columnsOf, type Column } from '../edits/columns.ts';
import { showColumn, useShownColumn } from '../state/data.ts';
import { useProblem } from '../state/document.ts';
import { useSolver } from '../state/solver.ts';
import { fitViews, useView, type FieldName } from '../state/view.ts';
import { togglePin, useViewing } from '../state/viewing.ts';
import { FIELDS, hasField } from '../views/fields.ts';
import { choicesOf, SelectField } from '../widgets/fields.tsx';
import { IconButton } from '../widgets/IconButton.tsx';

const ColourDialog = lazy(() => import('./ColourDialog.tsx'));

export function ViewButtons({ snaps }: { snaps: boolean }): JSX.Element {
  const snap = useView((view) => view.snap);
  const [isColouring, setColouring] = useState(false);
  const isPinned = useViewing(({ pinned }) => pinned !== undefined);
  const isSolved = useSolver(({ shown }) => shown?.report !== undefined);
  return (
    <>
      {snaps && (
        <IconButton
          icon={Grid3x3}
          label="Snap to grid"
          aria-pressed={snap}
          onClick={() => useView.setState({ snap: !snap })}
        />
      )}
      <IconButton icon={Maximize} label="Fit the picture" onClick={fitViews} />
      <IconButton icon={PaletteIcon} label="Colours" onClick={() => setColouring(true)} />
      <IconButton
        icon={PinIcon}
        label="Pin this result, to compare"
        aria-pressed={isPinned}
        disabled={!isPinned && !isSolved}
        onClick={togglePin}
      />
      <Suspense>{isColouring && <ColourDialog onClose={() => setColouring(false)} />}</Suspense>
    </>
  );
}

/** The chosen field, or the state if the open problem has no such field. */
export function useField(): FieldName {
  const field = useView((view) => view.field);
  return hasField(useProblem(), field) ? field : 'state';
}

const GROUPS = {
  vertex: 'On vertices',
  edge: 'On edges',
  point: 'On points',
  cell: 'On cells',
  region: 'Regions',
};
const keyOf = ({ on, name }: Column): string => `${on} ${name}`;

/** With `all`, target, state and control can also be chosen together. */
export function FieldChoice({
  all,
}: {
  all?: { chosen: boolean; choose(chosen: boolean): void };
}): JSX.Element {
  const field = useField();
  const problem = useProblem();
  const fields = choicesOf({ ...FIELDS, jumps: 'Subdomains' }).filter(({ value }) =>
    hasField(problem, value),
  );
  const shown = useShownColumn();
  const columns = columnsOf(problem.domain);
  const choose = (value: string): void => {
    const column = columns.find((other) => keyOf(other) === value);
    showColumn(column);
    if (column) return;
    all?.choose(value === 'all');
    if (value !== 'all') useView.setState({ field: value as FieldName });
  };
  const together = all ? [{ value: 'all', label: 'Side by side' }] : [];
  const own = columns.map((column) => ({
    value: keyOf(column),
    label: column.name,
    group: GROUPS[column.on],
  }));
  return (
    <SelectField
      label="Show"
      value={shown ? keyOf(shown) : all?.chosen ? 'all' : field}
      choices={[...together, ...fields, ...own]}
      onChange={choose}
    />
  );
}
