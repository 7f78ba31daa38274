import { proxy } from 'comlink';
import { useMemo, type JSX } from 'react';
import { ProblemError } from '../../../problem/errors.ts';
import type { ConvergenceLevel } from '../../../study/convergence.ts';
import { convergenceTable, ERROR_NORMS } from '../../../study/tables.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { NumberField } from '../../widgets/fields.tsx';
import { StudyFrame } from './StudyFrame.tsx';

const [FEWEST_LEVELS, MOST_LEVELS] = [2, 14];

interface Result {
  levels: ConvergenceLevel[];
  referenceNodes?: number;
}

const study = defineStudy<{ levels: number }, Result>(
  { levels: 5 },
  ({ problem, graph, options, update, guarded }) => {
    const listener = proxy((level: ConvergenceLevel) =>
      update(({ levels }) => ({ levels: [...levels, level] })),
    );
    const job = guarded(async (engine) => {
      const referenceNodes = await engine.call((api) =>
        api.convergence(problem, graph, options.levels, listener),
      );
      update((result) => ({ ...result, referenceNodes }));
    });
    return { result: { levels: [] }, jobs: [job], workers: 1 };
  },
);

function errorPlot(levels: ConvergenceLevel[]): PlotSpec {
  return {
    name: 'Convergence',
    x: { title: 'Mesh size h', log: true },
    y: { title: 'Error', log: true },
    series: ERROR_NORMS.map(({ key, title }) => ({
      name: title,
      x: levels.map(({ h }) => h),
      y: levels.map((level) => level[key]),
      style: 'both',
    })),
  };
}

function setLevels(levels = 5): void {
  if (!Number.isInteger(levels) || levels < FEWEST_LEVELS || levels > MOST_LEVELS) {
    throw new ProblemError('', `choose a whole number from ${FEWEST_LEVELS} to ${MOST_LEVELS}.`);
  }
  study.setOptions({ levels });
}

export default function ConvergenceTab(): JSX.Element {
  const { options, result } = study.useStore();
  const shown = useMemo(
    () =>
      result && {
        plot: errorPlot(result.levels),
        table: convergenceTable(result.levels, result.referenceNodes),
      },
    [result],
  );
  return (
    <StudyFrame
      study={study}
      name="Convergence"
      shown={shown}
      purpose="Halve the mesh again and again, and read off the rates at which the errors fall."
    >
      <NumberField label="Levels" value={options.levels} onChange={setLevels} />
      <p className="note">
        From 2 to {2 ** options.levels} intervals an edge, against a solve that is 4 to 64 times
        finer still. Theory gives the rates 2, 2 and 1.
      </p>
    </StudyFrame>
  );
}
