import { useMemo, type JSX } from 'react';
import { AUTO } from '../../../control/methods/index.ts';
import { defaultPreconditioner } from '../../../control/preconditioners/index.ts';
import { traitsOf, type Traits } from '../../../problem/traits.ts';
import {
  contenderName,
  contenderObstacle,
  CONTENDERS,
  withContender,
} from '../../../study/solvers.ts';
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
import { useProblem } from '../../state/document.ts';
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

/** The options as they hold for a problem: what does not suit it gives way to the usual choice. */
function suited(options: Options, traits: Traits): Options {
  const [rows, columns] = [options.rows, options.columns].map((given) =>
    given && !SWEEP_PARAMETERS[given.parameter].suits(traits)
      ? axis(traits.onGraph ? 'intervals' : 'refine')
      : given,
  );
  const chosen = CONTENDERS.find((contender) => contenderName(contender) === options.solver);
  const usable = options.solver === AUTO || (chosen && !contenderObstacle(chosen, traits));
  const usual = contenderName({
    method: 'minres',
    preconditioner: defaultPreconditioner(traits).id,
  });
  return { ...options, rows: rows!, columns, solver: usable ? options.solver : usual };
}

const study = defineStudy<Options, Result>(
  {
    rows: axis('beta'),
    columns: axis('intervals'),
    solver: '',
    quantity: 'iterations',
    alone: false,
  },
  ({ problem, geometry, options, update, guarded }) => {
    const { rows, columns, solver, alone } = suited(options, traitsOf(problem));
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
        async (engine) => fill(await engine.call((api) => api.report(variant, geometry))),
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
    x: {
      title: first.title,
      log: sweep.rows.parameter !== 'refine',
      whole: sweep.rows.parameter === 'refine',
    },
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
  const { options: given, result } = study.useStore();
  const traits = traitsOf(useProblem());
  const options = suited(given, traits);
  const parameters = choicesOf(SWEEP_PARAMETERS).filter(({ value }) =>
    SWEEP_PARAMETERS[value].suits(traits),
  );
  const { rows, columns } = options;
  const { quantity } = given;
  const shown = useMemo(() => result && show(result, quantity), [result, quantity]);
  const solvers = [
    { value: AUTO, label: 'As in the problem' },
    ...CONTENDERS.filter((contender) => !contenderObstacle(contender, traits))
      .map(contenderName)
      .map((name) => ({ value: name, label: name })),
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
        choices={parameters}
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
        choices={[{ value: 'none' as const, label: 'None' }, ...parameters]}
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
