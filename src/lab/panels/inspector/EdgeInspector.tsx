import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { ProblemError } from '../../../problem/errors.ts';
import { EDGE_DATA, type Edge } from '../../../problem/problem.ts';
import { changeEdges } from '../../edits/drawing.ts';
import { useProblem } from '../../state/document.ts';
import { draw, isEditable } from '../../state/editor.ts';
import type { Scene } from '../../state/scene.ts';
import { NumberField } from '../../widgets/fields.tsx';
import { DatumField } from '../../widgets/formulaFields.tsx';
import { ColumnFields } from './ColumnFields.tsx';
import { common } from './common.ts';

const LABELS = { diffusion: 'Diffusion', reaction: 'Reaction', source: 'Source', target: 'Target' };

export function EdgeInspector({ scene, edges }: { scene: Scene; edges: number[] }): JSX.Element {
  const problem = useProblem();
  const { graph, domain } = scene;
  const [first] = edges;
  const listed = edges.map((e): Partial<Edge> =>
    domain.kind === 'graph' ? domain.edges[e] : { length: graph.length[e] },
  );
  const inherited = {
    diffusion: 1,
    reaction: 0,
    source: 0,
    ...problem.equation,
    target: problem.target,
  };
  const change = (values: Partial<Edge>): void =>
    void draw((drawing) => changeEdges(drawing, edges, values));
  const setLength = (length?: number): void => {
    if (length !== undefined && length <= 0)
      throw new ProblemError('', 'a length must be positive.');
    change({ length });
  };
  const pathOf = (key: string): string => `domain.edges[${first}].${key}`;
  const measured =
    edges.length === 1 ? `${formatNumber(graph.length[first])} as drawn` : 'as drawn';
  return (
    <section aria-label="Selected edges">
      <h3>
        {edges.length === 1
          ? `Edge ${graph.ids[graph.from[first]]} – ${graph.ids[graph.to[first]]}`
          : `${edges.length} edges`}
        {edges.length === 1 && <small> number {first}</small>}
      </h3>
      <ColumnFields on={['edge']} items={edges} />
      {isEditable(scene) && (
        <>
          <NumberField
            label={graph.unit ? `Length, in ${graph.unit}` : 'Length'}
            path={pathOf('length')}
            {...common(
              listed.map(({ length }) => length),
              measured,
            )}
            onChange={setLength}
          />
          {EDGE_DATA.map((key) => (
            <DatumField
              key={key}
              label={LABELS[key]}
              path={pathOf(key)}
              {...common(
                listed.map((edge) => edge[key]),
                String(inherited[key]),
              )}
              onChange={(value) => change({ [key]: value })}
            />
          ))}
        </>
      )}
    </section>
  );
}
