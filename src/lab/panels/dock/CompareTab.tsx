import { proxy } from 'comlink';
import { useMemo, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Problem } from '../../../problem/problem.ts';
import { METHODS, named } from '../../../solvers/methods/index.ts';
import type { Method } from '../../../solvers/methods/method.ts';
import { preconditionersOf } from '../../../solvers/preconditioners/own.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import type { RacePoint } from '../../../study/compare.ts';
import { compareTable, referenceProblem, type RaceEntry } from '../../../study/compareTable.ts';
import {
  contenderName,
  contenderRefusal,
  contendersOf,
  isSameContender,
  usualContenders,
  withContender,
  type Contender,
} from '../../../study/solvers.ts';
import { POOL_SIZE } from '../../engine/pool.ts';
import { useProblem } from '../../state/document.ts';
import { defineStudy } from '../../state/study.ts';
import { useView } from '../../state/view.ts';
import type { PlotSpec, Series } from '../../views/plotSpec.ts';
import { CheckField, choicesOf, SelectField } from '../../widgets/fields.tsx';
import { Explained, usableFirst } from './Explained.tsx';
import { plottable } from './resultPlots.ts';
import { StudyFrame } from './StudyFrame.tsx';

const AGAINST = { iteration: 'Iterations', seconds: 'Time' };
const STEP_COLOUR = '#7d8896';
const NORMS = { both: 'Both norms', own: 'Minimised norm', true: 'True residual' };

interface Options {
  chosen: Contender[];
  against: keyof typeof AGAINST;
  norms: keyof typeof NORMS;
  alone: boolean;
}

interface Result {
  lanes: (RaceEntry & { contender: Contender; points: RacePoint[] })[];
  reference?: Float64Array;
  coresShared: boolean;
}

function isAmong(list: Contender[], contender: Contender): boolean {
  return list.some((other) => isSameContender(other, contender));
}

/** Those of the ticked ones that apply; if none does, the usual ones. */
function entrants({ chosen }: Options, problem: Problem): Contender[] {
  const formulation = compile(problem);
  const usable = contendersOf(formulation).filter(
    (contender) => isAmong(chosen, contender) && !contenderRefusal(contender, formulation),
  );
  return usable.length > 0 ? usable : usualContenders(formulation, problem.solver);
}

const study = defineStudy<Options, Result>(
  'compare',
  { chosen: [], against: 'iteration', norms: 'both', alone: false },
  ({ problem, geometry, options, update, guarded }) => {
    const chosen = entrants(options, problem);
    const races = chosen.map((contender, k) => {
      const change = (
        values: (lane: Result['lanes'][number]) => Partial<Result['lanes'][number]>,
      ): void =>
        update((result) => ({
          ...result,
          lanes: result.lanes.with(k, { ...result.lanes[k], ...values(result.lanes[k]) }),
        }));
      const listener = proxy((news: RacePoint[]) =>
        change(({ points }) => ({ points: points.concat(news) })),
      );
      return guarded(
        async (engine) => {
          const result = await engine.call((api) =>
            api.race(withContender(problem, contender), geometry, listener),
          );
          change(() => ({ result }));
        },
        () => change(() => ({ failure: 'failed' })),
      );
    });
    const findReference = guarded(async (engine) => {
      const { controls } = await engine.call((api) =>
        api.race(
          referenceProblem(problem),
          geometry,
          proxy(() => {}),
        ),
      );
      update((result) => ({ ...result, reference: controls }));
    });
    const lanes = chosen.map((contender) => ({
      contender,
      name: contenderName(contender),
      points: [],
    }));
    return {
      result: { lanes, coresShared: !options.alone },
      jobs: [findReference, ...races],
      workers: options.alone ? 1 : POOL_SIZE,
    };
  },
);

/** Starts a race of these. */
export function startRace(chosen: Contender[]): void {
  study.setOptions({ chosen });
  useView.setState({ tab: 'compare' });
  void study.run();
}

/** With bounds each step has another system, so the residual jumps up again after the end of the one before. */
function stepEnds(lanes: Result['lanes'], { against, norms }: Options): Series[] {
  const ends = lanes.flatMap(({ name, points }) =>
    points.flatMap((point, k) => {
      const y = norms === 'true' ? point.true : (points[k - 1]?.own ?? point.true);
      const isMarked = point.own === null && points.at(-1)!.step > 1;
      return isMarked
        ? { x: point[against], y: plottable(y), note: `${name}: step ${point.step} ends` }
        : [];
    }),
  );
  if (ends.length === 0) return [];
  const [x, y, notes] = [
    ends.map((end) => end.x),
    ends.map((end) => end.y),
    ends.map((end) => end.note),
  ];
  return [
    {
      name: 'An active-set step ends, and the system changes',
      x,
      y,
      notes,
      style: 'points',
      colour: STEP_COLOUR,
    },
  ];
}

function racePlot({ lanes }: Result, options: Options): PlotSpec {
  const { against, norms } = options;
  const series = lanes.flatMap(({ name, points, contender }, colour): Series[] => {
    const line = (norm: 'own' | 'true'): Series => {
      const kept = points.filter((point) => point[norm] !== null);
      const y = kept.map((point) => plottable(point[norm]!));
      return {
        name,
        colour,
        x: kept.map((point) => point[against]),
        y,
        style: y.length < 12 ? 'both' : 'line',
      };
    };
    const own = line('own');
    const ownName = `${name}, ${named(METHODS, contender.method)?.norm}`;
    if (norms === 'true' || own.x.length === 0) return [line('true')];
    if (norms === 'own') return [{ ...own, name: ownName }];
    return [
      { ...own, name: ownName },
      { ...line('true'), name: `${name}, true`, style: 'dashed', unlisted: true },
    ];
  });
  const y = {
    both: 'Relative residual (dotted: true)',
    own: 'Relative minimised residual',
    true: 'True residual, largest of the three blocks',
  }[norms];
  return {
    name: 'Comparison',
    x: { title: against === 'seconds' ? 'Seconds, set-up included' : 'Iteration' },
    y: { title: y, log: true },
    series: [...series, ...stepEnds(lanes, options)],
  };
}

/** A preconditioner or a method without one, with the contenders that use it and apply. The usual ones come first. */
function groupsOf(
  problem: Problem,
): { choice: Preconditioner | Method; usable: Contender[]; refusal?: string }[] {
  const formulation = compile(problem);
  const usual = usualContenders(formulation, problem.solver).map(
    ({ preconditioner }) => preconditioner,
  );
  const choices = [
    ...preconditionersOf(formulation),
    ...METHODS.filter(({ preconditioners }) => !preconditioners),
  ];
  choices.sort((a, b) => Number(usual.includes(b.id)) - Number(usual.includes(a.id)));
  return choices.map((choice) => {
    const all = contendersOf(formulation).filter(
      ({ method, preconditioner }) => (preconditioner ?? method) === choice.id,
    );
    const usable = all.filter((contender) => !contenderRefusal(contender, formulation));
    return {
      choice,
      usable,
      refusal: usable.length > 0 ? undefined : contenderRefusal(all[0], formulation),
    };
  });
}

function boxLabel({ method, preconditioner, krylov }: Contender): string {
  if (!preconditioner) return 'Include';
  return [named(METHODS, method)!.label, krylov?.toUpperCase()].filter(Boolean).join(', ');
}

export default function CompareTab(): JSX.Element {
  const { options, result } = study.useStore();
  const shown = useMemo(
    () =>
      result && {
        plot: racePlot(result, options),
        table: compareTable(result.lanes, result.reference, result.coresShared),
      },
    [result, options],
  );
  const problem = useProblem();
  const chosen = entrants(options, problem);
  const box = (contender: Contender): JSX.Element => (
    <CheckField
      key={boxLabel(contender)}
      label={boxLabel(contender)}
      checked={isAmong(chosen, contender)}
      onChange={(on) =>
        study.setOptions({
          chosen: on
            ? [...chosen, contender]
            : chosen.filter((other) => !isSameContender(other, contender)),
        })
      }
    />
  );
  return (
    <StudyFrame
      study={study}
      name="Comparison"
      shown={shown}
      purpose="Tick solvers and press Run to watch their residuals race on the open problem."
    >
      <SelectField
        label="Against"
        value={options.against}
        choices={choicesOf(AGAINST)}
        onChange={(against) => study.setOptions({ against })}
      />
      <SelectField
        label="Residual"
        value={options.norms}
        choices={choicesOf(NORMS)}
        onChange={(norms) => study.setOptions({ norms })}
      />
      <CheckField
        label="One at a time, for clean timings"
        checked={options.alone}
        onChange={(alone) => study.setOptions({ alone })}
      />
      {usableFirst(groupsOf(problem)).map(({ choice, usable, refusal }) => (
        <Explained key={choice.id} choice={choice} refusal={refusal}>
          {usable.map(box)}
        </Explained>
      ))}
    </StudyFrame>
  );
}
