import type { Column, Table } from '../formats/table.ts';
import type { ConvergenceLevel } from './convergence.ts';
import type { Spectrum } from './spectrum.ts';
import type { TradeOffPoint } from './tradeOff.ts';

export const ERROR_NORMS = [
  { key: 'control', title: 'Control error', tex: '|u - u_h|' },
  { key: 'l2', title: 'L² error', tex: '\\|y - y_h\\|_{L^2}' },
  { key: 'h1', title: 'H¹ error', tex: '|y - y_h|_{H^1}' },
] as const;

export function convergenceTable(levels: ConvergenceLevel[], referenceNodes?: number): Table {
  const reference = referenceNodes
    ? `a solve with ${referenceNodes.toLocaleString('en')} nodes`
    : 'a much finer solve';
  const errorColumns = ERROR_NORMS.flatMap(({ title, tex }): Column[] => [
    { title, tex, format: 'scientific' },
    { title: 'Rate', format: 'fixed' },
  ]);
  return {
    caption: `Errors against ${reference}, and observed rates.`,
    columns: [{ title: 'Nodes', format: 'whole' }, { title: 'h', tex: 'h' }, ...errorColumns],
    rows: levels.map((level, k) => {
      const errors = ERROR_NORMS.flatMap(({ key }) => {
        const rate =
          Math.log(levels[k - 1]?.[key] / level[key]) / Math.log(levels[k - 1]?.h / level.h);
        return [Number.isNaN(level[key]) ? null : level[key], Number.isFinite(rate) ? rate : null];
      });
      return [level.nodes, level.h, ...errors];
    }),
  };
}

export function tradeOffTable(points: TradeOffPoint[]): Table {
  return {
    caption: 'Misfit against the size of the control, over β.',
    columns: [{ title: 'β' }, { title: 'Misfit' }, { title: 'Control norm' }, { title: 'Cost' }],
    rows: points.map(({ value: beta, misfit, controlNorm, objective, converged }) =>
      converged ? [beta, misfit, controlNorm, objective] : [beta, 'not converged', null, null],
    ),
  };
}

export function sparsityTable(points: TradeOffPoint[]): Table {
  return {
    caption: 'The cost against the number of controls in use, over the sparsity.',
    columns: [
      { title: 'Sparsity' },
      { title: 'In use', format: 'whole' },
      { title: 'Misfit' },
      { title: 'Cost' },
      { title: 'Without its term' },
    ],
    rows: points.map(({ value, controlsInUse, misfit, objective, smoothCost, converged }) =>
      converged
        ? [value, controlsInUse!, misfit, objective, smoothCost]
        : [value, 'not converged', null, null, null],
    ),
  };
}

export function spectrumTable(
  entries: { name: string; spectrum?: Spectrum; failure?: string }[],
): Table {
  return {
    caption: 'Extreme eigenvalues in absolute value and their ratio, with no control at a bound.',
    columns: [
      { title: 'Preconditioner' },
      { title: 'Size', format: 'whole' },
      { title: 'Smallest', tex: '|\\lambda|_{\\min}' },
      { title: 'Largest', tex: '|\\lambda|_{\\max}' },
      { title: 'Condition', format: 'scientific' },
      { title: 'Found by' },
    ],
    rows: entries.map(({ name, spectrum, failure }) => {
      if (!spectrum?.size) return [name, spectrum?.size ?? null, null, null, null, failure ?? null];
      const { size, smallest, largest, complete } = spectrum;
      return [
        name,
        size,
        smallest,
        largest,
        largest / smallest,
        complete ? 'dense solver' : `${spectrum.imaginary ? 'Arnoldi' : 'Lanczos'} estimate`,
      ];
    }),
  };
}
