import {
  CircleDot,
  Eraser,
  MousePointer2,
  PenLine,
  SquareDashed,
  type LucideIcon,
} from 'lucide-react';
import type { JSX } from 'react';
import { NOTHING, useView, type Arrangement, type Tool } from '../state/view.ts';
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

const ARRANGEMENTS: Record<Arrangement, string> = { plan: 'Plan', height: 'Height', both: 'Both' };

export function GraphToolbar(): JSX.Element {
  const view = useView();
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
      <FieldChoice />
      <Segmented
        label="Views"
        value={view.arrangement}
        choices={ARRANGEMENTS}
        onChange={(arrangement) => useView.setState({ arrangement })}
      />
    </div>
  );
}
