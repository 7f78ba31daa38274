import { formatCell, type Cell, type Column, type Table } from './table.ts';

const SPELLED_OUT: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After a row's end these two would be read as its options.
  '[': '{[}',
  '*': '{*}',
  β: '$\\beta$',
  λ: '$\\lambda$',
  ε: '$\\varepsilon$',
  τ: '$\\tau$',
};

export function escapeLatex(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\^~<>|[*βλετ&%$#_{}]/g, (sign) => SPELLED_OUT[sign] ?? `\\${sign}`);
}

function latexCell(cell: Cell, column: Column): string {
  const text = formatCell(cell, column);
  if (typeof cell !== 'number') return escapeLatex(text);
  return `$${text.replace(/e\+?(-?\d+)/, ' \\cdot 10^{$1}').replaceAll(',', '{,}')}$`;
}

/** A table that needs no package. */
export function writeLatex({ caption, columns, rows }: Table): string {
  const line = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${escapeLatex(caption)}}`,
    `  \\begin{tabular}{l${'r'.repeat(columns.length - 1)}}`,
    '    \\hline',
    line(columns.map(({ title, tex }) => (tex ? `$${tex}$` : escapeLatex(title)))),
    '    \\hline',
    ...rows.map((row) => line(row.map((cell, k) => latexCell(cell, columns[k])))),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}
