import { useMemo, useState, type JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { scopeOf } from '../../../formulation/scope.ts';
import type { ColumnUse } from '../../../problem/formula.ts';
import { valueNamed, type Domain, type ListedGraph } from '../../../problem/problem.ts';
import {
  carriersOf,
  columnsOf,
  isSameColumn,
  nameOf,
  removeColumn,
  renameColumn,
  valuesOf,
  type Column,
} from '../../edits/columns.ts';
import { withoutLostSides } from '../../edits/figures.ts';
import { openDataDialog, removeName, showColumn, useShownColumn } from '../../state/data.ts';
import { edit, useProblem } from '../../state/document.ts';
import { select } from '../../state/view.ts';
import { extremes } from '../../views/colours.ts';
import { whole } from '../../views/whole.ts';
import { CARRIERS, counted } from '../data/carriers.ts';
import { takingDrops } from '../data/dropping.ts';
import { NameSettings, SettingsButton } from './NameSettings.tsx';
import { Section } from './Section.tsx';

function factsOf(domain: Domain, column: Column): { text: string; missing: number } {
  if (domain.kind === 'drawn') {
    const { length } = domain.figures.filter(({ region }) => region === column.name);
    return { text: `region of ${length} ${length > 1 ? 'figures' : 'figure'}`, missing: 0 };
  }
  const values = valuesOf(domain, column);
  const given = values.filter((value) => value !== null);
  if (column.on === 'region')
    return { text: `region of ${counted(given.filter(Boolean).length, 'cell')}`, missing: 0 };
  const ends =
    given.length > 0 ? extremes(given).map((value) => formatNumber(value)) : ['no values'];
  return {
    text: `on ${CARRIERS[column.on].many}, ${[...new Set(ends)].join(' to ')}`,
    missing: values.length - given.length,
  };
}

function ColumnRow({
  column,
  text,
  missing,
}: {
  column: Column;
  text: string;
  missing: number;
}): JSX.Element {
  const [open, setOpen] = useState(false);
  const isShown = isSameColumn(column, useShownColumn());
  const { name } = column;
  const rename = (typed: string): void => {
    edit((problem) => renameColumn(problem, column, typed));
    if (isShown) showColumn({ ...column, name: typed });
  };
  return (
    <li>
      <button
        className="quiet item"
        title="Show it in the picture"
        aria-pressed={isShown}
        onClick={() => showColumn(isShown ? undefined : column)}
      >
        <span>
          <b>{name}</b>{' '}
          <small>
            {text}
            {missing > 0 && <em>, {whole(missing)} missing</em>}
          </small>
        </span>
      </button>
      <SettingsButton name={name} open={open} onToggle={() => setOpen(!open)} />
      {open && (
        <NameSettings
          name={name}
          onRename={rename}
          onRemove={() => {
            setOpen(false);
            removeName(nameOf(column), (problem) =>
              withoutLostSides(removeColumn(problem, column)),
            );
          }}
        />
      )}
    </li>
  );
}

/** A graph's categories, and its columns of ones and zeros on the vertices. A click selects the members, so that they can be given a role. */
function Groups({ domain }: { domain: ListedGraph }): JSX.Element | null {
  const groups = useMemo(
    () =>
      scopeOf({ domain }).names.flatMap(({ name, kind, meaning }) => {
        const isIndicator = (): boolean => {
          const values = new Set(valuesOf(domain, { on: 'vertex', name }));
          return values.size <= 2 && values.has(1) && (values.size === 1 || values.has(0));
        };
        return 'column' in meaning &&
          (kind === 'category' || (kind === 'vertex column' && isIndicator()))
          ? [meaning.column]
          : [];
      }),
    [domain],
  );
  const selectMembers = (column: ColumnUse): void => {
    const { on, name, tagged } = column;
    const items = on === 'points' ? domain.vertices : domain.edges;
    const members = [...items.keys()].filter((k) =>
      tagged
        ? valueNamed(items[k].tags, tagged.tag) === tagged.word
        : valueNamed(items[k].data, name) === 1,
    );
    select(on === 'points' ? { vertices: members } : { edges: members });
  };
  if (groups.length === 0) return null;
  return (
    <details className="groups">
      <summary>Groups: 1 on their members, and 0 elsewhere</summary>
      {groups.map((column, k) => (
        <button
          key={k}
          title={`Select its ${column.on === 'points' ? 'vertices' : 'edges'}`}
          onClick={() => selectMembers(column)}
        >
          {column.name}
        </button>
      ))}
    </details>
  );
}

export default function ColumnSection(): JSX.Element {
  const { domain } = useProblem();
  const rows = useMemo(
    () => columnsOf(domain).map((column) => ({ column, ...factsOf(domain, column) })),
    [domain],
  );
  const carriers = carriersOf(domain);
  const title =
    carriers.length === 0
      ? 'Regions'
      : carriers.includes('region')
        ? 'Columns and regions'
        : 'Columns';
  const joins = carriers.length > 0;
  return (
    <Section
      title={title}
      summary={`${rows.length} names`}
      beside={
        joins && (
          <small>
            <button className="link" onClick={() => openDataDialog({ kind: 'join' })}>
              Join a CSV
            </button>
          </small>
        )
      }
      aria-label={title}
      {...(joins && takingDrops((file) => openDataDialog({ kind: 'join', file })))}
    >
      <ul className="named">
        {rows.map((row, k) => (
          <ColumnRow key={k} {...row} />
        ))}{' '}
      </ul>
      {domain.kind === 'graph' && <Groups domain={domain} />}
    </Section>
  );
}
