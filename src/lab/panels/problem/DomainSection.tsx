import type { JSX } from 'react';
import { DATASETS, type DatasetName } from '../../../domain/datasets.ts';
import { GENERATORS, type GeneratorKind } from '../../../domain/generators/index.ts';
import { cellCount } from '../../../domain/mesh/mesh.ts';
import { BLANK } from '../../../problem/examples.ts';
import {
  isMeshDomain,
  type Domain,
  type GraphDomain,
  type Problem,
} from '../../../problem/problem.ts';
import { BLANK_DOMAIN, poissonOn, READY_SHAPES } from '../../../problem/shapes.ts';
import { columnsOf } from '../../edits/columns.ts';
import { edit, openDocument, useProblem } from '../../state/document.ts';
import { chooseMeshTool } from '../../state/meshView.ts';
import { notify } from '../../state/notices.ts';
import { useScene } from '../../state/scene.ts';
import { useView } from '../../state/view.ts';
import { whole } from '../../views/whole.ts';
import { choicesOf, SelectField, type Choice } from '../../widgets/fields.tsx';
import { AccuracyFields } from './AccuracyFields.tsx';
import { GraphFields, MoreGraphFields } from './GraphFields.tsx';
import { MeshFields, MoreMeshFields } from './MeshFields.tsx';
import { Section } from './Section.tsx';

type ShapeName = keyof typeof READY_SHAPES;
type Source = 'graph' | GeneratorKind | DatasetName | ShapeName | 'drawn' | 'mesh';

const inGroup = (group: string, choices: Choice<Source>[]): Choice<Source>[] =>
  choices.map((choice) => ({ ...choice, group }));
const SOURCES = [
  ...inGroup('Graphs', choicesOf({ graph: 'Drawn or imported', ...DATASETS, ...GENERATORS })),
  ...inGroup('Meshes', choicesOf({ drawn: 'Drawn domain', ...READY_SHAPES })),
];

/** On a large graph a control must reach over many edges, or the picture is of one colour. */
const DIFFUSIONS: Partial<Record<Source, number>> = {
  minnesota: 400,
  facebook: 100,
  roads: 10,
  'erdos-renyi': 10,
};

function sourceOf(domain: Domain): Source {
  if (domain.kind === 'box') return domain.cells.length === 2 ? 'square' : 'cube';
  if (domain.kind !== 'drawn') return domain.kind === 'dataset' ? domain.name : domain.kind;
  const figures = JSON.stringify(domain.figures);
  const ready = Object.entries(READY_SHAPES).find(
    ([, shape]) => 'figures' in shape.domain && JSON.stringify(shape.domain.figures) === figures,
  );
  return (ready?.[0] as ShapeName | undefined) ?? 'drawn';
}

/** Each choice is a document of its own, so that no drawing is ever overwritten. It starts on data that suit it. */
export function chooseSource(problem: Problem, source: Source): void {
  const title =
    source === 'graph' || source === 'drawn'
      ? BLANK.title
      : SOURCES.find(({ value }) => value === source)?.label;
  if (columnsOf(problem.domain).length > 0)
    notify({ text: 'Columns and regions stay with their domain. Undo, or Open, brings it back.' });
  const names = { parameters: problem.parameters, series: problem.series };
  if (source === 'drawn' || source in READY_SHAPES) {
    const shape = source === 'drawn' ? BLANK_DOMAIN : READY_SHAPES[source as ShapeName].domain;
    openDocument({ ...poissonOn(shape, title), ...names });
    return chooseMeshTool(source === 'drawn' ? 'polygon' : 'pick');
  }
  const domain: GraphDomain =
    source === 'graph'
      ? { kind: source, vertices: [], edges: [] }
      : source in DATASETS
        ? { kind: 'dataset', name: source as DatasetName }
        : { kind: source as GeneratorKind };
  const on =
    source === 'graph'
      ? []
      : source === 'star' || source === 'tree'
        ? { rule: 'leaves' as const }
        : { rule: source === 'facebook' ? ('hubs' as const) : ('random' as const), count: 12 };
  openDocument({
    ...BLANK,
    domain,
    equation: { ...BLANK.equation, diffusion: DIFFUSIONS[source] },
    control: { kind: 'dirichlet', on },
    ...names,
    title,
  });
  useView.setState(({ tool }) => ({
    tool: source === 'graph' ? 'draw' : tool === 'draw' ? 'control' : tool,
  }));
}

function useSize(domain: Domain): string | undefined {
  const { scene, meshed } = useScene();
  if (scene?.domain === domain)
    return `${whole(scene.graph.ids.length)} vertices, ${whole(scene.graph.from.length)} edges`;
  return meshed?.domain === domain
    ? `${whole(meshed.mesh.points.length / 3)} points, ${whole(cellCount(meshed.mesh.blocks))} cells`
    : undefined;
}

export function DomainSection(): JSX.Element {
  const problem = useProblem();
  const { domain } = problem;
  const size = useSize(domain);
  const choices: Choice<Source>[] =
    domain.kind === 'mesh' ? [{ value: 'mesh', label: 'Mesh from a file' }, ...SOURCES] : SOURCES;
  return (
    <Section title="Domain" summary={size} beside={<small>{size}</small>}>
      <SelectField
        label="Graph or mesh"
        value={sourceOf(domain)}
        choices={choices}
        onChange={(source) => chooseSource(problem, source)}
      />
      {isMeshDomain(domain) ? <MeshFields domain={domain} /> : <GraphFields domain={domain} />}
      <AccuracyFields />
      <details>
        <summary>More</summary>
        {isMeshDomain(domain) ? <MoreMeshFields /> : <MoreGraphFields />}
        <SelectField
          label="Mass matrix"
          value={problem.mass ?? 'consistent'}
          onChange={(mass) => edit((current) => ({ ...current, mass }))}
          choices={[
            { value: 'consistent', label: 'Consistent' },
            {
              value: 'lumped',
              label: 'Lumped',
              refusal: problem.mesh?.degree === 2 ? 'not with P2' : undefined,
            },
          ]}
        />
      </details>
    </Section>
  );
}
