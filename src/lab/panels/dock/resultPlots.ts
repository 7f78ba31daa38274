import { formatNumber, type Table } from '../../../formats/table.ts';
import type { Errors, MeshRecord } from '../../../optimise/report.ts';
import type { ControlHistory } from '../../../results/controlHistory.ts';
import type { VertexControls } from '../../../results/frames.ts';
import type { NewtonRecord, ResidualPoint, StepRecord } from '../../engine/solveNews.ts';
import { MARKS } from '../../views/marks.ts';
import type { PlotSpec, Series } from '../../views/plotSpec.ts';

/** Zero has no place on a logarithmic axis. */
export const plottable = (residual: number): number => Math.max(residual, 1e-17);
const MOST_PLOTTED_CONTROLS = 1000;
const [MOST_RULES, MOST_LISTED] = [60, 3];
const BOUND_COLOUR = '#8a94a0';

export const isNewton = (steps: StepRecord[]): boolean => steps[0]?.epsilon !== undefined;

/** How far the state is beyond its bounds after each Newton step. */
export function violationPlot(steps: StepRecord[]): PlotSpec {
  const y = steps.map(({ stateViolation = 0 }) => stateViolation);
  return {
    name: 'Violation',
    x: { title: 'Newton step', whole: true },
    y: {
      title: 'Largest violation',
      log: Math.min(...y) > 0 && Math.max(...y) > 10 * Math.min(...y),
    },
    series: [
      {
        name: 'Violation',
        x: steps.map(({ step }) => step),
        y,
        style: steps.length > 40 ? 'line' : 'both',
        colour: 1,
        notes: steps.map(
          ({ epsilon, penalised }) => `ε = ${formatNumber(epsilon!)}, ${penalised} nodes`,
        ),
      },
    ],
  };
}

export function newtonPlot(steps: NewtonRecord[]): PlotSpec {
  const seriesOf = (name: string, chosen: NewtonRecord[], style: Series['style']): Series => ({
    name,
    x: chosen.map(({ newtonStep }) => newtonStep),
    y: chosen.map(({ residual }) => plottable(residual)),
    style,
    notes: chosen.map(
      ({ objective, share }) =>
        `cost ${formatNumber(objective, 8)}, step length ${formatNumber(share)}`,
    ),
  });
  const fallbacks = steps.filter(({ gaussNewton }) => gaussNewton);
  return {
    name: 'Newton steps',
    x: { title: 'Newton step', whole: true },
    y: { title: 'Nonlinear residual', log: true },
    series: [
      seriesOf('Newton', steps, 'both'),
      ...(fallbacks.length > 0 ? [seriesOf('Gauss–Newton', fallbacks, 'points')] : []),
    ],
  };
}

/** The estimated errors on the way to an accuracy. */
export function meshesPlot(meshes: MeshRecord[], accuracy: number): PlotSpec {
  const x = meshes.map(({ unknowns }) => unknowns);
  const notes = meshes.map(
    ({ nodes, timeSteps }) => `${nodes} nodes${timeSteps ? `, ${timeSteps} steps` : ''}`,
  );
  const seriesOf = (name: string, key: keyof Errors): Series[] =>
    meshes.some(({ error }) => error[key] > 0)
      ? [{ name, x, y: meshes.map(({ error }) => plottable(error[key])), style: 'both', notes }]
      : [];
  return {
    name: 'Error against unknowns',
    x: { title: 'Unknowns', log: true },
    y: { title: 'Estimated error', log: true },
    series: [
      ...seriesOf('Cost', 'objective'),
      ...seriesOf('Control', 'control'),
      ...seriesOf('State', 'state'),
      {
        name: 'Asked for',
        x: [x[0], x.at(-1)!],
        y: [accuracy, accuracy],
        style: 'line',
        colour: BOUND_COLOUR,
      },
    ],
  };
}

export function residualPlot(points: ResidualPoint[], steps: StepRecord[]): PlotSpec {
  if (points.length === 0) {
    return {
      name: 'Residuals',
      x: { title: 'Active-set step', whole: true },
      y: { title: 'Optimality gap', log: true },
      series: [
        {
          name: 'Gap',
          x: steps.map(({ step }) => step),
          y: steps.map(({ violation }) => plottable(violation)),
          style: 'both',
        },
      ],
    };
  }
  // A gap in the line between active-set steps.
  const broken = points.flatMap((point, k) =>
    k > 0 && points[k - 1].step !== point.step ? [null, point] : [point],
  );
  const y = broken.map((point) => point && plottable(point.residual));
  const starts = points.filter((point, k) => k > 0 && points[k - 1].step !== point.step);
  return {
    name: 'Residuals',
    rules: starts.length > MOST_RULES ? [] : starts.map(({ iteration }) => iteration - 0.5),
    x: {
      title: steps.length > 1 ? 'Iteration, over all steps' : 'Iteration',
      whole: true,
    },
    y: { title: 'Residual', log: true },
    series: [
      {
        name: 'Residual',
        x: broken.map((point) => point && point.iteration),
        y,
        style: points.length < 15 ? 'both' : 'line',
      },
    ],
  };
}

export function controlsPlot({
  ids: controlIds,
  values: controls,
  active,
  bounds,
  areActuators,
}: VertexControls): PlotSpec {
  const kind = areActuators ? 'Actuator' : 'Control vertex';
  const stride = Math.ceil(controls.length / MOST_PLOTTED_CONTROLS);
  const places = [...controls.keys()].filter((k) => k % stride === 0);
  const pick = (name: string, values: Float64Array, keeps: (k: number) => boolean): Series => {
    const x = places.filter(keeps);
    return {
      name,
      x,
      y: x.map((k) => values[k]),
      notes: x.map((k) => controlIds[k]),
      unlisted: true,
    };
  };
  const limits = Object.values(bounds).map((values): Series => ({
    ...pick('Bound', values, (k) => Number.isFinite(values[k])),
    style: 'dashes',
    colour: BOUND_COLOUR,
  }));
  const values = [MARKS.lower, MARKS.control, MARKS.upper, MARKS.unused].map(
    ({ label, colour }, side): Series => ({
      ...pick(label, controls, (k) => active[k] === side - 1),
      style: controls.length > 60 ? 'dots' : 'points',
      colour,
    }),
  );
  return {
    name: 'Controls',
    x: {
      title: stride > 1 ? `${kind} (one in ${stride})` : kind,
      labels: controlIds,
    },
    y: { title: 'Control u' },
    series: [...limits, ...values],
  };
}

export function historyPlot({ times, single, controls, lower, upper }: ControlHistory): PlotSpec {
  const bound = (curve: number[]): Series => ({
    name: 'Bound',
    x: times,
    y: curve.map((value) => (Number.isFinite(value) ? value : null)),
    style: 'dashed',
    colour: BOUND_COLOUR,
    unlisted: true,
  });
  const curves = controls.map(({ name, values }, colour): Series => ({
    ...{ name, colour, x: times, y: values },
    style: times.length > 1 ? 'line' : 'points',
    unlisted: single && controls.length > MOST_LISTED,
  }));
  const bounds = [...lower, ...upper].map(bound);
  return {
    name: 'Controls over time',
    x: { title: bounds.length > 0 ? 'Time t (dotted: bounds)' : 'Time t' },
    y: { title: 'Control u' },
    series: [...curves, ...bounds],
  };
}

export function historyTable({ times, controls }: ControlHistory): Table {
  return {
    caption: 'The controls over time.',
    columns: ['t', ...controls.map(({ name }) => name)].map((title) => ({ title })),
    rows: times.map((time, k) => [time, ...controls.map(({ values }) => values[k])]),
  };
}

export function controlsTable({
  ids: controlIds,
  values: controls,
  bounds,
  multipliers,
  areActuators,
}: VertexControls): Table {
  const finite = (value?: number): number | null =>
    value !== undefined && Number.isFinite(value) ? value : null;
  return {
    caption: 'The controls, with their bounds and multipliers.',
    columns: [areActuators ? 'Actuator' : 'Vertex', 'Control', 'Lower', 'Upper', 'Multiplier'].map(
      (title) => ({ title }),
    ),
    rows: controlIds.map((id, k) => [
      id,
      controls[k],
      finite(bounds.lower[k]),
      finite(bounds.upper[k]),
      finite(multipliers?.[k]),
    ]),
  };
}
