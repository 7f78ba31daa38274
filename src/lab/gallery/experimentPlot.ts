import type { Experiment } from '../../study/experiments/experiment.ts';
import { isRate, layoutOf, ourCell, type Results } from '../../study/experiments/results.ts';
import type { PlotSpec, Series } from '../views/plotSpec.ts';

const numberOrGap = (value: unknown): number | null => (typeof value === 'number' ? value : null);

/** The runs' curves if they have any; otherwise the table's columns, with the paper's dotted. */
export function experimentPlot(experiment: Experiment, results: Results): PlotSpec | undefined {
  const { plot, runs, rowTitle, label } = experiment;
  if (!plot) return undefined;
  const y = { title: plot.y, log: plot.log };
  const { rows, columns, cells, compared } = layoutOf(experiment);
  if (!compared) {
    const series = runs.map(({ name }, k): Series => {
      const result = results[k];
      const curve = (typeof result === 'object' && result.curve) || [];
      return { name, x: curve.map((_, i) => i + 1), y: curve, style: 'dots' };
    });
    return { name: label, x: { title: 'Number, in rising order' }, y, series };
  }

  const x = [...rows.keys()];
  const series = columns.flatMap((name, colour): Series[] => {
    const entries = cells.map((row) => row[colour]);
    if (isRate(entries[0])) return [];
    const ours = entries.map((entry) => numberOrGap(ourCell(entry, results)));
    const printed = entries.map((entry) => numberOrGap(entry.printed));
    return [
      { name, x, y: ours, colour, style: 'both' },
      { name: `${name}, paper`, x, y: printed, colour, style: 'dashed', unlisted: true },
    ];
  });
  return { name: label, x: { title: `${rowTitle} (dotted: the paper)`, labels: rows }, y, series };
}
