function cellOf(value: unknown): string {
  if (typeof value === 'number' && Math.abs(value) >= 1000) return value.toLocaleString('en-US');
  return String(value ?? '').replaceAll('|', '\\|');
}

/** In Markdown, laid out as the formatter would, with a column for every key that any row has. */
export function markdownTable(rows: readonly object[]): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const head = names.map((name) => name[0].toUpperCase() + name.slice(1));
  const body = rows.map((row) => names.map((name) => cellOf((row as Record<string, unknown>)[name])));
  const widths = head.map((name, column) => Math.max(3, name.length, ...body.map((cells) => cells[column].length)));
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
