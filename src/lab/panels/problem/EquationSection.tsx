import type { JSX } from 'react';
import type { Datum } from '../../../problem/formula.ts';
import { isMeshDomain, type Equation, type MeshDomain } from '../../../problem/problem.ts';
import { useProblem } from '../../state/document.ts';
import { CheckField, DatumField } from '../../widgets/fields.tsx';
import { changePart } from './change.ts';
import { BoundaryList } from './MeshFields.tsx';

const COEFFICIENTS = [
  { key: 'diffusion', label: 'Diffusion', symbol: 'a', otherwise: 1 },
  { key: 'reaction', label: 'Reaction', symbol: 'c', otherwise: 0 },
  { key: 'source', label: 'Source', symbol: 'f', otherwise: 0 },
] as const;

function MeshOperator({
  domain,
  equation: { diffusion = 1, advection },
}: {
  domain: MeshDomain;
  equation: Equation;
}): JSX.Element {
  const axes = [
    ...'xyz'.slice(
      0,
      domain.kind === 'drawn'
        ? 2
        : (domain.kind === 'box' ? domain.cells : domain.points[0]).length,
    ),
  ];
  const flow = axes.map((_, i) => (advection || [])[i] ?? 0);
  const setEntry = (matrix: Datum[][], i: number, j: number, value: Datum): void =>
    changePart('equation', {
      diffusion: matrix.map((row, k) =>
        row.map((entry, l) => ((k === i && l === j) || (k === j && l === i) ? value : entry)),
      ),
    });
  const asMatrix = (on: boolean): void =>
    changePart('equation', {
      diffusion: Array.isArray(diffusion)
        ? diffusion[0][0]
        : on
          ? axes.map((_, i) => axes.map((_, j) => (i === j ? diffusion : 0)))
          : diffusion,
    });
  return (
    <details open={Array.isArray(diffusion) || Boolean(advection) || undefined}>
      <summary>Advection and matrix diffusion</summary>
      <div className="side-by-side">
        {axes.map((axis, i) => (
          <DatumField
            key={axis}
            label={`Advection ${axis}`}
            path={i ? undefined : 'equation.advection'}
            value={flow[i]}
            onChange={(value = 0) => changePart('equation', { advection: flow.with(i, value) })}
          />
        ))}
      </div>
      <CheckField
        label="The diffusion is a matrix"
        checked={Array.isArray(diffusion)}
        onChange={asMatrix}
      />
      {Array.isArray(diffusion) &&
        diffusion.map((row, i) => (
          <div key={i} className="side-by-side">
            {row.map((entry, j) => (
              <DatumField
                key={j}
                label={`Diffusion ${axes[i]}${axes[j]}`}
                path={i + j ? undefined : 'equation.diffusion'}
                value={entry}
                onChange={(value = 0) => setEntry(diffusion, i, j, value)}
              />
            ))}
          </div>
        ))}
    </details>
  );
}

export function EquationSection(): JSX.Element {
  const { domain, equation = {} } = useProblem();
  return (
    <section>
      <h2>Equation</h2>
      <div className="side-by-side">
        {COEFFICIENTS.map(({ key, label, symbol, otherwise }) => {
          const value = equation[key] ?? otherwise;
          return (
            !Array.isArray(value) && (
              <DatumField
                key={key}
                label={label}
                symbol={symbol}
                path={`equation.${key}`}
                value={value}
                onChange={(typed) => changePart('equation', { [key]: typed })}
              />
            )
          );
        })}
      </div>
      {isMeshDomain(domain) && (
        <>
          <MeshOperator domain={domain} equation={equation} />
          <BoundaryList />
        </>
      )}
    </section>
  );
}
