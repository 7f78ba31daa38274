import type { JSX } from 'react';
import type { Datum } from '../../../problem/formula.ts';
import { isMeshDomain, type Equation, type MeshDomain } from '../../../problem/problem.ts';
import { asElastic, asScalar } from '../../edits/kinds.ts';
import { useProblem } from '../../state/document.ts';
import { useScene } from '../../state/scene.ts';
import { framedBox, frameOf } from '../../views/mesh/framing.ts';
import {
  CheckField,
  choicesOf,
  DataField,
  DatumField,
  SelectField,
} from '../../widgets/fields.tsx';
import { changeKind, changePart } from './change.ts';
import { BoundaryList, useBoundaries } from './MeshFields.tsx';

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
  const flow = axes.map((_, i) => (Array.isArray(advection) ? advection[i] : 0));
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

const EQUATIONS = { scalar: 'Scalar: diffusion', elasticity: 'Linear elasticity' };

/** Only a mesh in the plane has the choice. */
function EquationChoice(): JSX.Element | null {
  const kind = useProblem().equation?.kind ?? 'scalar';
  const sheet = useScene(({ meshed }) => meshed?.sheet);
  const names = useBoundaries().map(({ name }) => name);
  if (kind === 'scalar' && !sheet?.flat) return null;
  const choose = (chosen: keyof typeof EQUATIONS): void =>
    changeKind((problem) =>
      chosen === 'scalar'
        ? asScalar(problem)
        : asElastic(problem, names, framedBox(frameOf(sheet!.points))),
    );
  return (
    <SelectField
      label="Physics"
      path="equation.kind"
      value={kind}
      choices={choicesOf(EQUATIONS)}
      onChange={choose}
    />
  );
}

const MATERIAL = [
  { key: 'young', label: 'Young’s modulus', symbol: 'E' },
  { key: 'poisson', label: 'Poisson’s ratio', symbol: 'ν' },
] as const;

function ElasticFields({ equation }: { equation: Equation }): JSX.Element {
  return (
    <>
      <div className="side-by-side">
        {MATERIAL.map(({ key, ...names }) => (
          <DatumField
            key={key}
            {...names}
            path={`equation.${key}`}
            value={equation[key]}
            onChange={(typed) => changePart('equation', { [key]: typed })}
          />
        ))}
      </div>
      <DataField
        vector
        label="Body force"
        path="equation.source"
        value={equation.source ?? 0}
        onChange={(source) => changePart('equation', { source })}
      />
    </>
  );
}

function ScalarFields({ equation }: { equation: Equation }): JSX.Element {
  const { domain } = useProblem();
  return (
    <>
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
      {isMeshDomain(domain) && <MeshOperator domain={domain} equation={equation} />}
    </>
  );
}

export function EquationSection(): JSX.Element {
  const { domain, equation = {} } = useProblem();
  const Fields = equation.kind === 'elasticity' ? ElasticFields : ScalarFields;
  return (
    <section>
      <h2>Equation</h2>
      {isMeshDomain(domain) && <EquationChoice />}
      <Fields equation={equation} />
      {isMeshDomain(domain) && <BoundaryList />}
    </section>
  );
}
