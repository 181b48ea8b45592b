// The words of the language, and how much of it one energy may hold.

/** Characters other than spaces, in a formula together with its definitions. */
export const MOST_LENGTH = 5000;
/** With spaces too. */
export const MOST_SPACED_LENGTH: number = 8 * MOST_LENGTH;
/** Brackets, signs and exponents inside each other. A definition counts as one more bracket. */
export const MOST_DEPTH = 64;
/** Parameters and definitions, in all. */
export const MOST_NAMES = 256;
export const LONGEST_NAME = 40;

export const NAME: RegExp = /\p{L}[\p{L}\d_₀-₉]*/u;
export const WAVE_NUMBER = 'k';

export interface Signature {
  /** How many arguments it may take. */
  counts: number[];
  example: string;
  /** Set if its value at a point depends on other points. */
  isSpatial?: boolean;
  /** The one axis that it acts along. */
  axis?: number;
}

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ...['log', 'exp', 'sqrt', 'abs', 'sin', 'cos', 'tanh'].map((name): [string, Signature] => [
    name,
    { counts: [1], example: `${name}(f)` },
  ]),
  ['min', { counts: [2], example: 'min(f, g)' }],
  ['max', { counts: [2], example: 'max(f, g)' }],
  ...['dx', 'dy', 'dz', 'dw'].map((name, axis): [string, Signature] => [
    name,
    { counts: [1], example: `${name}(f)`, isSpatial: true, axis },
  ]),
  ['lap', { counts: [1], example: 'lap(f)', isSpatial: true }],
  ['grad2', { counts: [1, 2], example: 'grad2(f) or grad2(f, g)', isSpatial: true }],
  ['filter', { counts: [2], example: 'filter(f, 1/k^2)', isSpatial: true }],
]);

export function lengthOf(text: string): number {
  return text.replace(/\s+/g, '').length;
}
