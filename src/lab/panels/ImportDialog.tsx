import { useEffect, useState, type JSX } from 'react';
import type { ImportChoices } from '../../formats/importChoices.ts';
import type { Inspection } from '../../formats/inspect.ts';
import { formatNumber } from '../../formats/table.ts';
import { messageOf, quoteSome } from '../../problem/errors.ts';
import type { Offer, Preview } from '../engine/filesApi.ts';
import { acceptImport, endImport, filesWorker, useImport } from '../state/opening.ts';
import { whole } from '../views/whole.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { CheckField, SelectField } from '../widgets/fields.tsx';

/** Sizes within this factor of 1 need no rescaling. */
const NEAR_ONE = 10;
const SOURCE_LABELS = new Map([
  ['unit', 'Every edge is 1'],
  ['coordinates', 'Distance between the ends'],
]);

function factsOf(found: Inspection): [string, string][] {
  const own: [string, string][] =
    found.kind === 'graph'
      ? [
          ['Vertices', whole(found.vertices)],
          ['Edges', whole(found.edges)],
          ['Loops', whole(found.loops)],
          ['Total length', formatNumber(found.length, 6)],
        ]
      : [
          ['Points', whole(found.points)],
          ['Cells', whole(found.cells)],
          ['Area or volume', formatNumber(found.measure, 6)],
          ['Boundaries', quoteSome(found.boundaries) || 'none marked'],
        ];
  return [...own, ['Components', whole(found.components)]];
}

function Choosing({ offer: { format, graph } }: { offer: Offer }): JSX.Element {
  const [choices, setChoices] = useState<ImportChoices>({});
  const [shown, setShown] = useState<{
    choices?: ImportChoices;
    preview?: Preview;
    error?: string;
  }>({});
  useEffect(() => {
    filesWorker
      .call((api) => api.preview(choices))
      .then(
        (preview) => setShown({ choices, preview }),
        (error: unknown) =>
          setShown(({ preview }) => ({ choices, preview, error: messageOf(error) })),
      );
  }, [choices]);
  const { preview, error } = shown;
  const choose = (more: ImportChoices): void => setChoices({ ...choices, ...more });
  const notes = preview && !error ? [...preview.found.warnings, ...preview.changes] : [];
  const scale = Number((preview?.size ?? 1).toPrecision(1));
  const isReady = shown.choices === choices;
  return (
    <>
      <div className="columns import">
        <section aria-label="Found">
          <h3>Found ({format})</h3>
          <dl>
            {preview &&
              factsOf(preview.found).map(([name, value]) => (
                <div key={name}>
                  <dt>{name}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
          </dl>
        </section>
        <section aria-label="Choices">
          <h3>Choices</h3>
          {graph && (
            <>
              <SelectField
                label="Length"
                value={
                  choices.length ??
                  (preview?.found.kind === 'graph' ? preview.found.lengthFrom : '')
                }
                choices={[...(preview ? [] : ['']), ...graph.lengthSources].map((value) => ({
                  value,
                  label: SOURCE_LABELS.get(value) ?? value,
                }))}
                onChange={(length) => choose({ length, scale: undefined })}
              />
              <CheckField
                label="Merge the two directions of an edge"
                checked={choices.mergeDirections ?? graph.directed}
                onChange={(mergeDirections) => choose({ mergeDirections })}
              />
              <CheckField
                label="Keep only the largest component"
                checked={Boolean(choices.largestComponent)}
                onChange={(largestComponent) => choose({ largestComponent })}
              />
              {graph.fitsDegrees && (
                <CheckField
                  label="Positions are longitude and latitude"
                  checked={choices.geographic ?? graph.geographic}
                  onChange={(geographic) => choose({ geographic, scale: undefined })}
                />
              )}
            </>
          )}
          {choices.scale || scale >= NEAR_ONE || scale <= 1 / NEAR_ONE ? (
            <CheckField
              label={`Rescale: divide lengths by ${formatNumber(choices.scale ?? scale)}`}
              checked={Boolean(choices.scale)}
              onChange={(on) => choose({ scale: on ? scale : undefined })}
            />
          ) : (
            !graph && <p className="note">This mesh needs none.</p>
          )}
        </section>
      </div>
      {notes.length > 0 && (
        <section aria-label="Notes and changes">
          <h3>Notes and changes</h3>
          <ul className="changes">
            {notes.map((note, k) => (
              <li key={k}>{note}</li>
            ))}
          </ul>
        </section>
      )}
      <div className="dialog-actions">
        <span role={error ? 'alert' : 'status'}>
          {!isReady
            ? 'Checking…'
            : error
              ? `This cannot be imported: ${error}`
              : `You get ${preview?.result}.`}
        </span>
        <button onClick={endImport}>Cancel</button>
        <button className="primary" disabled={!isReady || Boolean(error)} onClick={acceptImport}>
          Import
        </button>
      </div>
    </>
  );
}

export default function ImportDialog(): JSX.Element | null {
  const { name, stage, offer } = useImport();
  if (!name || !(stage || offer)) return null;
  return (
    <Dialog title={`Import ${name}`} onClose={endImport}>
      {offer ? (
        <Choosing offer={offer} />
      ) : (
        <div className="dialog-actions">
          <span role="status">{stage}…</span>
          <progress aria-label="Progress" />
          <button onClick={endImport}>Cancel</button>
        </div>
      )}
    </Dialog>
  );
}
