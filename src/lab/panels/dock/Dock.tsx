import { lazy, Suspense, type ComponentType, type JSX, type KeyboardEvent } from 'react';
import { useView, type Tab } from '../../state/view.ts';
import { Boundary } from '../../widgets/Boundary.tsx';
import { FillButton } from '../../widgets/FillButton.tsx';
import { Splitter } from '../../widgets/Splitter.tsx';
import { ResultTab } from './ResultTab.tsx';

/** A study needs more room than the result does. */
const TABS: Record<Tab, { label: string; Panel: ComponentType; tall?: boolean }> = {
  result: { label: 'Result', Panel: ResultTab },
  profile: { label: 'Profile', Panel: lazy(() => import('./ProfileTab.tsx')) },
  workbench: {
    label: 'Workbench',
    Panel: lazy(() => import('../workbench/WorkbenchTab.tsx')),
    tall: true,
  },
  compare: { label: 'Compare', Panel: lazy(() => import('./CompareTab.tsx')), tall: true },
  sweep: { label: 'Sweep', Panel: lazy(() => import('./SweepTab.tsx')), tall: true },
  spectra: { label: 'Spectra', Panel: lazy(() => import('./SpectraTab.tsx')), tall: true },
  convergence: {
    label: 'Convergence',
    Panel: lazy(() => import('./ConvergenceTab.tsx')),
    tall: true,
  },
  tradeOff: { label: 'Trade-off', Panel: lazy(() => import('./TradeOffTab.tsx')), tall: true },
  suggest: { label: 'Suggest', Panel: lazy(() => import('./SuggestTab.tsx')), tall: true },
};
const ORDER = Object.keys(TABS) as Tab[];

export function Dock(): JSX.Element {
  const tab = useView((view) => view.tab);
  const { Panel, tall = false } = TABS[tab];
  const step = ({ key }: KeyboardEvent): void => {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    const next = ORDER.at((ORDER.indexOf(tab) + (key === 'ArrowLeft' ? -1 : 1)) % ORDER.length)!;
    useView.setState({ tab: next });
    document.getElementById(`tab-${next}`)?.focus();
  };
  return (
    <section className="dock" aria-label="Results and studies" data-tall={tall}>
      <Splitter pane={tall ? 'study' : 'dock'} label="Height of the results" />
      <FillButton name={TABS[tab].label} />
      <div role="tablist" onKeyDown={step}>
        {ORDER.map((key) => (
          <button
            key={key}
            id={`tab-${key}`}
            role="tab"
            aria-selected={key === tab}
            tabIndex={key === tab ? 0 : -1}
            onClick={() => useView.setState({ tab: key })}
          >
            {TABS[key].label}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={`tab-${tab}`}>
        <Boundary key={tab}>
          <Suspense>
            <Panel />
          </Suspense>
        </Boundary>
      </div>
    </section>
  );
}
