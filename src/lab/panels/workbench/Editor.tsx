import { useEffect, useMemo, useState, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Formulation } from '../../../formulation/formulation.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { SOLVERS } from '../../../solvers/language/symbols.ts';
import { ExpressionFault } from '../../../solvers/language/syntax.ts';
import { typeset } from '../../../solvers/language/typeset.ts';
import { METHODS, mismatch, usualMethod } from '../../../solvers/methods/index.ts';
import { defaultPreconditioner } from '../../../solvers/preconditioners/index.ts';
import { isExpression, preconditionerNamed } from '../../../solvers/preconditioners/own.ts';
import { checkOwn, ownPreconditioner } from '../../../solvers/preconditioners/written.ts';
import {
  withoutPreconditioner,
  withPreconditioner,
  withPreconditionerRenamed,
} from '../../edits/preconditioners.ts';
import { edit, useDocument, useProblem } from '../../state/document.ts';
import { useView } from '../../state/view.ts';
import { TextField } from '../../widgets/fields.tsx';
import { Tex } from '../../widgets/Tex.tsx';
import { changePart } from '../problem/change.ts';
import { Words } from './Words.tsx';

/** The text goes into the problem once the typing has rested so long. */
const REST_MILLISECONDS = 500;

function review(
  text: string,
  formulation: Formulation,
): { lines: string[] } | { fault: ExpressionFault } {
  try {
    return { lines: typeset(checkOwn(text, formulation)) };
  } catch (error) {
    if (error instanceof ExpressionFault) return { fault: error };
    throw error;
  }
}

function rename(from: string, to: string): void {
  const taken = preconditionerNamed(compile(useDocument.getState().problem), to);
  if (!to || isExpression(to) || /[,:]/.test(to))
    throw new ProblemError(
      '',
      'a name needs a word, and no brackets, commas, colons or equals signs.',
    );
  if (taken && to !== from) throw new ProblemError('', 'another preconditioner has this name.');
  edit((problem) => withPreconditionerRenamed(problem, from, to));
  useView.setState({ edited: to });
}

export function Editor({ name, saved }: { name: string; saved: string }): JSX.Element {
  const formulation = compile(useProblem());
  const [draft, setDraft] = useState({ text: saved, over: saved });
  // An undo changes the saved text from outside.
  const text = draft.over === saved ? draft.text : saved;
  const found = useMemo(() => review(text, formulation), [text, formulation]);
  const fault = 'fault' in found ? found.fault : undefined;
  const own = fault ? undefined : ownPreconditioner(name, text, '', formulation);
  const methods = METHODS.filter((method) => own && !mismatch(method, own));

  const save = (): void =>
    edit((problem) => withPreconditioner(problem, name, text), `preconditioner ${name}`);
  useEffect(() => {
    if (text === saved) return undefined;
    const timer = setTimeout(save, REST_MILLISECONDS);
    return () => clearTimeout(timer);
  });
  if (draft.over !== saved) setDraft({ text: saved, over: saved });

  const race = async (): Promise<void> => {
    save();
    const method = usualMethod(own!);
    const rival = defaultPreconditioner(formulation);
    const { startRace } = await import('../dock/CompareTab.tsx');
    startRace([
      { method: method.id, preconditioner: name },
      { method: usualMethod(rival).id, preconditioner: rival.id },
    ]);
  };
  const [start, end] = fault?.span ?? [0, 0];

  return (
    <div className="editor">
      <div className="editor-head">
        <TextField label="Name" value={name} onChange={(to) => rename(name, to?.trim() ?? '')} />
        <button className="primary" disabled={!own} onClick={race}>
          Race it
        </button>
        <button
          disabled={!own}
          onClick={() =>
            changePart('solver', {
              method: usualMethod(own!).id,
              preconditioner: name,
              mass: undefined,
              inner: undefined,
            })
          }
        >
          Solve with it
        </button>
        <button onClick={() => edit((problem) => withoutPreconditioner(problem, name))}>
          Delete
        </button>
      </div>
      <div className="editor-text">
        <pre aria-hidden>
          {text.slice(0, start)}
          {fault && <mark>{text.slice(start, end) || ' '}</mark>}
          {`${text.slice(end)}\n`}
        </pre>
        <textarea
          aria-label="Expression"
          aria-invalid={Boolean(fault)}
          aria-describedby="editor-verdict"
          spellCheck={false}
          value={text}
          onChange={({ target }) => setDraft({ text: target.value, over: saved })}
          onBlur={save}
        />
      </div>
      <p id="editor-verdict" role="status" className={fault ? 'fault' : 'note'}>
        {fault
          ? `${fault.message.replace(/^[a-z]+(?= )/, (word) => (Object.hasOwn(SOLVERS, word) ? word : word[0].toUpperCase() + word.slice(1)))}.`
          : `${own!.symmetric ? 'Symmetric as written' : own!.keepsConstraint ? 'It keeps the constraint' : 'Not symmetric'}, so it suits ${methods.map(({ label }) => label).join(' and ')}.`}
      </p>
      {'lines' in found && (
        <div className="editor-formula" role="group" aria-label="Typeset">
          {found.lines.map((line, k) => (
            <Tex key={k} source={k === 0 ? `P = ${line}` : line} />
          ))}
        </div>
      )}
      <Words formulation={formulation} />
    </div>
  );
}
