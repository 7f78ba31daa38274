import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { PRECONDITIONERS } from '../../../solvers/preconditioners/index.ts';
import { refusalOf } from '../../../solvers/refusals.ts';
import { useProblem } from '../../state/document.ts';
import { useView } from '../../state/view.ts';
import { BlockPicture } from './BlockPicture.tsx';
import { EditButton } from './EditButton.tsx';
import { Editor } from './Editor.tsx';
import './workbench.css';

export default function WorkbenchTab(): JSX.Element {
  const problem = useProblem();
  const formulation = compile(problem);
  const edited = useView((view) => view.edited);
  const own = Object.entries(problem.solver?.preconditioners ?? {});
  const [name, text] = own.find(([each]) => each === edited) ?? own[0] ?? [];
  const presets = PRECONDITIONERS.filter(
    (choice) => choice.expression && !refusalOf(choice, formulation),
  );

  return (
    <div className="workbench">
      <nav aria-label="Preconditioners">
        {own.length > 0 && <h3>Your own</h3>}
        {own.map(([each]) => (
          <button
            key={each}
            aria-current={each === name}
            onClick={() => useView.setState({ edited: each })}
          >
            {each}
          </button>
        ))}
        <h3>Built in</h3>
        {presets.map((choice) => (
          <p key={choice.id} title={choice.summary}>
            <span>{choice.label}</span> <EditButton choice={choice} />
          </p>
        ))}
      </nav>
      {name === undefined ? (
        <p className="empty">
          Write a preconditioner of your own from the problem’s matrices, and race it. Start with
          “Edit a copy” of a built-in one.
        </p>
      ) : (
        <Editor key={name} name={name} saved={text!} />
      )}
      <BlockPicture />
    </div>
  );
}
