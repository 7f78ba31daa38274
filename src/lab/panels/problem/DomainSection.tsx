import type { JSX } from 'react';
import { DATASETS, type DatasetName } from '../../../domain/datasets.ts';
import type { Generator } from '../../../domain/generators/generator.ts';
import { GENERATORS, type GeneratorKind } from '../../../domain/generators/index.ts';
import { ProblemError, quote } from '../../../problem/errors.ts';
import { BLANK } from '../../../problem/examples.ts';
import {
  DEFAULT_INTERVALS,
  type Control,
  type Domain,
  type GeneratedGraph,
  type Problem,
} from '../../../problem/problem.ts';
import { edit, openDocument, useProblem } from '../../state/document.ts';
import { notify } from '../../state/notices.ts';
import { useScene } from '../../state/scene.ts';
import { select, useView } from '../../state/view.ts';
import {
  choicesOf,
  NumberField,
  SelectField,
  TextField,
  type Choice,
} from '../../widgets/fields.tsx';
import { changePart } from './change.ts';

type Source = 'graph' | GeneratorKind | DatasetName;

const SOURCES: Choice<Source>[] = [
  { value: 'graph', label: 'Drawn by hand' },
  ...choicesOf(DATASETS).map((choice) => ({ ...choice, group: 'Datasets' })),
  ...choicesOf(GENERATORS).map((choice) => ({ ...choice, group: 'Generators' })),
];

/** Another graph under the same equation. What named the old graph's vertices has to go. */
function onGraph(problem: Problem, domain: Domain, on: Control['on']): Problem {
  return {
    ...problem,
    domain,
    boundary: undefined,
    control: { ...problem.control, on, bounds: undefined },
  };
}

function chooseSource(problem: Problem, source: Source): void {
  const title =
    source === 'graph' ? BLANK.title : SOURCES.find(({ value }) => value === source)?.label;
  const domain: Domain =
    source === 'graph'
      ? BLANK.domain
      : source in DATASETS
        ? { kind: 'dataset', name: source as DatasetName }
        : { kind: source as GeneratorKind };
  const on: Control['on'] =
    source === 'graph'
      ? []
      : source === 'star' || source === 'tree'
        ? { rule: 'leaves' }
        : { rule: 'random', count: 12 };
  // A document of its own, so that no drawing is ever overwritten.
  openDocument({ ...onGraph(problem, domain, on), title });
  useView.setState(({ tool }) => ({
    tool: source === 'graph' ? 'draw' : tool === 'draw' ? 'control' : tool,
  }));
}

function GeneratorFields({ domain }: { domain: GeneratedGraph }): JSX.Element[] {
  const { parameters }: Generator = GENERATORS[domain.kind];
  const set = (key: string, value?: number): void =>
    edit((problem) => {
      const { on } = problem.control;
      if (value === domain[key]) return problem;
      if (!Array.isArray(on) && !problem.boundary)
        return { ...problem, domain: { ...domain, [key]: value } };
      notify({
        text: 'The new graph has other vertices, so roles that were set by hand are dropped. Undo brings them back.',
      });
      return onGraph(
        problem,
        { ...domain, [key]: value },
        Array.isArray(on) ? { rule: 'random', count: on.length || 1 } : on,
      );
    });
  return Object.entries(parameters).map(([key, parameter]) => (
    <NumberField
      key={domain.kind + key}
      label={parameter.label}
      value={Number(domain[key] ?? parameter.default)}
      onChange={(value) => set(key, value)}
    />
  ));
}

function setMesh(mesh: Problem['mesh']): void {
  edit((problem) => ({ ...problem, mesh }));
}

function MeshSize({ mesh = {} }: Problem): JSX.Element {
  return mesh.h === undefined ? (
    <NumberField
      key="intervals"
      label="Intervals an edge"
      path="mesh"
      value={mesh.intervals ?? DEFAULT_INTERVALS}
      onChange={(intervals) => setMesh({ intervals })}
    />
  ) : (
    <NumberField
      key="h"
      label="Longest interval"
      symbol="h"
      path="mesh"
      value={mesh.h}
      onChange={(h = 0.1) => setMesh({ h })}
    />
  );
}

export function DomainSection(): JSX.Element {
  const problem = useProblem();
  const { domain } = problem;
  const graph = useScene(({ scene }) => (scene?.domain === domain ? scene.graph : undefined));
  const find = (id?: string): void => {
    const v = graph?.aliases?.get(id ?? '') ?? graph?.ids.indexOf(id ?? '') ?? -1;
    if (id !== undefined && v < 0) throw new ProblemError('', `no vertex has the id ${quote(id)}.`);
    if (v >= 0) select({ vertices: [v] });
  };
  return (
    <section>
      <h2>
        Domain{' '}
        <small>
          {graph &&
            `${graph.ids.length.toLocaleString('en')} vertices, ${graph.from.length.toLocaleString('en')} edges`}
        </small>
      </h2>
      <SelectField
        label="Graph"
        value={domain.kind === 'dataset' ? domain.name : domain.kind}
        choices={SOURCES}
        onChange={(source) => chooseSource(problem, source)}
      />
      {domain.kind === 'dataset' && (
        <>
          {DATASETS[domain.name].files.length > 1 && (
            <SelectField
              label="Lengths"
              value={domain.lengths ?? 'unit'}
              choices={choicesOf({ unit: 'All 1', geographic: 'Geographic, in km' })}
              onChange={(lengths) => changePart('domain', { lengths })}
            />
          )}
          <p className="note">
            Data:{' '}
            <a href={DATASETS[domain.name].homePage} target="_blank" rel="noreferrer">
              {DATASETS[domain.name].credit}
            </a>
          </p>
        </>
      )}
      {domain.kind !== 'dataset' && domain.kind !== 'graph' && (
        <div className="side-by-side">
          <GeneratorFields domain={domain} />
        </div>
      )}
      <MeshSize {...problem} />
      <details>
        <summary>More</summary>
        <SelectField
          label="Mesh by"
          value={problem.mesh?.h === undefined ? 'intervals' : 'h'}
          choices={choicesOf({ intervals: 'Count an edge', h: 'Interval length' })}
          onChange={(key) => setMesh(key === 'h' ? { h: 0.1 } : undefined)}
        />
        <SelectField
          label="Mass matrix"
          value={problem.mass ?? 'consistent'}
          choices={choicesOf({ consistent: 'Consistent', lumped: 'Lumped' })}
          onChange={(mass) => edit((current) => ({ ...current, mass }))}
        />
        <TextField label="Find vertex" value="" placeholder="its id" onChange={find} />
      </details>
    </section>
  );
}
