import type { JSX } from 'react';
import { DATASETS } from '../../../domain/datasets.ts';
import type { Generator } from '../../../domain/generators/generator.ts';
import { GENERATORS } from '../../../domain/generators/index.ts';
import { medianLength, verticesCalled } from '../../../domain/graph.ts';
import { ProblemError, quote } from '../../../problem/errors.ts';
import {
  DEFAULT_INTERVALS,
  type GeneratedGraph,
  type GraphDomain,
  type MeshChoice,
  type Problem,
} from '../../../problem/problem.ts';
import { onGraph } from '../../edits/roles.ts';
import { edit, useProblem } from '../../state/document.ts';
import { notify } from '../../state/notices.ts';
import { currentScene } from '../../state/scene.ts';
import { select } from '../../state/view.ts';
import { choicesOf, NumberField, SelectField, TextField } from '../../widgets/fields.tsx';
import { changePart } from './change.ts';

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

function setMesh(size?: MeshChoice): void {
  changePart('mesh', { intervals: undefined, h: undefined, ...size });
}

/** A tenth of a typical edge. */
function usualInterval(): number {
  const graph = currentScene()?.graph;
  return Number(((graph ? medianLength(graph.length) : 1) / 10).toPrecision(1));
}

function MeshSize({ mesh = {}, domain }: Problem): JSX.Element {
  return mesh.h === undefined ? (
    <NumberField
      key="intervals"
      label="Intervals per edge"
      path="mesh"
      placeholder="by the accuracy"
      value={mesh.intervals ?? (mesh.accuracy ? undefined : DEFAULT_INTERVALS)}
      onChange={(intervals) => setMesh({ intervals })}
    />
  ) : (
    <NumberField
      key="h"
      label="Longest interval"
      symbol={domain.kind === 'graph' && domain.unit ? `h, in ${domain.unit}` : 'h'}
      path="mesh"
      value={mesh.h}
      onChange={(h = usualInterval()) => setMesh({ h })}
    />
  );
}

export function GraphFields({ domain }: { domain: GraphDomain }): JSX.Element {
  const problem = useProblem();
  return (
    <>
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
    </>
  );
}

function findVertex(id?: string): void {
  if (id === undefined) return;
  const graph = currentScene()?.graph;
  const vertices = graph ? verticesCalled(id, graph) : [];
  if (vertices.length === 0) throw new ProblemError('', `no vertex has the id ${quote(id)}.`);
  select({ vertices });
}

export function MoreGraphFields(): JSX.Element {
  const { mesh } = useProblem();
  return (
    <>
      <TextField
        label="Find vertex"
        value=""
        placeholder="id, label or group"
        onChange={findVertex}
      />
      <SelectField
        label="Mesh by"
        value={mesh?.h === undefined ? 'intervals' : 'h'}
        choices={choicesOf({ intervals: 'Count per edge', h: 'Interval length' })}
        onChange={(key) => setMesh(key === 'h' ? { h: usualInterval() } : undefined)}
      />
    </>
  );
}
