import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Parts } from '../../../solvers/preconditioners/parts.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import { withPreconditioner } from '../../edits/preconditioners.ts';
import { edit, useDocument } from '../../state/document.ts';
import { useView } from '../../state/view.ts';

/** Opens one of the problem's own in the workbench, and any other as a copy. */
export function editPreconditioner({
  id,
  label,
  isOwn,
  expression,
  hasParts,
}: Preconditioner): void {
  const { problem } = useDocument.getState();
  const own = problem.solver?.preconditioners ?? {};
  let name = id;
  if (!Object.hasOwn(own, id)) {
    const stem = isOwn
      ? 'My preconditioner'
      : `My ${label.split(',')[0].replace(/^[A-Z][a-z]/, (start) => start.toLowerCase())}`;
    name = stem;
    for (let number = 2; Object.hasOwn(own, name); number++) name = `${stem} ${number}`;
    const { mass = 'exact', inner = 'exact' } = (hasParts && problem.solver) || {};
    const text = expression!(compile(problem), { mass, inner } as Parts);
    edit((before) => withPreconditioner(before, name, text));
  }
  useView.setState({ tab: 'workbench', edited: name });
}

export function EditButton({ choice }: { choice: Preconditioner }): JSX.Element {
  const action = choice.isOwn ? 'Edit' : 'Edit a copy';
  return (
    <button
      className="link"
      aria-label={`${action}: ${choice.label}`}
      onClick={() => editPreconditioner(choice)}
    >
      {action}
    </button>
  );
}
