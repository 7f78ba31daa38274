import type { JSX } from 'react';
import { ControlSection } from './ControlSection.tsx';
import { DomainSection } from './DomainSection.tsx';
import { EquationSection } from './EquationSection.tsx';
import { SolveBar } from './SolveBar.tsx';
import { SolverSection } from './SolverSection.tsx';
import { StateBoundsSection } from './StateBoundsSection.tsx';
import { Statement } from './Statement.tsx';
import { TargetSection } from './TargetSection.tsx';
import { TimeSection } from './TimeSection.tsx';

export function ProblemPanel(): JSX.Element {
  return (
    <aside className="problem-panel" aria-label="The problem">
      <div className="sections">
        <Statement />
        <DomainSection />
        <EquationSection />
        <TimeSection />
        <ControlSection />
        <TargetSection />
        <StateBoundsSection />
        <SolverSection />
      </div>
      <SolveBar />
    </aside>
  );
}
