import { useMemo, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import { statementOf, type KnownPlaces } from '../../../formulation/statement.ts';
import type { Problem } from '../../../problem/problem.ts';
import { vertexRoles } from '../../edits/roles.ts';
import { useProblem } from '../../state/document.ts';
import { useScene } from '../../state/scene.ts';
import { Tex } from '../../widgets/Tex.tsx';
import { useBoundaries } from './MeshFields.tsx';

/** A graph may have a condition of its own at every vertex. */
const MOST_CONDITIONS = 6;

function useKnownPlaces({ domain, boundary, control: { kind, on } }: Problem): KnownPlaces {
  const graph = useScene(({ scene }) => (scene?.domain === domain ? scene.graph : undefined));
  const boundaries = useBoundaries();
  const ofGraph = useMemo(() => {
    if (!graph) return {};
    const roles =
      typeof on === 'object' && 'rule' in on
        ? [...vertexRoles({ boundary, control: { kind, on } }, graph)]
        : undefined;
    return {
      all: graph.ids,
      ruled: roles?.flatMap(([v, role]) => (role === 'control' ? graph.ids[v] : [])),
    };
  }, [graph, boundary, kind, on]);
  // The named boundaries of a mesh from a file need not cover its boundary.
  const isCovered = domain.kind === 'box' || domain.kind === 'drawn';
  return isCovered && boundaries.length > 0 ? { all: boundaries.map(({ name }) => name) } : ofGraph;
}

export function Statement(): JSX.Element {
  const problem = useProblem();
  const { tex: source, conditions } = statementOf(compile(problem), useKnownPlaces(problem));
  const hidden = conditions.length - MOST_CONDITIONS;
  const shown = hidden > 1 ? conditions.toSpliced(MOST_CONDITIONS - 1, hidden) : conditions;
  return (
    <div className="statement">
      <Tex source={source} />
      <ul aria-label="Boundary conditions">
        {shown.map(({ tex: condition, where }, k) => (
          <li key={k}>
            <Tex source={condition} /> <span title={where}>{where}</span>
          </li>
        ))}
        {hidden > 1 && <li className="more">and {hidden} more conditions</li>}
      </ul>
    </div>
  );
}
