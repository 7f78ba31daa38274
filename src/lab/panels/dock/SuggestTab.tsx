import { proxy } from 'comlink';
import { useMemo, type JSX } from 'react';
import { ProblemError } from '../../../problem/errors.ts';
import { actsOnBoundary, isMeshDomain } from '../../../problem/problem.ts';
import {
  DEFAULT_SUGGESTIONS,
  suggestionTable,
  withControlsAt,
  withSourcesAt,
  type Suggestion,
  type SuggestOptions,
} from '../../../study/suggest/suggestion.ts';
import type { SuggestNews } from '../../engine/studiesApi.ts';
import { studiesWorker } from '../../engine/workerClient.ts';
import { useProblem } from '../../state/document.ts';
import { defineStudy } from '../../state/study.ts';
import { useView } from '../../state/view.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { CheckField, NumberField } from '../../widgets/fields.tsx';
import { changeKind } from '../problem/change.ts';
import { StudyFrame } from './StudyFrame.tsx';
import './suggest.css';

const CURVES = { cost: 'Greedy', hubs: 'Hubs', random: 'Random' } as const;

interface Result {
  keep: boolean;
  suggestions: Suggestion[];
  /** Of the vertices, in the search for the next control. */
  share: number;
}

const worker = studiesWorker();

const search = defineStudy<SuggestOptions, Result>(
  'suggest',
  { count: DEFAULT_SUGGESTIONS, keep: false },
  ({ problem, geometry, options, update, guarded }) => {
    const listener = proxy((news: SuggestNews) =>
      update((result) =>
        'share' in news
          ? { ...result, ...news }
          : { ...result, share: 0, suggestions: [...result.suggestions, news.suggestion] },
      ),
    );
    const job = guarded(async () => {
      await worker
        .call((api) => api.suggest(problem, geometry, options, listener))
        .finally(() => worker.stop());
    });
    return { result: { keep: options.keep, suggestions: [], share: 0 }, jobs: [job], workers: 1 };
  },
);

const study: typeof search = {
  ...search,
  stop() {
    search.stop();
    worker.stop();
  },
};

function costPlot(suggestions: Suggestion[]): PlotSpec {
  return {
    name: 'Suggested controls',
    x: { title: 'Controls added', whole: true },
    y: { title: 'Optimal cost' },
    series: (['cost', 'hubs', 'random'] as const)
      .filter((key) => key !== 'hubs' || !suggestions[0].points)
      .map((key) => ({
        name: CURVES[key],
        x: suggestions.map(({ added }) => added),
        y: suggestions.map((suggestion) => suggestion[key]),
        style: 'both',
      })),
  };
}

/** An edit like any other, so it can be undone. */
function apply({ controls, points }: Suggestion, keep: boolean): void {
  changeKind((problem) =>
    points ? withSourcesAt(problem, points, keep) : withControlsAt(problem, controls, keep),
  );
  useView.setState({ tab: 'result' });
}

export default function SuggestTab(): JSX.Element {
  const { options, result, status, problem: searched } = study.useStore();
  const { domain, control } = useProblem();
  const suggestions = result?.suggestions;
  const shown = useMemo(
    () =>
      suggestions?.length
        ? { plot: costPlot(suggestions), table: suggestionTable(suggestions) }
        : undefined,
    [suggestions],
  );
  const choice = suggestions?.findLast(({ added }) => added > 0 && added <= options.count);
  const onMesh = isMeshDomain(domain);
  const fits = searched?.domain === domain && (onMesh || actsOnBoundary(control));
  const setCount = (count = DEFAULT_SUGGESTIONS): void => {
    if (!Number.isInteger(count) || count < 1)
      throw new ProblemError('', 'it must be a whole number from 1.');
    study.setOptions({ count });
  };
  return (
    <StudyFrame
      study={study}
      name="Suggest"
      shown={shown}
      purpose={
        onMesh
          ? 'Where should point sources go? Each step tries the places where the adjoint is largest, and moves the best one while the optimal cost falls.'
          : 'Where should the controls go? Each step tries every free vertex and takes the one that gives the lowest optimal cost.'
      }
    >
      <NumberField label="Controls" symbol="k" value={options.count} onChange={setCount} />
      <CheckField
        label="Keep the present controls"
        checked={options.keep}
        onChange={(keep) => study.setOptions({ keep })}
      />
      <p className="note">
        Every cost is that of a real solve, bounds included. Greedy choice is best step by step; the
        best set of k may be better still.
      </p>
      <p className="note">
        {onMesh
          ? 'Each source takes some thirty solves. β and the bounds then count for a source’s whole strength.'
          : 'With time, state bounds, further terms or a singular K each vertex takes a solve of its own, which is slow.'}
      </p>
      <p className="suggest-apply">
        <button
          disabled={!choice || !fits}
          onClick={() => choice && result && apply(choice, result.keep)}
        >
          {choice?.added === 1
            ? 'Use this control'
            : `Use these ${choice?.added ?? options.count} controls`}
        </button>
        {status === 'running' && <progress aria-label="Places tried" value={result?.share} />}
      </p>
    </StudyFrame>
  );
}
