import type { JSX } from 'react';
import { namedBoundaries } from '../../../domain/mesh/facets.ts';
import { sideCount, sideName } from '../../../domain/mesh/outline.ts';
import type { MeshDomain, Problem } from '../../../problem/problem.ts';
import { hasData, regridBox } from '../../edits/boxData.ts';
import { figureParts } from '../../edits/figures.ts';
import { edit, useProblem } from '../../state/document.ts';
import { sentence, useFailure } from '../../state/failure.ts';
import { useMeshView, type PieceName } from '../../state/meshView.ts';
import { useScene } from '../../state/scene.ts';
import { NumberField, SelectField } from '../../widgets/fields.tsx';
import { describePiece } from '../inspector/pieceRoles.ts';
import { changePart } from './change.ts';

type ElementName = 'Q1' | 'P1' | 'P2' | 'auto';

function withElement(problem: Problem, element: ElementName): Problem {
  const { domain, mesh, mass } = problem;
  const quadratic = element === 'P2';
  return {
    ...problem,
    domain:
      domain.kind === 'box'
        ? regridBox(domain, { element: element === 'Q1' ? element : 'P1' })
        : domain,
    mesh: { ...mesh, degree: quadratic ? 2 : element === 'P1' && mesh?.accuracy ? 1 : undefined },
    mass: quadratic ? undefined : mass,
  };
}

export function MeshFields({ domain }: { domain: MeshDomain }): JSX.Element {
  const { mesh = {}, equation } = useProblem();
  const triangles =
    domain.kind === 'drawn' ||
    (domain.kind === 'box'
      ? domain.cells.length === 2
      : domain.cells.every(({ length }) => length === 3));
  const linear = domain.kind === 'box' ? (domain.element ?? 'Q1') : 'P1';
  const mayBeChosen = triangles && mesh.accuracy !== undefined;
  const element =
    mesh.degree === 2 ? 'P2' : mayBeChosen && !mesh.degree && linear === 'P1' ? 'auto' : linear;
  return (
    <>
      {domain.kind === 'box' && (
        <div className="side-by-side">
          {domain.cells.map((count, axis) => (
            <NumberField
              key={axis}
              label={`Cells in ${'xyz'[axis]}`}
              path={axis ? undefined : 'domain.cells'}
              value={count}
              onChange={(value = count) =>
                value !== count &&
                changePart('domain', regridBox(domain, { cells: domain.cells.with(axis, value) }))
              }
            />
          ))}
        </div>
      )}
      {domain.kind === 'box' && hasData(domain) && (
        <p className="note">
          With other cells or elements, the columns and regions are resampled, and may lose detail.
          Refinements keeps them exactly.
        </p>
      )}
      {domain.kind === 'drawn' && (
        <NumberField
          label="Mesh size"
          symbol="h"
          path="domain.size"
          value={domain.size}
          onChange={(size = domain.size) => changePart('domain', { size })}
        />
      )}
      {equation?.kind === 'stokes' && linear === 'P1' ? (
        <p className="note">Taylor–Hood elements: a quadratic velocity and a linear pressure.</p>
      ) : (
        <SelectField<ElementName>
          label="Elements"
          path="mesh.degree"
          value={element}
          onChange={(chosen) => edit((problem) => withElement(problem, chosen))}
          choices={[
            ...(mayBeChosen ? [{ value: 'auto' as const, label: 'By the accuracy' }] : []),
            ...(domain.kind === 'box' ? [{ value: 'Q1' as const, label: 'Q1, multilinear' }] : []),
            { value: 'P1', label: domain.kind === 'mesh' ? 'P1 or Q1' : 'P1, linear' },
            {
              value: 'P2',
              label: 'P2, quadratic',
              refusal: triangles ? undefined : 'triangles only',
            },
          ]}
        />
      )}
    </>
  );
}

export function MoreMeshFields(): JSX.Element {
  const { mesh } = useProblem();
  return (
    <NumberField
      label="Refinements"
      path="mesh.refine"
      value={mesh?.refine ?? 0}
      onChange={(refine) => changePart('mesh', { refine })}
    />
  );
}

/** Each name once, with the first side that has it. */
export function useBoundaries(): PieceName[] {
  const { domain } = useProblem();
  const mesh = useScene(({ meshed }) => meshed?.mesh);
  if (domain.kind !== 'drawn') return mesh ? namedBoundaries(mesh).map(([name]) => ({ name })) : [];
  const parts = figureParts(domain);
  const sides = domain.figures.flatMap((drawn, figure) =>
    Array.from({ length: parts[figure].bounds ? sideCount(drawn) : 0 }, (_, side) => ({
      name: sideName(domain.figures, figure, side),
      figure,
      side,
    })),
  );
  return sides.filter(({ name }, k) => sides.findIndex((other) => other.name === name) === k);
}

/** The way to a boundary or a region's figure without a pointer. */
export function BoundaryList(): JSX.Element {
  const problem = useProblem();
  const { domain } = problem;
  const failure = useFailure();
  const complaint = failure?.field.startsWith('boundary') ? failure.reason : undefined;
  const figures = domain.kind === 'drawn' ? domain.figures : [];
  return (
    <details open={complaint !== undefined || undefined}>
      <summary>Boundaries</summary>
      {complaint && <p className="error">{sentence(complaint)}</p>}
      <ul className="boundaries">
        {useBoundaries().map((piece) => (
          <li key={`boundary ${piece.name}`}>
            <button className="quiet" onClick={() => useMeshView.setState({ picked: piece })}>
              {piece.name} <small>{describePiece(problem, piece.name)}</small>
            </button>
          </li>
        ))}
        {figures.map(
          ({ region }, figure) =>
            region !== undefined && (
              <li key={figure}>
                <button
                  className="quiet"
                  onClick={() =>
                    useMeshView.setState({
                      picked: { name: sideName(figures, figure, 0), figure, side: 0 },
                    })
                  }
                >
                  {region} <small>Region, figure {figure + 1}</small>
                </button>
              </li>
            ),
        )}
      </ul>
    </details>
  );
}
