import type { JSX } from 'react';
import type { Line } from '../../../results/lineSamples.ts';
import { useMeshView } from '../../state/meshView.ts';
import { NumberField } from '../../widgets/fields.tsx';

/** The ends of a profile's line, each with `space` coordinates. */
export function LineFields({ line, space }: { line: Line; space: number }): JSX.Element {
  const move = (end: number, axis: number, value = line[end][axis]): void =>
    useMeshView.setState({ line: line.with(end, line[end].with(axis, value)) as Line });
  return (
    <>
      {['From', 'To'].map((label, end) => (
        <div key={label} className="side-by-side">
          {[...'xyz'.slice(0, space)].map((name, axis) => (
            <NumberField
              key={name}
              label={`${label} ${name}`}
              value={line[end][axis]}
              onChange={(value) => move(end, axis, value)}
            />
          ))}
        </div>
      ))}
      {space === 2 && <p className="note">Or drag the line’s ends.</p>}
    </>
  );
}
