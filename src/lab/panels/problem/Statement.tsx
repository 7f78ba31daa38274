import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { statementOf } from '../../../formulation/statement.ts';
import { useProblem } from '../../state/document.ts';
import { Tex } from '../../widgets/Tex.tsx';

/** A graph may have a condition of its own at every vertex. */
const MOST_CONDITIONS = 6;

export function Statement(): JSX.Element {
  const { tex: source, conditions } = statementOf(compile(useProblem()));
  const hidden = conditions.length - MOST_CONDITIONS;
  const shown = hidden > 1 ? conditions.toSpliced(MOST_CONDITIONS - 1, hidden) : conditions;
  return (
    <div className="statement">
      <Tex source={source} />
      <ul aria-label="Boundary conditions">
        {shown.map(({ tex: condition, where }) => (
          <li key={condition + where}>
            <Tex source={condition} /> <span>{where}</span>
          </li>
        ))}
        {hidden > 1 && <li>and {hidden} more conditions</li>}
      </ul>
    </div>
  );
}
