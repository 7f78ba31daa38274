import { lazy, Suspense, type JSX } from 'react';
import { isVectorial, type Data } from '../../../problem/problem.ts';
import { edit, useProblem } from '../../state/document.ts';
import { AddMenu } from '../../widgets/AddMenu.tsx';
import { Boundary } from '../../widgets/Boundary.tsx';
import { DecadeSlider } from '../../widgets/DecadeSlider.tsx';
import { NumberField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';
import { changeKind } from './change.ts';
import { costAdditions } from './costAdditions.ts';
import { useBoundaries } from './MeshFields.tsx';
import { Section } from './Section.tsx';
import { costSummary } from './summaries.ts';
import { Term } from './Term.tsx';

const CostTerms = lazy(() => import('./CostTerms.tsx'));

export function TargetSection(): JSX.Element {
  const problem = useProblem();
  const { target, beta, observation, observations, equation, control } = problem;
  const boundaries = useBoundaries().map(({ name }) => name);
  const isControlled = control.kind !== 'none';
  const mayGo = observations !== undefined || !isControlled;
  const setBeta = (value = beta, gesture?: string): void =>
    edit((current) => ({ ...current, beta: value }), gesture);
  const setTarget = (value?: Data): void =>
    changeKind((current) => ({
      ...current,
      target: value,
      observation: value === undefined ? undefined : observation,
    }));
  const targetField = (
    <DataField
      vector={isVectorial(equation)}
      label="Target"
      symbol="ȳ"
      path="target"
      value={target}
      onChange={(value = 0) => setTarget(value)}
    />
  );
  return (
    <Section
      title="Target and cost"
      summary={costSummary(problem)}
      beside={<AddMenu label="Add to the cost" items={costAdditions(problem, boundaries)} />}
    >
      {target !== undefined &&
        (mayGo ? (
          <Term name="target" onRemove={() => setTarget()}>
            {targetField}
          </Term>
        ) : (
          targetField
        ))}
      {isControlled && (
        <NumberField label="Control cost" symbol="β" path="beta" value={beta} onChange={setBeta}>
          <DecadeSlider
            label="Control cost slider"
            value={beta}
            powers={[-8, 3]}
            onChange={(value) => setBeta(value, 'beta')}
          />
        </NumberField>
      )}
      {target !== undefined && (
        <details open={observation !== undefined || undefined}>
          <summary>More</summary>
          <DatumField
            label="Observed where"
            symbol="ω"
            path="observation"
            place={{ timeless: true }}
            placeholder="everywhere; or x < 0.5"
            value={observation}
            onChange={(region) => edit((current) => ({ ...current, observation: region }))}
          />
        </details>
      )}
      <Boundary>
        <Suspense>
          <CostTerms />
        </Suspense>
      </Boundary>
    </Section>
  );
}
