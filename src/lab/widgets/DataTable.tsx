import type { JSX, ReactNode } from 'react';
import { writeLatex } from '../../formats/latex.ts';
import { formatCell, writeCsv, type Table } from '../../formats/table.ts';
import { download } from '../export/download.ts';

/** The page shows this many rows; the files hold all. */
const MOST_ROWS = 300;

interface Props {
  name: string;
  table: Table;
  /** Dresses a cell's text, as a button say. */
  dress?(text: string, row: number, column: number): ReactNode;
}

export function DataTable({ name, table, dress = (text) => text }: Props): JSX.Element {
  const { caption, columns, rows } = table;
  return (
    <div className="data-table">
      <div role="region" aria-label={`${name} table`} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ title }, k) => (
                <th key={k} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST_ROWS).map((row, i) => (
              <tr key={i}>
                {row.map((cell, k) => (
                  <td key={k}>{dress(formatCell(cell, columns[k]), i, k)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="table-foot">
        <p>
          {caption}{' '}
          {rows.length > MOST_ROWS && `The first ${MOST_ROWS} of ${rows.length} rows are shown.`}
        </p>
        <button
          aria-label={`${name} as CSV`}
          onClick={() => download(name, 'csv', `\ufeff${writeCsv(table)}`)}
        >
          CSV
        </button>
        <button
          aria-label={`${name} as LaTeX`}
          onClick={() => download(name, 'tex', writeLatex(table))}
        >
          LaTeX
        </button>
      </div>
    </div>
  );
}
