import { lazy, Suspense, type JSX } from 'react';
import { scopeOf } from '../../../formulation/scope.ts';
import { useProblem } from '../../state/document.ts';
import { Boundary } from '../../widgets/Boundary.tsx';
import { Splitter } from '../../widgets/Splitter.tsx';
import { ControlSection } from './ControlSection.tsx';
import { DomainSection } from './DomainSection.tsx';
import { EquationSection } from './EquationSection.tsx';
import { ParameterSection } from './ParameterSection.tsx';
import { SolveBar } from './SolveBar.tsx';
import { StateBoundsSection } from './StateBoundsSection.tsx';
import { Statement } from './Statement.tsx';
import { TargetSection } from './TargetSection.tsx';
import { TimeSection } from './TimeSection.tsx';

const ColumnSection = lazy(() => import('./ColumnSection.tsx'));
const SolverSection = lazy(() => import('./SolverSection.tsx'));
const SeriesSection = lazy(() => import('./SeriesSection.tsx'));

export function ProblemPanel(): JSX.Element {
  const { domain, series = {} } = useProblem();
  return (
    <aside className="problem-panel" aria-label="The problem">
      <div className="sections">
        <Statement />
        <DomainSection />
        <Boundary>
          <Suspense>
            {scopeOf({ domain }).names.some(({ kind }) => kind !== 'built-in name') && (
              <ColumnSection />
            )}
          </Suspense>
        </Boundary>
        <ParameterSection />
        <EquationSection />
        <TimeSection />
        <Boundary>
          <Suspense>{Object.keys(series).length > 0 && <SeriesSection />}</Suspense>
        </Boundary>
        <ControlSection />
        <TargetSection />
        <StateBoundsSection />
        <Boundary>
          <Suspense>
            <SolverSection />
          </Suspense>
        </Boundary>
      </div>
      <SolveBar />
      <Splitter pane="panel" label="Width of the panel" />
    </aside>
  );
}
