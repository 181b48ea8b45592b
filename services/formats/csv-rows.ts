/** A spreadsheet would run text that opens like a formula, so an apostrophe goes before it. Numbers are left alone. */
function cellOf(value: unknown): string {
  const words = String(value ?? '');
  const safe = /^[=+\-@\t\r]/.test(words) && !/^-\d[\d .e+-]*$/.test(words) ? `'${words}` : words;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A heading, and a line for each row. A value that a row lacks is an empty cell. */
export function csvLines(columns: readonly string[], rows: readonly object[]): string[] {
  return [columns, ...rows.map((row) => columns.map((column) => (row as Record<string, unknown>)[column]))].map(
    (row) => `${row.map(cellOf)}\n`,
  );
}
