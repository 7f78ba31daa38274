import type { JSX, ReactNode } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { compile } from '../../../formulation/compile.ts';
import type { Report } from '../../../optimise/report.ts';
import { errorBar, isLocalMinimum, termName } from '../../../optimise/wording.ts';
import type { Problem } from '../../../problem/problem.ts';
import { contenderName } from '../../../study/solvers.ts';
import { useSolver } from '../../state/solver.ts';
import { useViewing } from '../../state/viewing.ts';
import { whole } from '../../views/whole.ts';
import { Digits, ErrorRow } from './ErrorRow.tsx';

type Row = [name: string, value: ReactNode, kind?: 'part' | 'solve'];

const number = (value: number | undefined, digits = 6): string | undefined =>
  value === undefined ? undefined : formatNumber(value, digits);

function solverName({ method, preconditioner, parts }: Report, { solver }: Problem): string {
  return contenderName({
    method,
    preconditioner: preconditioner ?? undefined,
    krylov: solver?.krylov,
    inner: parts?.inner === 'exact' ? undefined : parts?.inner,
  });
}

function entryOf([name, value, kind]: Row): JSX.Element {
  return (
    <div key={name} className={kind}>
      <dt>{name}</dt>
      <dd>{value ?? '…'}</dd>
    </div>
  );
}

export default function Summary(): JSX.Element {
  const shown = useSolver((solver) => solver.shown);
  const pinnedCost = useViewing(({ pinned }) => pinned?.cost?.objective);
  const subdomains = useSolver(({ split }) => split?.interfaces.count);
  const { cost, report, uncontrolled, problem, errors } = shown ?? {};
  const doubt = cost && errors && Math.abs(errors.objective * cost.objective);
  const last = report?.meshes?.at(-1);
  const penalised = problem && compile(problem).stateBounds;
  const isNonlinear = problem && compile(problem).nonlinear.length > 0;
  const parts = Object.entries(cost?.terms ?? {}).map(([key, value]): Row => [
    `${termName(key)} part`,
    <Digits key={key} value={value} digits={key === 'stateBounds' ? 4 : 6} doubt={doubt} />,
    'part',
  ]);
  const rows: (Row | false | undefined)[] = [
    report?.controlsInUse !== undefined && ['Controls in use', whole(report.controlsInUse)],
    report && isLocalMinimum(report) && ['A local minimum; curvature', number(report.curvature, 2)],
    penalised && ['Largest violation', number(report?.violation, 4)],
    pinnedCost !== undefined && ['Pinned cost', number(pinnedCost)],
    problem?.control.kind !== 'none' && [
      'With no control, u = 0',
      uncontrolled === null ? 'none found' : number(uncontrolled),
    ],
    ['True residual', report?.residual.toExponential(1), 'solve'],
    ['Nodes / unknowns', report && `${whole(report.nodes)} / ${whole(report.unknowns)}`],
    report?.elements !== undefined && ['Elements', report.elements],
    last?.timeSteps !== undefined && ['Time steps', whole(last.timeSteps)],
    ['Solver', report && solverName(report, problem!)],
    subdomains
      ? ['Iterations / subdomains', report && `${report.iterations} / ${whole(subdomains)}`]
      : [
          `Iterations / ${isNonlinear ? 'linear' : penalised ? 'Newton' : 'active-set'} steps`,
          report && `${report.iterations} / ${report.outerIterations}`,
        ],
    report?.newtonSteps !== undefined && ['Newton steps', whole(report.newtonSteps)],
    ...(report?.levels ?? [])
      .toReversed()
      .map(({ nodes, iterations, outerIterations }): Row => [
        `before, on ${whole(nodes)} nodes`,
        `${iterations} / ${outerIterations}`,
        'part',
      ]),
    report && report.corrections > 0 && ['Corrections', whole(report.corrections)],
  ];
  return (
    <div className="summary" role="region" aria-label="Summary" tabIndex={0}>
      {report?.warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      <dl>
        <div className="cost">
          <dt>Cost</dt>
          <dd>
            <span data-testid="cost">
              {cost ? <Digits value={cost.objective} digits={9} doubt={doubt} grows /> : '…'}
            </span>
            {cost && errors && (
              <small data-testid="cost error">
                {' '}
                ± {errorBar(cost.objective, errors.objective)}
              </small>
            )}
          </dd>
        </div>
        {parts.map(entryOf)}
        <ErrorRow shown={shown} />
        {rows.map((row) => row && entryOf(row))}
      </dl>
    </div>
  );
}
