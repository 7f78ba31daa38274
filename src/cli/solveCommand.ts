import type { Command } from 'commander';
import type { Report } from '../optimise/report.ts';
import { solveProblem } from '../optimise/solve.ts';
import { describePosition, isLocalMinimum, termName, withError } from '../optimise/wording.ts';
import { ProblemError } from '../problem/errors.ts';
import { EXIT, fail, raiseExitCode } from './exit.ts';
import { addFieldsOption, saveFields } from './fieldsOption.ts';
import { loadProblem, type Overrides } from './loadProblem.ts';
import { addSolverOptions } from './solverOptions.ts';

export function addSolveCommand(program: Command): void {
  addFieldsOption(addSolverOptions(program.command('solve')))
    .description('solve problem files')
    .argument(
      '<files...>',
      'problem files (JSON), or graphs and meshes to pose a default problem on',
    )
    .option('--json', 'print one line of JSON for each problem')
    .option('--estimate', 'also estimate the error of the mesh, by solving on a finer one')
    .action(solveFiles);
}

async function solveFiles(
  files: string[],
  {
    json,
    fields,
    estimate,
    ...overrides
  }: Overrides & { json?: boolean; fields?: string; estimate?: boolean },
): Promise<void> {
  if (fields && files.length > 1)
    return fail(new ProblemError('--fields', 'writes one answer, so give one problem.'));
  for (const file of files) {
    try {
      const warnings: string[] = [];
      const { problem, geometry } = await loadProblem(file, overrides, (text) =>
        warnings.push(text),
      );
      const { report, space, prepared } = await solveProblem(problem, geometry, {
        estimates: estimate,
      });
      try {
        report.warnings.unshift(...warnings);
        printReport(file, report, json);
        if (fields) await saveFields({ geometry, space, prepared }, fields);
      } finally {
        prepared.release();
      }
    } catch (error) {
      fail(error, file);
    }
  }
}

export function printReport(file: string, report: Report, json?: boolean): void {
  console.log(json ? JSON.stringify({ file, ...report }) : describe(file, report));
  if (!report.converged) raiseExitCode(EXIT.notConverged);
}

function describe(file: string, report: Report): string {
  const digits = (value: number): number => Number(value.toPrecision(10));
  const { method, preconditioner, parts, levels, error } = report;
  const ofParts = parts && `${parts.mass} mass, ${parts.inner} inner solves`;
  const coarser = levels?.map(
    (level) =>
      `${level.iterations} iterations in ${level.outerIterations} steps on ${level.nodes} nodes`,
  );
  const rows: [name: string, value: string | number | undefined][] = [
    ['method', [method, preconditioner, ofParts].filter(Boolean).join(', ')],
    ['size', `${report.nodes} nodes, ${report.unknowns} unknowns`],
    ['elements', report.elements],
    ['time steps', report.meshes?.at(-1)?.timeSteps],
    [
      'meshes',
      report.meshes && report.meshes.length > 1
        ? `${report.meshes.length}, from ${report.meshes[0].nodes} nodes`
        : undefined,
    ],
    ['iterations', report.iterations],
    ['corrections', report.corrections || undefined],
    ['active-set steps', report.outerIterations],
    ['Newton steps', report.newtonSteps],
    ['coarser meshes', coarser?.join(', ')],
    ['residual', report.residual.toExponential(2)],
    [
      'estimated error',
      error &&
        `${error.objective.toExponential(1)} in the cost, ${error.control.toExponential(1)} in the control, ${error.state.toExponential(1)} in the state`,
    ],
    ['cost', error ? withError(report.objective, error.objective) : digits(report.objective)],
    ...Object.entries(report.terms).map(([key, value]): [string, number] => [
      `  ${termName(key).toLowerCase()}`,
      digits(value),
    ]),
    [
      'minimum',
      isLocalMinimum(report)
        ? `local, with a relative curvature of ${report.curvature!.toPrecision(2)}`
        : undefined,
    ],
    ['misfit', digits(report.misfit)],
    ['control norm', digits(report.controlNorm)],
    ['state', `${digits(report.stateMin)} to ${digits(report.stateMax)}`],
    ['control', `${digits(report.controlMin)} to ${digits(report.controlMax)}`],
    ['actuators', report.actuators?.map(digits).join(', ')],
    ['controls in use', report.controlsInUse],
    ...(report.sensors ?? []).map(({ at, reached, measured }): [string, string] => [
      'sensor',
      `${describePosition(at)}: reached ${[reached].flat().map(digits).join(', ')}${measured === undefined ? '' : `, measured ${[measured].flat().map(digits).join(', ')}`}`,
    ]),
    ['largest violation', report.violation?.toExponential(2)],
    ...report.warnings.map((warning): [string, string] => ['warning', warning]),
  ];
  const verdict = report.converged ? 'converged' : 'NOT converged';
  const lines = rows
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  ${name.padEnd(17)} ${value}`);
  return [`${file}: ${verdict} in ${report.seconds.toPrecision(2)} s`, ...lines].join('\n');
}
