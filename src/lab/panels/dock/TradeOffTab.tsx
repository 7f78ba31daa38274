import { proxy } from 'comlink';
import { useMemo, type JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { sparsityTable, tradeOffTable } from '../../../study/tables.ts';
import type { TradeOffPoint } from '../../../study/tradeOff.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { choicesOf, NumberField, SelectField } from '../../widgets/fields.tsx';
import { StudyFrame } from './StudyFrame.tsx';

const POINTS_A_DECADE = 3;
const ENDS = { least: 'Smallest β', most: 'Largest β' };

const OVER = { beta: 'The control cost β', sparsity: 'The sparsity γ' };

type Options = Record<keyof typeof ENDS, number> & { over: keyof typeof OVER };

const study = defineStudy<Options, { over: Options['over']; points: TradeOffPoint[] }>(
  'tradeOff',
  { least: 1e-4, most: 100, over: 'beta' },
  ({ problem, geometry, options: { least, most, over }, update, guarded }) => {
    const steps = Math.min(
      100,
      Math.max(4, Math.round(POINTS_A_DECADE * Math.abs(Math.log10(most / least)))),
    );
    const betas = Array.from({ length: steps + 1 }, (_, k) =>
      Number((most * (least / most) ** (k / steps)).toPrecision(3)),
    );
    const listener = proxy((point: TradeOffPoint) =>
      update(({ points }) => ({ over, points: [...points, point] })),
    );
    return {
      result: { over, points: [] },
      jobs: [
        guarded((engine) =>
          engine.call((api) =>
            api.tradeOff(problem, geometry, over === 'beta' ? betas : over, listener),
          ),
        ),
      ],
      workers: 1,
    };
  },
);

function curve(all: TradeOffPoint[]): PlotSpec {
  const points = all.filter(({ converged }) => converged);
  const [x, y] = [points.map(({ controlNorm }) => controlNorm), points.map(({ misfit }) => misfit)];
  return {
    name: 'Trade-off',
    x: { title: 'Control norm ‖u‖' },
    y: { title: 'Misfit ‖y − ȳ‖' },
    series: [
      {
        name: 'Optimum',
        x,
        y,
        style: 'both',
        notes: points.map(({ value }) => `β = ${formatNumber(value)}`),
      },
    ],
  };
}

function sparsityCurve(all: TradeOffPoint[]): PlotSpec {
  const points = all.filter(({ converged }) => converged);
  const common = {
    x: points.map(({ controlsInUse }) => controlsInUse!),
    notes: points.map(({ value }) => `γ = ${formatNumber(value)}`),
  };
  return {
    name: 'Trade-off',
    x: { title: 'Controls in use' },
    y: { title: 'Cost' },
    series: [
      {
        ...common,
        name: 'Without the sparsity’s term',
        y: points.map(({ smoothCost }) => smoothCost),
        style: 'both',
      },
      { ...common, name: 'With it', y: points.map(({ objective }) => objective), style: 'dashed' },
    ],
  };
}

export default function TradeOffTab(): JSX.Element {
  const { options, result } = study.useStore();
  const shown = useMemo(
    () =>
      result &&
      (result.over === 'beta'
        ? { plot: curve(result.points), table: tradeOffTable(result.points) }
        : { plot: sparsityCurve(result.points), table: sparsityTable(result.points) }),
    [result],
  );
  const set = (key: keyof typeof ENDS, beta = options[key]): void => {
    if (!(beta > 0 && beta < Infinity)) throw new ProblemError('', 'β must be greater than 0.');
    study.setOptions({ [key]: beta });
  };
  return (
    <StudyFrame
      study={study}
      name="Trade-off"
      shown={shown}
      purpose="See how much misfit each unit of control buys, as β goes from dear to cheap."
    >
      <SelectField
        label="Over"
        value={options.over}
        choices={choicesOf(OVER)}
        onChange={(over) => study.setOptions({ over })}
      />
      {options.over === 'beta' &&
        (['least', 'most'] as const).map((key) => (
          <NumberField
            key={key}
            label={ENDS[key]}
            value={options[key]}
            onChange={(beta) => set(key, beta)}
          />
        ))}
      <p className="note">
        {options.over === 'beta'
          ? 'Each point is the optimum for one β. The bend is where more control stops paying.'
          : 'The sparsity falls a thousandfold, from where it switches every control off. The bend is where more controls stop paying.'}
      </p>
    </StudyFrame>
  );
}
