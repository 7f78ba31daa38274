// The terms of an equation that take no room until they are added.

import type { JSX } from 'react';
import { isMeshDomain, type Datum, type Equation, type Problem } from '../../../problem/problem.ts';
import { axesOf } from '../../edits/axes.ts';
import { useProblem } from '../../state/document.ts';
import type { MenuItem } from '../../widgets/AddMenu.tsx';
import { focusField } from '../../widgets/fields.tsx';
import { DatumField } from '../../widgets/formulaFields.tsx';
import { changePart } from './change.ts';
import { Term } from './Term.tsx';

function add(values: Equation): void {
  changePart('equation', values);
  focusField(`equation.${Object.keys(values)[0]}`);
}

/** On a mesh, a bare 0 is no advection. */
function hasAdvection({ domain, equation }: Problem): boolean {
  return isMeshDomain(domain)
    ? Array.isArray(equation?.advection)
    : equation?.advection !== undefined;
}

export function extraTermItems(problem: Problem): MenuItem[] {
  const {
    domain,
    time,
    equation: { kind = 'scalar', capacity, nonlinear, diffusion = 1 } = {},
  } = problem;
  const onMesh = isMeshDomain(domain);
  const axes = axesOf(domain);
  const items: MenuItem[] = [];
  if (kind === 'scalar' && !hasAdvection(problem))
    items.push({
      label: 'Advection',
      note: onMesh ? 'a flow' : 'a flow along the edges',
      run: () => add({ advection: onMesh ? axes.map(() => 0) : 0 }),
    });
  if (kind === 'scalar' && nonlinear === undefined)
    items.push({
      label: 'Nonlinear term',
      note: 'a formula in the state',
      run: () => add({ nonlinear: 'state^3' }),
    });
  if (capacity === undefined)
    items.push({
      label: 'Capacity',
      note: 'a factor on ∂y/∂t',
      refusal: time ? undefined : 'tick Time first',
      run: () => add({ capacity: 1 }),
    });
  if (kind === 'scalar' && onMesh && !Array.isArray(diffusion))
    items.push({
      label: 'Matrix diffusion',
      note: 'by direction',
      run: () =>
        add({ diffusion: axes.map((_, i) => axes.map((_, j) => (i === j ? diffusion : 0))) }),
    });
  return items;
}

const removing = (values: Equation) => (): void => changePart('equation', values);

function DiffusionMatrix({ matrix, axes }: { matrix: Datum[][]; axes: string[] }): JSX.Element {
  const setEntry = (i: number, j: number, value: Datum): void =>
    changePart('equation', {
      diffusion: matrix.map((row, k) =>
        row.map((entry, l) => ((k === i && l === j) || (k === j && l === i) ? value : entry)),
      ),
    });
  return (
    <Term name="matrix diffusion" onRemove={removing({ diffusion: matrix[0][0] })}>
      {matrix.map((row, i) => (
        <div key={i} className="side-by-side">
          {row.map((entry, j) => (
            <DatumField
              key={j}
              label={`Diffusion ${axes[i]}${axes[j]}`}
              path={i + j ? `equation.diffusion[${i}][${j}]` : 'equation.diffusion[0]'}
              value={entry}
              onChange={(value = 0) => setEntry(i, j, value)}
            />
          ))}
        </div>
      ))}
    </Term>
  );
}

function Advection({ flow, axes }: { flow: Datum | Datum[]; axes: string[] }): JSX.Element {
  if (!Array.isArray(flow))
    return (
      <Term
        name="advection"
        note="Positive from an edge’s first vertex to its second."
        onRemove={removing({ advection: undefined })}
      >
        <DatumField
          label="Advection"
          symbol="b"
          path="equation.advection"
          value={flow}
          onChange={(advection) => changePart('equation', { advection })}
        />
      </Term>
    );
  const parts = axes.map((_, i) => flow[i] ?? 0);
  return (
    <Term name="advection" onRemove={removing({ advection: undefined })}>
      <div className="side-by-side">
        {axes.map((axis, i) => (
          <DatumField
            key={axis}
            label={`Advection ${axis}`}
            path={`equation.advection[${i}]`}
            value={parts[i]}
            onChange={(value = 0) => changePart('equation', { advection: parts.with(i, value) })}
          />
        ))}
      </div>
    </Term>
  );
}

export function ExtraTerms(): JSX.Element {
  const problem = useProblem();
  const { diffusion, advection = 0, capacity, nonlinear } = problem.equation ?? {};
  const axes = axesOf(problem.domain);
  return (
    <>
      {Array.isArray(diffusion) && <DiffusionMatrix matrix={diffusion} axes={axes} />}
      {hasAdvection(problem) && <Advection flow={advection} axes={axes} />}
      {nonlinear !== undefined && (
        <Term name="nonlinear term" onRemove={removing({ nonlinear: undefined })}>
          <DatumField
            label="Nonlinear"
            symbol="φ"
            path="equation.nonlinear"
            place={{ isLaw: true }}
            value={nonlinear}
            onChange={(typed) => changePart('equation', { nonlinear: typed })}
          />
        </Term>
      )}
      {capacity !== undefined && (
        <Term
          name="capacity"
          note={problem.time ? undefined : 'It has no effect on a steady problem.'}
          onRemove={removing({ capacity: undefined })}
        >
          <DatumField
            label="Capacity"
            symbol="m"
            path="equation.capacity"
            place={{ timeless: true }}
            value={capacity}
            onChange={(typed) => changePart('equation', { capacity: typed })}
          />
        </Term>
      )}
    </>
  );
}
