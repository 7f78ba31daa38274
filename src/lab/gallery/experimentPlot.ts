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

  const parts = rows.map((row) => row.split(', '));
  const labels = [...new Set(parts.map(([place]) => place))];
  const variants = [...new Set(parts.map(([, variant]) => variant))];
  const series = columns.flatMap((name, colour) =>
    variants.flatMap((variant, k): Series[] => {
      const own = [...rows.keys()].filter((i) => parts[i][1] === variant);
      const entries = own.map((i) => cells[i][colour]);
      if (isRate(entries[0])) return [];
      const line = { name, colour, x: own.map((i) => labels.indexOf(parts[i][0])) };
      const ours = entries.map((entry) => numberOrGap(ourCell(entry, results)));
      const printed = entries.map((entry) => numberOrGap(entry.printed));
      return [
        { ...line, y: ours, style: 'both', unlisted: k > 0, notes: own.map((i) => rows[i]) },
        { ...line, name: `${name}, paper`, y: printed, style: 'dashed', unlisted: true },
      ];
    }),
  );
  return { name: label, x: { title: `${rowTitle} (dotted: the paper)`, labels }, y, series };
}
