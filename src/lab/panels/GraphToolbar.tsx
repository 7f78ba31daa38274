import {
  CircleDot,
  Eraser,
  MousePointer2,
  PenLine,
  SquareDashed,
  type LucideIcon,
} from 'lucide-react';
import type { JSX } from 'react';
import { quote } from '../../problem/errors.ts';
import { useIsPhone } from '../state/layout.ts';
import { notify } from '../state/notices.ts';
import { useScene } from '../state/scene.ts';
import { NOTHING, select, useView, type Arrangement, type Tool } from '../state/view.ts';
import { useViewing } from '../state/viewing.ts';
import { choicesOf } from '../widgets/fields.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { Segmented } from '../widgets/Segmented.tsx';
import { FieldChoice, ViewButtons } from './ViewButtons.tsx';

export const TOOLS: Record<Tool, { label: string; icon: LucideIcon; hint: string }> = {
  control: {
    label: 'Control',
    icon: CircleDot,
    hint: 'Click a vertex to make it a control, or to free it.',
  },
  select: {
    label: 'Select',
    icon: MousePointer2,
    hint: 'Click a vertex or an edge to inspect it; with Shift, several.',
  },
  box: {
    label: 'Box',
    icon: SquareDashed,
    hint: 'Drag a box to select, or click to add to the selection.',
  },
  draw: {
    label: 'Draw',
    icon: PenLine,
    hint: 'Click to add and join vertices; the same one again lifts the pen. A click splits an edge.',
  },
  erase: { label: 'Erase', icon: Eraser, hint: 'Click a vertex or an edge to delete it.' },
};

const ONE_KIND = { plan: 'Plan', height: 'Height' };

/** Selects the vertex whose id is typed, in the same case if there is one. */
function FindVertex(): JSX.Element {
  const find = (typed: string): void => {
    const ids = useScene.getState().scene?.graph.ids ?? [];
    const vertex = ids.includes(typed)
      ? ids.indexOf(typed)
      : ids.findIndex((id) => id.toLowerCase() === typed.toLowerCase());
    if (vertex < 0) return notify({ text: `No vertex has the id ${quote(typed)}.`, trouble: true });
    useView.setState({ tool: 'select' });
    select({ vertices: [vertex] });
  };
  return (
    <input
      className="find-vertex"

      aria-label="Find a vertex by its id"
      placeholder="Find an id"
      onKeyDown={({ key, currentTarget: { value } }) =>
        key === 'Enter' && value.trim() && find(value.trim())
      }
    />
  );
}

export function GraphToolbar(): JSX.Element {
  const view = useView();
  const isPinned = useViewing(({ pinned }) => pinned !== undefined);
  const takesOneKind = useIsPhone() || isPinned;
  return (
    <div className="toolbar">
      <div className="segmented" role="group" aria-label="Tool">
        {choicesOf(TOOLS).map(({ value: tool, label }) => (
          <IconButton
            key={tool}
            icon={TOOLS[tool].icon}
            label={label}
            worded
            aria-pressed={view.tool === tool}
            onClick={() =>
              useView.setState({ tool, selection: view.tool === 'draw' ? NOTHING : view.selection })
            }
          />
        ))}
      </div>
      <ViewButtons snaps />
      <FindVertex />
      <FieldChoice />
      <Segmented<Arrangement>
        label="Views"
        value={takesOneKind && view.arrangement === 'both' ? 'plan' : view.arrangement}
        choices={takesOneKind ? ONE_KIND : { ...ONE_KIND, both: 'Both' }}
        onChange={(arrangement) => useView.setState({ arrangement })}
      />
    </div>
  );
}
