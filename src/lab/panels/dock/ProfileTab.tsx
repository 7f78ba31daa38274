import { useEffect, useMemo, useState, type JSX } from 'react';
import type { Graph } from '../../../domain/graph.ts';
import { chainEdges, shortestPath, type PathStep } from '../../../domain/paths.ts';
import type { Profile } from '../../../study/frames.ts';
import { useScene } from '../../state/scene.ts';
import { engine, useAnswerHeld, useSolver } from '../../state/solver.ts';
import { useView, type Selection } from '../../state/view.ts';
import { Plot } from '../../views/Plot.tsx';
import type { PlotSpec } from '../../views/plotSpec.ts';

const MOST_EDGES = 1000;

/** The path, or what to do to get one. */
function pathOf(graph: Graph | undefined, { vertices, edges }: Selection): PathStep[] | string {
  if (edges.length > MOST_EDGES) return `Select at most ${MOST_EDGES} edges.`;
  if (graph && edges.length > 0) return chainEdges(graph, edges);
  if (graph && vertices.length === 2)
    return shortestPath(graph, vertices[0], vertices[1]) ?? 'No path joins these two vertices.';
  return 'Click an edge, Shift-click more for a path, or select two vertices for the shortest path between them.';
}

function plots(
  graph: Graph,
  path: PathStep[],
  { distance, state, target, adjoint }: Profile,
): PlotSpec[] {
  const end = ({ edge, reversed }: PathStep, last: boolean): string =>
    graph.ids[(reversed === last ? graph.from : graph.to)[edge]];
  const x = {
    title: `Distance from ${end(path[0], false)} to ${end(path[path.length - 1], true)}`,
  };
  return [
    {
      name: 'State profile',
      x,
      y: { title: 'Value' },
      series: [
        { name: 'State y', x: distance, y: state },
        { name: 'Target ȳ', x: distance, y: target, style: 'dashed' },
      ],
    },
    {
      name: 'Adjoint profile',
      x,
      y: { title: 'Adjoint p' },
      series: [{ name: 'Adjoint p', x: distance, y: adjoint, colour: 2 }],
    },
  ];
}

export function ProfileTab(): JSX.Element {
  const graph = useScene(({ scene }) => scene?.graph);
  const selection = useView((view) => view.selection);
  const held = useAnswerHeld();
  const report = useSolver(({ shown }) => shown?.report);
  const solving = useSolver(({ phase }) => phase !== undefined);
  const path = useMemo(() => pathOf(graph, selection), [graph, selection]);
  const [specs, setSpecs] = useState<PlotSpec[]>();

  useEffect(() => {
    if (!held || !graph || typeof path === 'string') return;
    let current = true;
    engine
      .call((api) => api.profile(path))
      .then(
        (profile) => current && setSpecs(plots(graph, path, profile)),
        () => current && setSpecs(undefined),
      );
    return () => void (current = false);
  }, [held, report, graph, path]);

  if (typeof path === 'string') return <p className="empty">{path}</p>;
  if (!specs || (!held && !solving))
    return <p className="empty">The profile shows once the problem is solved.</p>;
  return (
    <div className="profile">
      {specs.map((spec) => (
        <Plot key={spec.name} spec={spec} />
      ))}
    </div>
  );
}
