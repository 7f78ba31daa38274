// A comma in a number marks decimals or thousands. The rest of its column, or the separator, tells which.
import { quote } from '../../problem/errors.ts';
import { lineError, type Row } from '../text.ts';

const DECIMAL_COMMA = /^[+-]?(\d*|\d{1,3}([.\s']\d{3})+),\d+(e[+-]?\d+)?$/i;
const THOUSANDS_COMMA = /^[+-]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$/;
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** It first sees all cells of a column, and can then rewrite each. */
export class CommaReader {
  private meaning?: 'thousands' | 'decimals';

  constructor(private readonly separator?: string) {}

  see(cell: string | undefined): void {
    if (!cell?.includes(',')) return;
    if (THOUSANDS_COMMA.test(cell)) this.meaning = 'thousands';
    else if (DECIMAL_COMMA.test(cell) && (this.separator === ';' || !EITHER.test(cell)))
      this.meaning ??= 'decimals';
  }

  /** The cell with a decimal point, if what its comma means is settled. */
  plain(cell: string, line: number): string {
    if (!this.meaning) return cell;
    if (this.meaning === 'thousands')
      return THOUSANDS_COMMA.test(cell) || EITHER.test(cell) ? cell.replaceAll(',', '') : cell;
    if (DECIMAL_COMMA.test(cell)) return cell.replace(/[.\s']/g, '').replace(',', '.');
    if (!EITHER.test(cell)) return cell;
    throw lineError(
      line,
      `among decimal commas, the point in ${quote(cell)} could mark thousands or decimals; write the number without it`,
    );
  }
}

/** Rewrites a column's numbers with decimal points. */
export function settleCommas(rows: Row[], column: number, separator?: string): void {
  const reader = new CommaReader(separator);
  for (const { cells } of rows) reader.see(cells[column]);
  for (const { cells, line } of rows)
    if (cells[column]) cells[column] = reader.plain(cells[column], line);
}
