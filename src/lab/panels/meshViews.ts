// Which views of a mesh stand side by side, and what each shows.
import { useMemo } from 'react';
import type { Problem } from '../../problem/problem.ts';
import type { Frame } from '../../results/frames.ts';
import { useProblem } from '../state/document.ts';
import { useIsPhone } from '../state/layout.ts';
import { useMeshView } from '../state/meshView.ts';
import { useSolver } from '../state/solver.ts';
import { frameAt, useTime } from '../state/time.ts';
import type { FieldName } from '../state/view.ts';
import { usePinnedFrame } from '../state/viewing.ts';
import { comparedViews, type ComparedView } from '../views/comparison.ts';
import { hasField } from '../views/fields.ts';
import { sameSheet } from '../views/unchanged.ts';
import { useField } from './ViewButtons.tsx';

type Titled = [FieldName, string];

const TRIO: Titled[] = [
  ['target', 'Target'],
  ['state', 'State'],
  ['control', 'Control'],
];
const ELASTIC_TRIO: Titled[] = [
  ['control', 'Undeformed'],
  ['target', 'Desired'],
  ['stress', 'Reached'],
];
const FLOW_TRIO: Titled[] = [
  ['uncontrolled', 'Without control'],
  ['state', 'With control'],
  ['control', 'Control'],
];
const IDLE_FLOW: Titled[] = [
  ['state', 'Velocity'],
  ['pressure', 'Pressure'],
];

function sideBySide(problem: Problem): Titled[] {
  if (hasField(problem, 'pressure'))
    return hasField(problem, 'uncontrolled')
      ? [...FLOW_TRIO.filter(([name]) => hasField(problem, name)), IDLE_FLOW[1]]
      : IDLE_FLOW;

  // A body at rest is shown in any case, since its pins stand on it.
  const trio = hasField(problem, 'stress')
    ? ELASTIC_TRIO.filter(([name]) => name === 'control' || hasField(problem, name))
    : TRIO.filter(([name]) => hasField(problem, name));
  return hasField(problem, 'jumps') ? [...trio, ['jumps', 'Subdomains']] : trio;
}

/** The flow without control, at the time and on the mesh of a frame. */
function useIdleFrame(frame?: Frame): Frame | undefined {
  const idle = useSolver((solver) => solver.idle);
  const fits = idle && frame?.pressure && sameSheet(idle.sheet!, frame.sheet!);
  return useTime(({ share }) => (fits ? frameAt(idle, share) : undefined));
}

export function useMeshViews(frame: Frame | undefined, showsColumn: boolean): ComparedView[] {
  const problem = useProblem();
  const field = useField();
  const trio = useMeshView((view) => view.trio);
  const idle = useIdleFrame(frame);
  const pinned = usePinnedFrame();
  const isPhone = useIsPhone();
  const compared = useMemo(
    () => pinned && comparedViews(frame, pinned, field),
    [pinned, frame, field],
  );

  if (showsColumn) return [{ title: 'Mesh', field: 'state' }];
  if (compared) return isPhone ? compared.slice(-1) : compared;
  const titled: Titled[] = trio && !isPhone ? sideBySide(problem) : [[field, 'Mesh']];
  return titled.map(([name, title]) =>
    name === 'uncontrolled'
      ? { title, field: name, frame: idle, peer: frame }
      : {
          title,
          field: name,
          frame,
          peer: name === 'state' && titled.length > 1 ? idle : undefined,
        },
  );
}
