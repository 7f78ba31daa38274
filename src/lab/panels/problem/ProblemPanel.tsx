import type { JSX } from 'react';
import { ColumnSection } from './ColumnSection.tsx';
import { ControlSection } from './ControlSection.tsx';
import { DomainSection } from './DomainSection.tsx';
import { EquationSection } from './EquationSection.tsx';
import { ParameterSection } from './ParameterSection.tsx';
import { SeriesSection } from './SeriesSection.tsx';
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
        <ColumnSection />
        <ParameterSection />
        <EquationSection />
        <TimeSection />
        <SeriesSection />
        <ControlSection />
        <TargetSection />
        <StateBoundsSection />
        <SolverSection />
      </div>
      <SolveBar />
    </aside>
  );
}
