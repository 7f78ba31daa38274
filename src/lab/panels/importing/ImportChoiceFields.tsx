import type { JSX } from 'react';
import type { ImportChoices } from '../../../formats/importChoices.ts';
import { formatNumber } from '../../../formats/table.ts';
import { ProblemError } from '../../../problem/errors.ts';
import type { Preview } from '../../engine/filesApi.ts';
import { CheckField, NumberField, SelectField } from '../../widgets/fields.tsx';

/** Sizes within this factor of 1 need no rescaling. */
const NEAR_ONE = 10;
const SOURCE_LABELS = new Map([
  ['unit', 'Every edge is 1'],
  ['coordinates', 'Distance between the ends'],
  ['length along the line', 'Along the line'],
]);

interface Props {
  preview: Preview;
  choices: ImportChoices;
  choose(more: ImportChoices): void;
}

/** One menu for each of several columns that belong together. Those beyond the `needed` may be left empty. */
function ColumnMenus({
  labels,
  needed,
  columns,
  chosen,
  onChange,
}: {
  labels: string[];
  needed: number;
  columns: string[];
  chosen: string[] | undefined;
  onChange(chosen: string[]): void;
}): JSX.Element {
  const change = (place: number, name: string): void => {
    const names = labels.map((_, k) => (k === place ? name : (chosen?.[k] ?? '')));
    // The first choice in an empty set fills the other menus with free columns, so that there is something to show.
    const free = columns.filter((column) => !names.includes(column));
    onChange(
      names.map((own, k) => own || (k < needed ? (free.shift() ?? '') : '')).filter(Boolean),
    );
  };
  return (
    <div className="column-menus">
      {labels.map((label, k) => (
        <SelectField
          key={label}
          label={label}
          value={chosen?.[k] ?? ''}
          choices={[...(k >= needed || !chosen ? [''] : []), ...columns].map((value) => ({
            value,
            label: value || (chosen || k >= needed ? 'none' : '–'),
          }))}
          onChange={(name) => change(k, name)}
        />
      ))}
    </div>
  );
}

function ColumnChoices({ preview: { offer, result }, choices, choose }: Props): JSX.Element {
  const { graph, tables, format } = offer;
  const found = result?.found.kind === 'graph' ? result.found : undefined;
  const ends = choices.ends ?? graph?.keys.ends;
  const isTable = !format || format === 'table' || format === 'xlsx';
  const ofEdges = tables.find(({ names }) => ends?.every((name) => names.includes(name)));
  const endSources = isTable
    ? [...new Set((ofEdges ? [ofEdges] : tables).flatMap(({ names }) => names))]
    : (graph?.endSources ?? []);
  const ofVertices =
    isTable && graph?.keys.id ? tables.find((table) => table !== ofEdges) : undefined;
  const positionSources = graph?.positionSources ?? [];
  const length = choices.length ?? found?.lengthFrom ?? '';
  return (
    <>
      {endSources.length > 1 && (
        <ColumnMenus
          labels={['From', 'To']}
          needed={2}
          columns={endSources}
          chosen={ends}
          onChange={(names) => choose({ ends: names, length: undefined })}
        />
      )}
      {ofVertices && (
        <SelectField
          label="Vertex id"
          value={choices.id ?? graph!.keys.id!}
          choices={ofVertices.names.map((value) => ({ value, label: value }))}
          onChange={(id) => choose({ id })}
        />
      )}
      {graph && (
        <SelectField
          label="Length"
          value={length}
          choices={[...new Set([length, ...graph.lengthSources])].map((value) => ({
            value,
            label: SOURCE_LABELS.get(value) ?? value,
          }))}
          onChange={(source) => choose({ length: source, scale: undefined })}
        />
      )}
      {positionSources.length > 1 ? (
        <ColumnMenus
          labels={['x', 'y', 'z']}
          needed={2}
          columns={positionSources}
          chosen={choices.position ?? found?.position}
          onChange={(position) => choose({ position, geographic: undefined })}
        />
      ) : (
        isTable &&
        graph &&
        endSources.length >= 6 && (
          <ColumnMenus
            labels={['From x', 'From y', 'To x', 'To y']}
            needed={4}
            columns={endSources}
            chosen={choices.position ?? graph.keys.coordinates}
            onChange={(position) => choose({ position, geographic: undefined })}
          />
        )
      )}
    </>
  );
}

export function ImportChoiceFields(props: Props): JSX.Element {
  const {
    preview: { offer, result },
    choices,
    choose,
  } = props;
  const { graph } = offer;
  const scale = choices.scale ?? Number((result?.size ?? 1).toPrecision(1));
  const tick = (
    key: keyof ImportChoices,
    label: string,
    byDefault = false,
    more: ImportChoices = {},
  ): JSX.Element => (
    <CheckField
      label={label}
      checked={Boolean(choices[key] ?? byDefault)}
      onChange={(on) => choose({ [key]: on, ...more })}
    />
  );
  const setTolerance = (snap?: number): void => {
    if (snap !== undefined && snap <= 0)
      throw new ProblemError('', 'a tolerance must be positive.');
    choose({ snap });
  };
  const joins =
    offer.format &&
    (graph?.keys.ends && !graph.isDrawn
      ? 'Join ids such as 2 and 2.0'
      : (!graph || graph.isDrawn) && 'Join what lies at one place');
  const isGeographic = choices.geographic ?? graph?.geographic;
  const hasPlaces = !graph || graph.lengthSources.includes('coordinates');
  return (
    <section aria-label="Choices">
      <h3>Choices</h3>
      <ColumnChoices {...props} />
      {joins && tick('join', joins, true)}
      {offer.format && hasPlaces && choices.join !== false && (
        <NumberField
          label={isGeographic ? 'Tolerance, in m' : 'Tolerance'}
          placeholder="rounding only"
          value={choices.snap}
          onChange={setTolerance}
        >
          {result?.nearMiss && (
            <button className="link" onClick={() => choose({ snap: result.nearMiss })}>
              Join the near misses, with {formatNumber(result.nearMiss)}
            </button>
          )}
        </NumberField>
      )}
      {graph && tick('mergeDirections', 'Merge the two directions of an edge', graph.directed)}
      {graph && tick('largestComponent', 'Keep only the largest component')}
      {graph?.hasClosedLinks && tick('dropClosed', 'Leave out the closed links')}
      {graph?.fitsDegrees &&
        tick('geographic', 'Positions are longitude and latitude', graph.geographic, {
          scale: undefined,
        })}
      {(choices.scale || scale >= NEAR_ONE || scale <= 1 / NEAR_ONE) && (
        <CheckField
          label={`Rescale: divide lengths by ${formatNumber(scale)}`}
          checked={Boolean(choices.scale)}
          onChange={(on) => choose({ scale: on ? scale : undefined })}
        />
      )}
    </section>
  );
}
