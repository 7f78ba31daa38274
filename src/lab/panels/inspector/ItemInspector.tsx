import { X } from 'lucide-react';
import type { JSX } from 'react';
import { readNumberList } from '../../../formats/typedNumber.ts';
import { ProblemError } from '../../../problem/errors.ts';
import type { BoxMesh, ListedMesh } from '../../../problem/problem.ts';
import { itemCount, type Column } from '../../edits/columns.ts';
import { useMeshView } from '../../state/meshView.ts';
import { TextField } from '../../widgets/fields.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';
import { CARRIERS, counted } from '../data/carriers.ts';
import { ColumnFields } from './ColumnFields.tsx';

interface Props {
  domain: BoxMesh | ListedMesh;
  column: Column;
}

/** The picked points or cells of a mesh. Their numbers can be typed, which is the way without a pointer. */
export function ItemInspector({ domain, column: { on } }: Props): JSX.Element | null {
  const count = itemCount(domain, on);
  const items = useMeshView((view) => view.items).filter((item) => item < count);
  if (items.length === 0) return null;
  const pick = (text = ''): void => {
    const typed = readNumberList(text, '');
    if (!typed.every((item) => Number.isInteger(item) && item >= 0 && item < count))
      throw new ProblemError('', `the ${CARRIERS[on].many} have the numbers 0 to ${count - 1}.`);
    useMeshView.setState({ items: [...new Set(typed)] });
  };
  return (
    <section className="inspector" aria-label="Inspector">
      <IconButton
        icon={X}
        label="Clear the selection"
        onClick={() => useMeshView.setState({ items: [] })}
      />
      <h3>
        {items.length > 1
          ? counted(items.length, on)
          : `${on === 'point' ? 'Point' : 'Cell'} ${items[0]}`}
      </h3>
      <TextField label="Numbers" value={items.join(' ')} onChange={pick} />
      <ColumnFields
        key={items.join()}
        on={on === 'point' ? ['point'] : ['cell', 'region']}
        items={items}
      />
    </section>
  );
}
