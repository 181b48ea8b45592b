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

/** How many significant digits it takes to write, up to 15. */
export function digitsOf(value: number): number {
  return Math.max(1, value.toExponential(14).replace(/0*e.*|\D/g, '').length);
}

/** A number, or a multiple of π such as "2pi", "2*π" or "pi/2". */
export function readLength(text: string): number | undefined {
  const parts = /^(.*?)\s*\*?\s*(?:pi|π)\s*(?:\/(.+))?$/i.exec(text.trim());
  if (!parts) return readNumber(text);
  const [times, over] = [parts[1] || '1', parts[2] ?? '1'].map(readNumber);
  return times && over ? (times / over) * Math.PI : undefined;
}
