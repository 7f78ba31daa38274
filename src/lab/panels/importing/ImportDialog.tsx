import { proxy } from 'comlink';
import { useEffect, useState, type JSX } from 'react';
import type { TableSample } from '../../../formats/firstRows.ts';
import type { ImportChoices } from '../../../formats/importChoices.ts';
import { withDomain } from '../../../formats/repaired.ts';
import { formatNumber } from '../../../formats/table.ts';
import { messageOf } from '../../../problem/errors.ts';
import type { FileProgress, Preview } from '../../engine/filesApi.ts';
import { SketchCanvas } from '../../gallery/SketchCanvas.tsx';
import { endImport, filesWorker, openFrom, useImport } from '../../state/opening.ts';
import { whole } from '../../views/whole.ts';
import { Dialog } from '../../widgets/Dialog.tsx';
import { ImportChoiceFields } from './ImportChoiceFields.tsx';
import './importing.css';

function factsOf({ found, names }: NonNullable<Preview['result']>): [string, string][] {
  const own: [string, string][] =
    found.kind === 'graph'
      ? [
          ['Vertices', whole(found.vertices)],
          [
            'Edges',
            whole(found.edges) + (found.loops > 0 ? `, with ${whole(found.loops)} loops` : ''),
          ],
          ['Total length', `${formatNumber(found.length, 6)} ${found.unit ?? ''}`],
        ]
      : [
          ['Points', whole(found.points)],
          ['Cells', whole(found.cells)],
          ['Area or volume', formatNumber(found.measure, 6)],
          ['Boundaries', found.boundaries.join(', ') || 'none marked'],
        ];
  const named: [string, string][] = [
    ['Columns', names.columns.join(', ')],
    ['Regions', names.regions.join(', ')],
  ];
  return [...own, ['Pieces', whole(found.components)], ...named.filter(([, list]) => list)];
}

function FirstRows({
  table: { title, names, rows },
  chosen,
}: {
  table: TableSample;
  chosen: (string | undefined)[];
}): JSX.Element {
  const classOf = (column: number): string | undefined =>
    chosen.includes(names[column]) ? 'chosen' : undefined;
  return (
    <div className="first-rows" role="region" aria-label={`First rows of ${title}`} tabIndex={0}>
      <table>
        <caption>{title}</caption>
        <thead>
          <tr>
            {names.map((name, k) => (
              <th key={k} scope="col" className={classOf(k)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, i) => (
            <tr key={i}>
              {names.map((_, k) => (
                <td key={k} className={classOf(k)}>
                  {cells[k]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function ProgressRow({ progress: { stage, share } }: { progress: FileProgress }): JSX.Element {
  return (
    <>
      <span role="status">{share > 0 ? `${stage}: ${Math.round(100 * share)}%` : `${stage}…`}</span>
      <progress aria-label="Progress" value={share > 0 ? share : undefined} />
    </>
  );
}

function accept(start: string): Promise<void> {
  useImport.setState({ isRead: false, progress: { stage: 'Importing', share: 0 } });
  return openFrom(useImport.getState().name!, async () => {
    const { posed, arrays } = await filesWorker.call((api) => api.take(start));
    endImport();
    return withDomain(posed, arrays);
  });
}

function Choosing(): JSX.Element {
  const [choices, setChoices] = useState<ImportChoices>({});
  const [shown, setShown] = useState<Partial<Preview> & { choices?: ImportChoices }>({});
  const [progress, setProgress] = useState<FileProgress>();
  const [wanted, setWanted] = useState('general');
  useEffect(() => {
    filesWorker
      .call((api) => api.preview(choices, proxy(setProgress)))
      .then(
        (preview) => setShown({ ...preview, choices }),
        (error: unknown) =>
          setShown(({ offer }) => ({ offer, choices, failure: messageOf(error) })),
      )
      .finally(() => setProgress(undefined));
  }, [choices]);
  const { offer, result, failure } = shown;
  const isReady = shown.choices === choices;
  const start = result?.starts.find(({ id }) => id === wanted) ?? result?.starts[0];
  const graph = result?.found.kind === 'graph' ? result.found : undefined;
  const chosen = [
    ...(graph?.ends ?? []),
    graph?.lengthFrom,
    ...(graph?.position ?? []),
    offer?.graph?.keys.id,
  ];
  return (
    <>
      <div className="import">
        <section aria-label="Found">
          {result && (
            <>
              <figure role="img" aria-label="Picture of the file">
                <SketchCanvas sketch={result.sketch} />
                <figcaption>{result.sketch.label}</figcaption>
              </figure>
              <h3>Found ({offer?.format})</h3>
              <dl>
                {factsOf(result).map(([name, value]) => (
                  <div key={name}>
                    <dt>{name}</dt>
                    <dd title={value}>{value}</dd>
                  </div>
                ))}
              </dl>
            </>
          )}
          {offer?.tables.map((table, k) => (
            <FirstRows key={k} table={table} chosen={chosen} />
          ))}
        </section>
        <div>
          {offer && (
            <ImportChoiceFields
              preview={{ offer, result }}
              choices={choices}
              choose={(more) => setChoices({ ...choices, ...more })}
            />
          )}
          {start && (
            <section aria-label="First problem">
              <h3>First problem</h3>
              {result!.starts.map(({ id, label }) => (
                <label key={id} className="check">
                  <input
                    type="radio"
                    name="start"
                    checked={id === start.id}
                    onChange={() => setWanted(id)}
                  />
                  {label}
                </label>
              ))}
              <p className="note">{start.description}</p>
            </section>
          )}
          {result && result.notes.length > 0 && (
            <section aria-label="Notes and changes">
              <h3>Notes and changes</h3>
              <ul className="changes">
                {result.notes.map((note, k) => (
                  <li key={k}>{note}</li>
                ))}
              </ul>
            </section>
          )}
        </div>
      </div>
      <div className="dialog-actions">
        {!isReady ? (
          <ProgressRow progress={progress ?? { stage: 'Checking', share: 0 }} />
        ) : failure ? (
          <span role="alert" className="error">
            This cannot be imported: {failure}
          </span>
        ) : (
          <span role="status">You get {result?.counts}.</span>
        )}
        <button onClick={endImport}>Cancel</button>
        <button className="primary" disabled={!isReady || !start} onClick={() => accept(start!.id)}>
          Import
        </button>
      </div>
    </>
  );
}

export default function ImportDialog(): JSX.Element | null {
  const { name, progress, isRead } = useImport();
  if (!name || !(progress || isRead)) return null;
  return (
    <Dialog title={`Import ${name}`} onClose={endImport}>
      {isRead ? (
        <Choosing />
      ) : (
        <div className="dialog-actions">
          <ProgressRow progress={progress!} />
          <button onClick={endImport}>Cancel</button>
        </div>
      )}
    </Dialog>
  );
}
