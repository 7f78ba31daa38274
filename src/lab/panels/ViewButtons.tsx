import { Grid3x3, Maximize } from 'lucide-react';
import type { JSX } from 'react';
import { useProblem } from '../state/document.ts';
import { fitViews, useView, type FieldName } from '../state/view.ts';
import { FIELDS, hasField } from '../views/fields.ts';
import { choicesOf, SelectField } from '../widgets/fields.tsx';
import { IconButton } from '../widgets/IconButton.tsx';

export function ViewButtons({ snaps }: { snaps: boolean }): JSX.Element {
  const snap = useView((view) => view.snap);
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
    </>
  );
}

/** The chosen field, or the state if the open problem has no such field. */
export function useField(): FieldName {
  const field = useView((view) => view.field);
  return hasField(useProblem(), field) ? field : 'state';
}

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
  const choose = (value: FieldName | 'all'): void => {
    all?.choose(value === 'all');
    if (value !== 'all') useView.setState({ field: value });
  };
  const together = all ? [{ value: 'all' as const, label: 'Side by side' }] : [];
  return (
    <SelectField
      label="Show"
      value={all?.chosen ? 'all' : field}
      choices={[...together, ...fields]}
      onChange={choose}
    />
  );
}
