export interface Statement<Value> {
  value: Value;
  /** The file's own words, such as "Lx = 12.57, Ly = 7.26". */
  quote: string;
}

/** Each has a value for every axis, x first. */
export interface Stated {
  /** Without ghost cells or a repeated end. */
  lengths?: Statement<number[]>;
  spacings?: Statement<number[]>;
  walls?: Statement<(boolean | undefined)[]>;
  /** At each end of the axis. */
  ghostLayers?: Statement<number[]>;
  /** Boxes that the file may mean, where its words leave a doubt: a lone "L" may be a mobility. Never with `lengths` or `spacings`. */
  possibleBoxes?: Pick<Stated, 'lengths' | 'spacings'>[];
}

export type Warn = (warning: string) => void;

export function quoteOf(statements: readonly { quote: string }[]): string {
  return [...new Set(statements.map(({ quote }) => quote))].join(', ');
}
