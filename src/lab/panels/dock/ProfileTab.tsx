import { useEffect, useMemo, useState, type JSX } from 'react';
import type { Graph } from '../../../domain/graph.ts';
import { chainEdges, shortestPath, type PathStep } from '../../../domain/paths.ts';
import { compile } from '../../../formulation/compile.ts';
import type { Profile, Track } from '../../../results/profiles.ts';
import { useProblem } from '../../state/document.ts';
import { useProfileLine } from '../../state/profileLine.ts';
import { useScene } from '../../state/scene.ts';
import { engine, useAnswerHeld, useShownFrame, useSolver } from '../../state/solver.ts';
import { nearestInTime } from '../../state/time.ts';
import { useView, type Selection } from '../../state/view.ts';
import { Plot } from '../../views/Plot.tsx';
import { Segmented } from '../../widgets/Segmented.tsx';
import { useField } from '../ViewButtons.tsx';
import { LineFields } from './LineFields.tsx';
import { adjointPlot, OVER_TIME, spaceTimePlot, statePlot } from './profilePlots.ts';

const MOST_EDGES = 1000;
const REST_MILLISECONDS = 40;

/** The path, or what to do to get one. */
function pathOf(graph: Graph | undefined, { vertices, edges }: Selection): PathStep[] | string {
  if (edges.length > MOST_EDGES) return `Select at most ${MOST_EDGES} edges.`;
  if (graph && edges.length > 0) return chainEdges(graph, edges);
  if (graph && vertices.length === 2)
    return shortestPath(graph, vertices[0], vertices[1]) ?? 'No path joins these two vertices.';
  return 'Click an edge, Shift-click more for a path, or select two vertices for the shortest path between them.';
}

function describePath(graph: Graph, path: PathStep[]): string {
  const end = ({ edge, reversed }: PathStep, last: boolean): string =>
    graph.ids[(reversed === last ? graph.from : graph.to)[edge]];
  return `Distance from ${end(path[0], false)} to ${end(path[path.length - 1], true)}`;
}

/** The last answer's profiles stay while the next one is being found. */
function useProfiles(track: Track): Profile[] | undefined {
  const held = useAnswerHeld();
  const report = useSolver(({ shown }) => shown?.report);
  const solving = useSolver(({ phase }) => phase !== undefined);
  const [profiles, setProfiles] = useState<Profile[]>();
  useEffect(() => {
    if (!held) return;
    let current = true;
    // While an end of the line is dragged, only where it rests is asked about.
    const timer = setTimeout(async () => {
      const found = await engine.call((api) => api.profiles(track)).catch(() => undefined);
      if (current) setProfiles(found);
    }, REST_MILLISECONDS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [held, report, track]);
  return held || solving ? profiles : undefined;
}

/** Of one component: its values at the shown time, and beside them those over time or the adjoint. */
function ComponentPlots({
  profiles,
  along,
  note,
}: {
  profiles: Profile[];
  along: string;
  note?: string;
}): JSX.Element {
  const time = useShownFrame()?.time ?? 0;
  const shownField = useField();
  const field = OVER_TIME.find((name) => name === shownField) ?? 'state';
  const profile = nearestInTime(profiles, time);
  const state = useMemo(() => statePlot(profile, along, note), [profile, along, note]);
  const other = useMemo(() => {
    if (profiles.length > 1) return spaceTimePlot(profiles, field, note);
    return note ? undefined : adjointPlot(profiles[0], along);
  }, [profiles, field, along, note]);
  return (
    <>
      <Plot spec={state} />
      {other && <Plot spec={other} />}
    </>
  );
}

/** Of all components, or of `only` one. */
function Profiles({
  track,
  along,
  only,
}: {
  track: Track;
  along: string;
  only?: string;
}): JSX.Element {
  const profiles = useProfiles(track);
  const components = useMemo(
    () =>
      [0, 1]
        .map((c) => profiles?.filter(({ component }) => component === c) ?? [])
        .filter(({ length }) => length > 0),
    [profiles],
  );
  if (!profiles) return <p className="empty">The profile shows once the problem is solved.</p>;
  if (profiles[0].state.every(Number.isNaN))
    return <p className="empty">The line misses the domain.</p>;
  return (
    <>
      {components.map(
        (own, c) =>
          (!only || only === 'xy'[c]) && (
            <ComponentPlots
              key={c}
              profiles={own}
              along={along}
              note={components.length > 1 ? `${'xy'[c]} part` : undefined}
            />
          ),
      )}
    </>
  );
}

export default function ProfileTab(): JSX.Element {
  const graph = useScene(({ scene }) => scene?.graph);
  const space = useScene(({ meshed }) => (meshed?.sheet.flat ? 2 : 3));
  const selection = useView((view) => view.selection);
  const line = useProfileLine();
  const { physics, time } = compile(useProblem());
  const isVector = physics.components > 1;
  const unsteady = time !== undefined;
  const [part, setPart] = useState('x');
  // In time, one component's two plots fill the room.
  const only = isVector && unsteady ? part : undefined;
  const track = useMemo((): Track | string => {
    if (line) return { line };
    const path = pathOf(graph, selection);
    return typeof path === 'string' ? path : { path };
  }, [graph, selection, line]);

  if (typeof track === 'string') return <p className="empty">{track}</p>;
  return (
    <div className="profile">
      {line && (
        <div className="profile-options">
          <LineFields line={line} space={space} />
          {only && (
            <Segmented
              label="Component"
              value={only}
              choices={{ x: 'x part', y: 'y part' }}
              onChange={setPart}
            />
          )}
        </div>
      )}
      <Profiles
        track={track}
        only={only}
        along={'path' in track ? describePath(graph!, track.path) : 'Distance along the line'}
      />
    </div>
  );
}
