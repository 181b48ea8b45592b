/** As one word of a POSIX shell's command, in which nothing is expanded. */
export function inShellQuotes(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The same, but bare if that is safe. */
export function shellWord(text: string): string {
  return /^[\w.,:=+/-]+$/.test(text) ? text : inShellQuotes(text);
}
