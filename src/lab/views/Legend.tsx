import type { JSX } from 'react';
import { formatNumber } from '../../formats/table.ts';
import { share, ticks, type ColourScale } from './colours.ts';
import { kindsAmong, MARKS, SHAPES, type MarkKind } from './marks.ts';

export function ColourBar({ scale }: { scale: ColourScale }): JSX.Element {
  return (
    <div
      className="colour-bar"
      role="img"
      aria-label={`${scale.label}, from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}`}
    >
      <span>{scale.label}</span>
      <div style={{ background: `linear-gradient(to right, ${scale.shades.join()})` }}>
        {ticks(scale).map((tick) => (
          <small key={tick} style={{ left: `${100 * share(scale, tick)}%` }}>
            {formatNumber(tick, 10)}
          </small>
        ))}
      </div>
    </div>
  );
}

/** `counted` names a kind once for each mark of it. */
export function Legend({
  scale,
  marks,
  counted = [],
}: {
  scale?: ColourScale;
  marks: MarkKind[];
  counted?: MarkKind[];
}): JSX.Element {
  const kinds = kindsAmong([...marks, ...counted]);
  return (
    <div className="legend">
      {scale && <ColourBar scale={scale} />}
      <ul aria-label="Marks">
        {kinds.map((kind) => (
          <li key={kind}>
            <svg viewBox="-1.2 -1.2 2.4 2.4" aria-hidden>
              <polygon points={SHAPES[MARKS[kind].shape].join()} fill={MARKS[kind].colour} />
            </svg>
            {MARKS[kind].label}{' '}
            {counted.includes(kind) && (
              <small>({counted.filter((mark) => mark === kind).length})</small>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
