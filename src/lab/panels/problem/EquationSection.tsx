import type { JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { PHYSICS } from '../../../physics/index.ts';
import type { Physics, PhysicsKey } from '../../../physics/physics.ts';
import { isMeshDomain } from '../../../problem/problem.ts';
import { asElastic, asFlow, asScalar } from '../../edits/kinds.ts';
import { framedBox, frameOf } from '../../geometry/framing.ts';
import { useProblem } from '../../state/document.ts';
import { useScene } from '../../state/scene.ts';
import { AddMenu } from '../../widgets/AddMenu.tsx';
import { choicesOf, SelectField } from '../../widgets/fields.tsx';
import { DataField, DatumField } from '../../widgets/formulaFields.tsx';
import { additionsTo } from './additions.ts';
import { changeKind, changePart } from './change.ts';
import { ExtraTerms } from './ExtraTerms.tsx';
import { BoundaryList, useBoundaries } from './MeshFields.tsx';
import { Section } from './Section.tsx';
import { equationSummary } from './summaries.ts';

const SOURCE: PhysicsKey = { key: 'source', label: 'Source', symbol: 'f', otherwise: 0 };
/** With a longer formula than this, each coefficient gets a line of its own. */
const MOST_CHARACTERS_ABREAST = 10;

/** Only a mesh in the plane has the choice. */
function PhysicsChoice({ id }: Pick<Physics, 'id'>): JSX.Element | null {
  const { sheet, mesh } = useScene(({ meshed }) => meshed) ?? {};
  const names = useBoundaries().map(({ name }) => name);
  if (id === 'scalar' && !sheet?.flat) return null;
  const choose = (chosen: Physics['id']): void =>
    changeKind((problem) => {
      if (chosen === 'scalar') return asScalar(problem);
      const box = framedBox(frameOf(sheet!.points));
      return chosen === 'stokes'
        ? asFlow(problem, names, box, mesh!)
        : asElastic(problem, names, box);
    });
  return (
    <SelectField
      label="Physics"
      path="equation.kind"
      value={id}
      choices={choicesOf(PHYSICS)}
      onChange={choose}
    />
  );
}

function Coefficients({ physics }: { physics: Physics }): JSX.Element {
  const { equation = {} } = useProblem();
  const isVector = physics.components > 1;
  // A list is an extra term, with fields of its own.
  const fields = [...physics.keys, ...(isVector ? [] : [SOURCE])].flatMap((entry) => {
    const value = equation[entry.key] ?? entry.otherwise;
    return Array.isArray(value) ? [] : [{ ...entry, value }];
  });
  const fit = fields.every(({ value }) => String(value).length <= MOST_CHARACTERS_ABREAST);
  return (
    <>
      <div className={fit ? 'side-by-side' : 'stacked'}>
        {fields.map(({ key, label, symbol, value }) => (
          <DatumField
            key={key}
            label={label}
            symbol={symbol}
            path={`equation.${key}`}
            value={value}
            onChange={(typed) => changePart('equation', { [key]: typed })}
          />
        ))}
      </div>
      {isVector && (
        <DataField
          vector
          label="Body force"
          path="equation.source"
          value={equation.source ?? 0}
          onChange={(source) => changePart('equation', { source })}
        />
      )}
    </>
  );
}

export function EquationSection(): JSX.Element {
  const problem = useProblem();
  const { physics } = compile(problem);
  const boundaries = useBoundaries();
  const onMesh = isMeshDomain(problem.domain);
  return (
    <Section
      title="Equation"
      summary={equationSummary(problem)}
      beside={<AddMenu items={additionsTo(problem, boundaries)} />}
    >
      {onMesh && <PhysicsChoice id={physics.id} />}
      <Coefficients physics={physics} />
      <ExtraTerms />
      {onMesh && <BoundaryList />}
    </Section>
  );
}
