import { Circle, Eraser, MousePointer2, Pentagon, Square, type LucideIcon } from 'lucide-react';
import type { JSX } from 'react';
import { formatNumber } from '../../formats/table.ts';
import { compile } from '../../formulation/compile.ts';
import { useProblem } from '../state/document.ts';
import { useIsPhone } from '../state/layout.ts';
import {
  chooseMeshTool,
  setLooks,
  useMeshView,
  type Looks,
  type MeshTool,
} from '../state/meshView.ts';
import { useViewing } from '../state/viewing.ts';
import { CheckField, choicesOf } from '../widgets/fields.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { Segmented } from '../widgets/Segmented.tsx';
import { FieldChoice, ViewButtons } from './ViewButtons.tsx';

export const MESH_TOOLS: Record<MeshTool, { label: string; icon: LucideIcon; hint: string }> = {
  pick: {
    label: 'Boundary',
    icon: MousePointer2,
    hint: 'Click a piece of the boundary to set what holds there.',
  },
  polygon: {
    label: 'Polygon',
    icon: Pentagon,
    hint: 'Click the corners; the first one again, or Enter, closes it. An inner figure is a hole or a region.',
  },
  rectangle: {
    label: 'Rectangle',
    icon: Square,
    hint: 'Drag from corner to corner. An inner figure is a hole or a region.',
  },
  circle: {
    label: 'Circle',
    icon: Circle,
    hint: 'Drag from the centre outwards. An inner figure is a hole or a region.',
  },
  erase: { label: 'Erase', icon: Eraser, hint: 'Click a figure’s outline to delete it.' },
};

const SOLID: Record<Looks['solid'], string> = {
  slices: 'Slices',
  isosurface: 'Isosurface',
  surface: 'Outside',
};
const LAYERS = { contours: 'Contours', wires: 'Mesh', active: 'Active set' };

export function MeshToolbar({
  drawn,
  shape,
}: {
  drawn: boolean;
  shape: 'flat' | 'surface' | 'solid';
}): JSX.Element {
  const { tool, looks, trio } = useMeshView();
  const isPinned = useViewing(({ pinned }) => pinned !== undefined);
  const showsOneField = useIsPhone() || isPinned;
  const {
    control: { bounds },
    stateBounds,
    physics,
  } = compile(useProblem());
  const layers = choicesOf(
    physics.hasPressure ? { ...LAYERS, contours: 'Streamlines' } : LAYERS,
  ).filter(({ value }) => value !== 'active' || bounds || stateBounds);
  return (
    <div className="toolbar">
      {drawn && (
        <div className="segmented" role="group" aria-label="Tool">
          {choicesOf(MESH_TOOLS).map(({ value, label }) => (
            <IconButton
              key={value}
              icon={MESH_TOOLS[value].icon}
              label={label}
              worded={value === 'pick'}
              aria-pressed={tool === value}
              onClick={() => chooseMeshTool(value)}
            />
          ))}
        </div>
      )}
      <ViewButtons snaps={drawn} />
      {shape === 'flat' && (
        <Segmented
          label="Style"
          value={looks.raised ? 'raised' : 'flat'}
          choices={{ flat: 'Flat', raised: 'Surface' }}
          onChange={(style) => {
            chooseMeshTool('pick');
            setLooks({ raised: style === 'raised' });
          }}
        />
      )}
      {shape === 'solid' && (
        <Segmented
          label="Style"
          value={looks.solid}
          choices={SOLID}
          onChange={(solid) => setLooks({ solid })}
        />
      )}
      {layers.map(({ value, label }) => (
        <CheckField
          key={value}
          label={label}
          checked={looks[value]}
          onChange={(on) => setLooks({ [value]: on })}
        />
      ))}
      <FieldChoice
        all={
          showsOneField
            ? undefined
            : { chosen: trio, choose: (chosen) => useMeshView.setState({ trio: chosen }) }
        }
      />
    </div>
  );
}

const AXES = ['x', 'y', 'z'];

/** Where the planes or the isosurface lie. */
export function CutSliders(): JSX.Element | null {
  const { solid, slices, level } = useMeshView(({ looks }) => looks);
  const slider = (label: string, value: number, change: (value: number) => void): JSX.Element => (
    <label key={label} className="check">
      {label}
      <input
        type="range"
        min={0}
        max={1}
        step={0.01}
        value={value}
        onChange={({ target }) => change(target.valueAsNumber)}
      />
    </label>
  );
  if (solid === 'surface') return null;
  return (
    <div className="cut-sliders">
      {solid === 'slices'
        ? slices.map((place, axis) =>
            slider(`Slice ${AXES[axis]}`, place, (value) =>
              setLooks({ slices: slices.with(axis, value) }),
            ),
          )
        : slider('Level, along each scale', level, (value) => setLooks({ level: value }))}
    </div>
  );
}

/** `scale` is the factor by which displacements are drawn. */
export function ScaleSlider({ scale }: { scale: number }): JSX.Element {
  const stretch = useMeshView(({ looks }) => looks.stretch);
  const factor = `× ${formatNumber(scale, 3)}`;
  return (
    <div className="cut-sliders">
      <label className="check">
        Scale
        <input
          type="range"
          aria-label="Scale of the displacements"
          aria-valuetext={factor}
          min={0}
          max={3}
          step={0.05}
          value={stretch}
          onChange={({ target }) => setLooks({ stretch: target.valueAsNumber })}
        />
        <span className="factor">{factor}</span>
      </label>
    </div>
  );
}
