import type { JSX } from 'react';
import { formatNumber } from '../../formats/table.ts';
import { share, ticks } from './colours.ts';
import { MARKS, SHAPES, type Picture } from './picture.ts';

export function Legend({ picture: { scale, markers } }: { picture: Picture }): JSX.Element {
  const counted = Object.entries(MARKS)
    .map(([kind, mark]) => ({
      ...mark,
      count: markers.filter((marker) => marker.kind === kind).length,
    }))
    .filter(({ count }) => count > 0);
  return (
    <div className="legend">
      {scale && (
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
      )}
      <ul aria-label="Marks">
        {counted.map(({ label, colour, shape, count }) => (
          <li key={label}>
            <svg viewBox="-1.2 -1.2 2.4 2.4" aria-hidden>
              <polygon points={SHAPES[shape].join()} fill={colour} />
            </svg>
            {label} <small>{count}</small>
          </li>
        ))}
      </ul>
    </div>
  );
}
