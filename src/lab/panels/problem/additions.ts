// What the Add menu offers.
import { isMeshDomain, isVectorial, type Problem } from '../../../problem/problem.ts';
import { carriersOf } from '../../edits/columns.ts';
import { openDataDialog } from '../../state/data.ts';
import { useMeshView, type PieceName } from '../../state/meshView.ts';
import { notify } from '../../state/notices.ts';
import { useView } from '../../state/view.ts';
import type { MenuItem } from '../../widgets/AddMenu.tsx';
import { pieceRoles } from '../inspector/pieceRoles.ts';
import { extraTermItems } from './ExtraTerms.tsx';
import { newParameter } from './ParameterSection.tsx';

/** A condition belongs to a place, so this leads to the inspector. */
function leadToRobin(problem: Problem, boundaries: PieceName[]): void {
  if (isMeshDomain(problem.domain)) {
    useMeshView.setState(({ picked }) => ({ tool: 'pick', picked: picked ?? boundaries[0] }));

    notify({ text: `Pick a boundary, and set its condition to ${pieceRoles(problem).robin}.` });
  } else {
    useView.setState({ tool: 'select' });
    notify({ text: 'Select vertices, and set their role to Robin.' });
  }
}

export function additionsTo(problem: Problem, boundaries: PieceName[]): MenuItem[] {
  const carriers = carriersOf(problem.domain);
  const refusal = carriers.length > 0 ? undefined : 'not on a drawing';
  const onMesh = isMeshDomain(problem.domain);
  return [
    { label: 'Parameter', note: 'a name with a slider', run: newParameter },
    {
      label: 'Table in time…',
      note: 'values at given times',
      refusal: problem.time ? undefined : 'tick Time first',
      run: () => openDataDialog({ kind: 'series' }),
    },
    {
      label: carriers.includes('region') ? 'Column or region…' : 'Column…',
      note: onMesh ? 'on points or cells' : 'on vertices or edges',
      refusal,
      run: () => openDataDialog({ kind: 'column' }),
    },
    {
      label: 'Columns from CSV…',
      note: 'joined by id',
      refusal,
      run: () => openDataDialog({ kind: 'join' }),
    },
    ...extraTermItems(problem),
    {
      label: 'Robin condition',
      note: isVectorial(problem.equation) ? 'on a boundary' : 'linear or nonlinear',
      run: () => leadToRobin(problem, boundaries),
    },
  ];
}
