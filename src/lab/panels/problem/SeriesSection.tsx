import { X } from 'lucide-react';
import type { JSX } from 'react';
import { removeSeries } from '../../edits/series.ts';
import { openDataDialog, removeName } from '../../state/data.ts';
import { useProblem } from '../../state/document.ts';
import { IconButton } from '../../widgets/IconButton.tsx';
import { takingDrops } from '../data/dropping.ts';
import { describeSeries, SeriesPicture } from '../data/SeriesPicture.tsx';
import { Section } from './Section.tsx';

export default function SeriesSection(): JSX.Element {
  const { series = {}, time } = useProblem();
  const tables = Object.entries(series);
  return (
    <Section
      title="Tables in time"
      summary={tables.map(([name]) => name).join(', ')}
      beside={!time && <small>read at t = 0 while steady</small>}
      aria-label="Tables in time"
      {...takingDrops((file) => openDataDialog({ kind: 'series', file }))}
    >
      <ul className="named">
        {tables.map(([name, table]) => (
          <li key={name}>
            <button
              className="quiet item"
              title="Edit the table"
              onClick={() => openDataDialog({ kind: 'series', name })}
            >
              <span>
                <b>{name}</b> <small>{describeSeries(table)}</small>
              </span>
              <SeriesPicture series={table} />
            </button>
            <IconButton
              icon={X}
              label={`Remove ${name}`}
              onClick={() =>
                removeName({ name, kind: 'table in time' }, (problem) =>
                  removeSeries(problem, name),
                )
              }
            />
          </li>
        ))}
      </ul>
    </Section>
  );
}
