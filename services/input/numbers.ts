const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A number as people and programs write it, with a typeset minus or Fortran's D too. */
export function readNumber(text: string): number | undefined {
  if (NUMBER.test(text)) return Number(text);
  const plain = text
    .trim()
    .replaceAll('−', '-')
    .replace(/d(?=[+-]?\d+$)/i, 'e');
  return NUMBER.test(plain) ? Number(plain) : undefined;
}

/** The number with the fewest digits that is within `slack` of `value`. */
export function roundest(value: number, slack: number): number {
  if (Math.abs(value) <= slack) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}
