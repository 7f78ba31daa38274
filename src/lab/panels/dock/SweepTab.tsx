import { useMemo, type JSX } from 'react';
import { AUTO } from '../../../control/methods/index.ts';
import { contenderName, CONTENDERS, withContender } from '../../../study/solvers.ts';
import {
  SWEEP_PARAMETERS,
  SWEEP_QUANTITIES,
  sweepProblems,
  sweepTable,
  type Sweep,
  type SweepAxis,
  type SweepCell,
  type SweepQuantity,
} from '../../../study/sweep.ts';
import { POOL_SIZE } from '../../engine/pool.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { CheckField, choicesOf, SelectField } from '../../widgets/fields.tsx';
import { NumberListField } from './NumberListField.tsx';
import { StudyFrame } from './StudyFrame.tsx';

interface Options extends Omit<Sweep, 'problem'> {
  /** A contender's name, or `AUTO` for the problem's own solver. */
  solver: string;
  quantity: SweepQuantity;
  alone: boolean;
}

interface Result {
  sweep: Sweep;
  cells: SweepCell[];
  coresShared: boolean;
}

const axis = (parameter: SweepAxis['parameter']): SweepAxis => ({
  parameter,
  values: SWEEP_PARAMETERS[parameter].defaults,
});

const study = defineStudy<Options, Result>(
  {
    rows: axis('beta'),
    columns: axis('intervals'),
    solver: contenderName({ method: 'minres' }),
    quantity: 'iterations',
    alone: false,
  },
  ({ problem, graph, options: { rows, columns, solver, alone }, update, guarded }) => {
    const contender = CONTENDERS.find((candidate) => contenderName(candidate) === solver);
    const sweep = {
      problem: contender ? withContender(problem, contender) : problem,
      rows,
      columns,
    };
    const jobs = sweepProblems(sweep).map((variant, k) => {
      const fill = (cell: SweepCell): void =>
        update((result) => ({ ...result, cells: result.cells.with(k, cell) }));
      return guarded(
        async (engine) => fill(await engine.call((api) => api.report(variant, graph))),
        fill,
      );
    });
    return {
      result: { sweep, cells: jobs.map(() => undefined), coresShared: !alone },
      jobs,
      workers: alone ? 1 : POOL_SIZE,
    };
  },
);

function show(
  { sweep, cells, coresShared }: Result,
  quantity: SweepQuantity,
): Parameters<typeof StudyFrame>[0]['shown'] {
  const table = sweepTable(sweep, cells, quantity);
  if (quantity === 'seconds' && coresShared)
    table.caption += ' Times were taken with cores shared between solves.';
  const [first, ...columns] = table.columns;
  const plot: PlotSpec = {
    name: 'Sweep',
    x: { title: first.title, log: true },
    y: { title: SWEEP_QUANTITIES[quantity].title, log: quantity === 'seconds' },
    series: columns.map(({ title }, j) => ({
      name: title,
      x: sweep.rows.values,
      y: table.rows.map(({ [j + 1]: cell }) => (typeof cell === 'number' ? cell : null)),
      style: 'both',
    })),
  };
  return { plot, table };
}

export default function SweepTab(): JSX.Element {
  const { options, result } = study.useStore();
  const { rows, columns, quantity } = options;
  const shown = useMemo(() => result && show(result, quantity), [result, quantity]);
  const solvers = [
    { value: AUTO, label: 'As in the problem' },
    ...CONTENDERS.map(contenderName).map((name) => ({ value: name, label: name })),
  ];
  return (
    <StudyFrame
      study={study}
      name="Sweep"
      shown={shown}
      purpose="Solve the open problem over one or two parameters, and fill a table like the papers’."
    >
      <SelectField
        label="Solver"
        value={options.solver}
        choices={solvers}
        onChange={(solver) => study.setOptions({ solver })}
      />
      <SelectField
        label="Rows"
        value={rows.parameter}
        choices={choicesOf(SWEEP_PARAMETERS)}
        onChange={(parameter) => study.setOptions({ rows: axis(parameter) })}
      />
      <NumberListField
        label="Row values"
        values={rows.values}
        onChange={(values) => study.setOptions({ rows: { ...rows, values } })}
      />
      <SelectField
        label="Columns"
        value={columns?.parameter ?? 'none'}
        choices={choicesOf({ none: 'None', ...SWEEP_PARAMETERS })}
        onChange={(parameter) =>
          study.setOptions({ columns: parameter === 'none' ? undefined : axis(parameter) })
        }
      />
      {columns && (
        <NumberListField
          label="Column values"
          values={columns.values}
          onChange={(values) => study.setOptions({ columns: { ...columns, values } })}
        />
      )}
      <SelectField
        label="In the cells"
        value={quantity}
        choices={Object.entries(SWEEP_QUANTITIES).map(([value, { title }]) => ({
          value: value as SweepQuantity,
          label: title,
        }))}
        onChange={(chosen) => study.setOptions({ quantity: chosen })}
      />
      <CheckField
        label="One at a time, for clean timings"
        checked={options.alone}
        onChange={(alone) => study.setOptions({ alone })}
      />
    </StudyFrame>
  );
}
