import { useMemo, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Formulation } from '../../../formulation/formulation.ts';
import { defaultPreconditioner } from '../../../solvers/preconditioners/index.ts';
import { preconditionersOf } from '../../../solvers/preconditioners/own.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import type { Spectrum, SpectrumOf } from '../../../study/spectrum.ts';
import { spectrumTable } from '../../../study/tables.ts';
import { POOL_SIZE } from '../../engine/pool.ts';
import { useProblem } from '../../state/document.ts';
import { defineStudy } from '../../state/study.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { CheckField, choicesOf, SelectField } from '../../widgets/fields.tsx';
import { Explained, ticked, usableFirst } from './Explained.tsx';
import { StudyFrame } from './StudyFrame.tsx';

const MATRICES: Record<SpectrumOf, string> = { system: 'Whole system', schur: 'Schur complement' };
const SCALES = { signed: 'Signed, linear', size: 'Size, logarithmic' };

function offered(formulation: Formulation): Preconditioner[] {
  return preconditionersOf(formulation).filter(({ onInterface }) => !onInterface);
}

interface Options {
  chosen: string[];
  of: SpectrumOf;
  scale: keyof typeof SCALES;
}

interface Result {
  of: SpectrumOf;
  entries: { name: string; spectrum?: Spectrum; failure?: string }[];
}

/** Those of the ticked ones that apply; if none does, the usual one. */
function usable(chosen: string[], formulation: Formulation): Preconditioner[] {
  const found = offered(formulation).filter(
    ({ id, refusal }) => chosen.includes(id) && !refusal?.(formulation),
  );
  return found.length > 0 ? found : [defaultPreconditioner(formulation)];
}

const study = defineStudy<Options, Result>(
  'spectra',
  {
    chosen: ['ideal', 'P1', 'P2', 'matching', 'S0', 'S1', 'S2', 'S3', 'S4'],
    of: 'system',
    scale: 'signed',
  },
  ({ problem, geometry, options: { chosen, of }, update, guarded }) => {
    const picked = usable(chosen, compile(problem));
    const jobs = picked.map(({ id, label }, k) => {
      const fill = (values: Partial<Result['entries'][number]>): void =>
        update((result) => ({
          ...result,
          entries: result.entries.with(k, { name: label, ...values }),
        }));
      return guarded(
        async (engine) =>
          fill({ spectrum: await engine.call((api) => api.spectrum(problem, geometry, id, of)) }),
        () => fill({ failure: 'failed' }),
      );
    });
    return {
      result: { of, entries: picked.map(({ label }) => ({ name: label })) },
      jobs,
      workers: POOL_SIZE,
    };
  },
);

function spectrumPlot({ of, entries }: Result, scale: Options['scale']): PlotSpec {
  const complete = entries.every(({ spectrum }) => spectrum?.complete !== false);
  if (scale === 'signed' && entries.some(({ spectrum }) => spectrum?.imaginary)) {
    return {
      name: 'Spectra',
      x: { title: `Real part of λ${complete ? '' : ' (Ritz values)'}` },
      y: { title: 'Imaginary part', sameScale: true },
      series: entries.map(({ name, spectrum }) => {
        const x = spectrum?.values ?? [];
        return { name, x, y: spectrum?.imaginary ?? x.map(() => 0), style: 'dots' };
      }),
    };
  }
  const symbol = scale === 'size' ? '|λ|' : 'λ';
  return {
    name: 'Spectra',
    x: { title: complete ? 'Eigenvalue number' : 'Ritz value number (Lanczos)' },
    y: {
      title: `${symbol} of the preconditioned ${of === 'system' ? 'system' : 'Schur complement'}`,
      log: scale === 'size',
    },
    series: entries.map(({ name, spectrum }) => {
      const values = spectrum?.values ?? [];
      return {
        name,
        x: values.map((_, k) => k + 1),
        y:
          scale === 'size'
            ? values.map((value, k) => Math.hypot(value, spectrum!.imaginary?.[k] ?? 0))
            : values,
        style: 'dots',
      };
    }),
  };
}

export default function SpectraTab(): JSX.Element {
  const { options, result } = study.useStore();
  const formulation = compile(useProblem());
  const chosen = usable(options.chosen, formulation).map(({ id }) => id);
  const shown = useMemo(
    () =>
      result && { plot: spectrumPlot(result, options.scale), table: spectrumTable(result.entries) },
    [result, options.scale],
  );
  return (
    <StudyFrame
      study={study}
      name="Spectra"
      shown={shown}
      purpose="Eigenvalues and condition numbers: all of them up to 700 unknowns, and estimates above. With a nonsymmetric preconditioner they are drawn in the complex plane. Tick None for the system itself. State bounds count with the answer’s active set."
    >
      <SelectField
        label="Matrix"
        value={options.of}
        choices={choicesOf(MATRICES)}
        onChange={(of) => study.setOptions({ of })}
      />
      <SelectField
        label="Scale"
        value={options.scale}
        choices={choicesOf(SCALES)}
        onChange={(scale) => study.setOptions({ scale })}
      />
      {usableFirst(
        offered(formulation).map((choice) => ({ choice, refusal: choice.refusal?.(formulation) })),
      ).map(({ choice, refusal }) => (
        <Explained key={choice.id} choice={choice} refusal={refusal}>
          <CheckField
            label="Include"
            checked={chosen.includes(choice.id)}
            onChange={(on) => study.setOptions({ chosen: ticked(chosen, choice.id, on) })}
          />
        </Explained>
      ))}
    </StudyFrame>
  );
}
