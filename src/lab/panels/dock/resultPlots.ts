import type { Table } from '../../../formats/table.ts';
import type { VertexControls } from '../../../study/frames.ts';
import type { ResidualPoint, StepRecord } from '../../engine/solveNews.ts';
import { MARKS } from '../../views/marks.ts';
import type { PlotSpec, Series } from '../../views/plotSpec.ts';

/** Zero has no place on a logarithmic axis. */
export const plottable = (residual: number): number => Math.max(residual, 1e-17);
const MOST_PLOTTED_CONTROLS = 1000;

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
  return {
    name: 'Residuals',
    x: {
      title: steps.length > 1 ? 'Iteration, over all active-set steps' : 'Iteration',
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
}: VertexControls): PlotSpec {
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
    colour: '#8a94a0',
  }));
  const values = [MARKS.lower, MARKS.control, MARKS.upper].map(
    ({ label, colour }, side): Series => ({
      ...pick(label, controls, (k) => active[k] === side - 1),
      style: controls.length > 60 ? 'dots' : 'points',
      colour,
    }),
  );
  return {
    name: 'Controls',
    x: {
      title: stride > 1 ? `Control vertex (one in ${stride})` : 'Control vertex',
      labels: controlIds,
    },
    y: { title: 'Control u' },
    series: [...limits, ...values],
  };
}

export function controlsTable({
  ids: controlIds,
  values: controls,
  bounds,
  multipliers,
}: VertexControls): Table {
  const finite = (value?: number): number | null =>
    value !== undefined && Number.isFinite(value) ? value : null;
  return {
    caption: 'The controls, with their bounds and multipliers.',
    columns: ['Vertex', 'Control', 'Lower', 'Upper', 'Multiplier'].map((title) => ({ title })),
    rows: controlIds.map((id, k) => [
      id,
      controls[k],
      finite(bounds.lower[k]),
      finite(bounds.upper[k]),
      finite(multipliers?.[k]),
    ]),
  };
}
