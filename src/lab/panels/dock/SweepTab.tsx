import { useMemo, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { BLANK } from '../../../problem/examples.ts';
import type { Problem } from '../../../problem/problem.ts';
import { AUTO, METHODS, named } from '../../../solvers/methods/index.ts';
import { defaultPreconditioner } from '../../../solvers/preconditioners/index.ts';
import { preconditionerNamed } from '../../../solvers/preconditioners/own.ts';
import {
  contenderName,
  contenderRefusal,
  contendersOf,
  usualContenders,
  type Contender,
} from '../../../study/solvers.ts';
import {
  SWEEP_QUANTITIES,
  sweepProblems,
  sweepTable,
  type Sweep,
  type SweepAxis,
  type SweepCell,
  type SweepQuantity,
} from '../../../study/sweep.ts';
import { NO_AXIS, sweepParameter, sweepParameters } from '../../../study/sweepParameters.ts';
import { POOL_SIZE } from '../../engine/pool.ts';
import { useProblem } from '../../state/document.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { CheckField, SelectField } from '../../widgets/fields.tsx';
import { NumberListField } from './NumberListField.tsx';
import { StudyFrame } from './StudyFrame.tsx';

interface Options extends Omit<Sweep, 'problem' | 'solvers'> {
  /** A contender's name, or `AUTO` for the problem's own solver. */
  solver: string;
  /** The names of those that run beside it. */
  rivals: string[];
  quantity: SweepQuantity;
  alone: boolean;
}

interface Result {
  sweep: Sweep;
  cells: SweepCell[];
  coresShared: boolean;
}

const axis = (problem: Problem, parameter: string): SweepAxis => ({
  parameter,
  values: sweepParameter(problem, parameter).defaults,
});

/** The names of those that apply. Only FETI-DP has subdomains to vary. */
function solversFor(problem: Problem, axes: (SweepAxis | undefined)[]): string[] {
  const isSplit = axes.some(
    (given) => given?.parameter === 'subdomains' || given?.parameter === 'ratio',
  );
  const suits = ({ method }: Contender = {}): boolean =>
    !isSplit || named(METHODS, method)?.preconditioners === 'interface';
  const usable = contendersOf(compile(problem)).filter(
    (contender) => suits(contender) && !contenderRefusal(contender, compile(problem)),
  );
  return [...(suits(problem.solver) ? [AUTO] : []), ...usable.map(contenderName)];
}

/** One whose iterations are worth a table: the problem's own, or else the first with its usual preconditioner. */
function usualSolver(problem: Problem, solvers: string[]): string {
  if (solvers.includes(AUTO) && named(METHODS, problem.solver?.method)?.preconditioners)
    return AUTO;
  const formulation = compile(problem);
  const usual = [
    ...usualContenders(formulation).filter(
      ({ preconditioner }) => preconditionerNamed(formulation, preconditioner)?.isOwn,
    ),
    ...contendersOf(formulation).filter(
      ({ method, preconditioner }) =>
        preconditioner === defaultPreconditioner(formulation, named(METHODS, method)).id,
    ),
  ];
  return usual.map(contenderName).find((name) => solvers.includes(name)) ?? AUTO;
}

/** The options as they hold for a problem: what does not suit it gives way to the usual choice. */
function suited(options: Options, problem: Problem): Options {
  const formulation = compile(problem);
  const [rows, columns] = [options.rows, options.columns].map((given) =>
    given && !sweepParameters(problem).has(given.parameter)
      ? axis(problem, formulation.domain.kind === 'graph' ? 'intervals' : 'refine')
      : given,
  );
  const solvers = solversFor(problem, [rows, columns]);
  const solver = solvers.includes(options.solver) ? options.solver : usualSolver(problem, solvers);
  const rivals = options.rivals.filter((name) => name !== solver && solvers.includes(name));
  return { ...options, rows: rows!, columns, solver, rivals };
}

const study = defineStudy<Options, Result>(
  'sweep',
  {
    rows: axis(BLANK, 'beta'),
    columns: axis(BLANK, 'intervals'),
    solver: '',
    rivals: [],
    quantity: 'iterations',
    alone: false,
  },
  ({ problem, geometry, options, update, guarded }) => {
    const { rows, columns, solver, rivals, alone } = suited(options, problem);
    const solvers = [solver, ...rivals].map(
      (name): Contender =>
        contendersOf(compile(problem)).find((candidate) => contenderName(candidate) === name) ?? {
          method: AUTO,
          ...problem.solver,
        },
    );
    const sweep = { problem, rows, columns, solvers };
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
      log: sweep.rows.parameter !== 'refine' && sweep.rows.values.every((value) => value > 0),
      whole: sweep.rows.parameter === 'refine',
    },
    y: {
      title: SWEEP_QUANTITIES[quantity].title,
      log: quantity === 'seconds' || quantity === 'violation',
    },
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
  const problem = useProblem();
  const formulation = compile(problem);
  const options = suited(given, problem);
  const parameters = [...sweepParameters(problem)].map(([value, { label }]) => ({ value, label }));
  const { rows, columns } = options;
  const { quantity } = given;
  const shown = useMemo(() => result && show(result, quantity), [result, quantity]);
  const solvers = solversFor(problem, [rows, columns]).map((value) => ({
    value,
    label: value === AUTO ? 'As in the problem' : value,
  }));
  const quantities = Object.entries(SWEEP_QUANTITIES)
    .map(([value, { title }]) => ({ value: value as SweepQuantity, label: title }))
    .filter(({ value }) => value !== 'violation' || value === quantity || formulation.stateBounds);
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
      {[...options.rivals, NO_AXIS].map((rival, k) => (
        <SelectField
          key={k}
          label={k === 0 ? 'Against' : `Against ${k + 1}`}
          value={rival}
          choices={[
            { value: NO_AXIS, label: rival === NO_AXIS ? 'No other solver' : 'Remove' },
            ...solvers.filter(({ value }) => value !== options.solver),
          ]}
          onChange={(name) =>
            study.setOptions({
              rivals: [...new Set(options.rivals.toSpliced(k, 1, name))].filter(
                (each) => each !== NO_AXIS,
              ),
            })
          }
        />
      ))}
      <SelectField
        label="Rows"
        value={rows.parameter}
        choices={parameters}
        onChange={(parameter) => study.setOptions({ rows: axis(problem, parameter) })}
      />
      <NumberListField
        label="Row values"
        values={rows.values}
        onChange={(values) => study.setOptions({ rows: { ...rows, values } })}
      />
      <SelectField
        label="Columns"
        value={columns?.parameter ?? NO_AXIS}
        choices={[{ value: NO_AXIS, label: 'None' }, ...parameters]}
        onChange={(parameter) =>
          study.setOptions({
            columns: parameter === NO_AXIS ? undefined : axis(problem, parameter),
          })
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
        choices={quantities}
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
