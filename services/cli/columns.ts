// Libraries for tables take time as the square of the rows, and a campaign can list a million.
import stringWidth from 'string-width';

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/** A cell of several lines makes its row that high. */
export function inColumns(rows: readonly (string | number)[][], aligns: readonly ('left' | 'right')[]): string {
  const lines = rows.flatMap((row) => {
    const cells = row.map((cell) => String(cell).split('\n'));
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => cells.map((cell) => cell[line] ?? ''));
  });
  const widths = aligns.map((_, column) => lines.reduce((most, line) => Math.max(most, widthOf(line[column])), 0));
  const padded = (text: string, column: number): string => {
    const gap = ' '.repeat(widths[column] - widthOf(text));
    return aligns[column] === 'right' ? gap + text : text + gap;
  };
  return lines.map((line) => line.map(padded).join('  ').trimEnd()).join('\n');
}
