import { proxy } from 'comlink';
import { useMemo, type JSX } from 'react';
import { ProblemError } from '../../../problem/errors.ts';
import { isMeshDomain, type Problem } from '../../../problem/problem.ts';
import type { ConvergenceLevel } from '../../../study/convergence.ts';
import { convergenceTable, ERROR_NORMS } from '../../../study/tables.ts';
import { useProblem } from '../../state/document.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { NumberField } from '../../widgets/fields.tsx';
import { StudyFrame } from './StudyFrame.tsx';

const [FEWEST_LEVELS, MOST_LEVELS] = [2, 14];

const usualLevels = ({ domain }: Problem): number => (isMeshDomain(domain) ? 3 : 5);

interface Result {
  levels: ConvergenceLevel[];
  referenceNodes?: number;
}

const study = defineStudy<{ levels?: number }, Result>(
  'convergence',
  {},
  ({ problem, geometry, options, update, guarded }) => {
    const listener = proxy((level: ConvergenceLevel) =>
      update(({ levels }) => ({ levels: [...levels, level] })),
    );
    const job = guarded(async (engine) => {
      const referenceNodes = await engine.call((api) =>
        api.convergence(problem, geometry, options.levels ?? usualLevels(problem), listener),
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

function setLevels(levels?: number): void {
  if (
    levels !== undefined &&
    (!Number.isInteger(levels) || levels < FEWEST_LEVELS || levels > MOST_LEVELS)
  ) {
    throw new ProblemError('', `choose a whole number from ${FEWEST_LEVELS} to ${MOST_LEVELS}.`);
  }
  study.setOptions({ levels });
}

export default function ConvergenceTab(): JSX.Element {
  const { options, result } = study.useStore();
  const problem = useProblem();
  const levels = options.levels ?? usualLevels(problem);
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
      <NumberField label="Levels" value={levels} onChange={setLevels} />
      <p className="note">
        {isMeshDomain(problem.domain)
          ? `The domain’s mesh and ${levels - 1} refinements of it, so start from a coarse one.`
          : `From 2 to ${2 ** levels} intervals per edge.`}{' '}
        The reference is 4 to 64 times finer still. For linear elements, theory gives the rates 2, 2
        and 1.
      </p>
    </StudyFrame>
  );
}
