// The lines above a table's numbers: titles, headings, or a first row that came to harm.
import { readNumber } from '../input/numbers.ts';
import { InputError } from '../model/errors.ts';

export const NOT_FINITE = /^[+-]?(nan|inf|infinity|#n\/a|#num!|#div\/0!)$/i;
const MISSING = /^(n\/?a|null|none|missing|\*{3,})$/i;

export function cellValue(cell: string): number | undefined {
  return readNumber(cell) ?? readNumber(cell.replace(',', '.'));
}

export function refuse(cells: readonly string[], line: number): never {
  const column = cells.findIndex((cell) => !Number.isFinite(cellValue(cell)));
  const cell = cells[column];
  const what = cell === '' ? 'is empty' : `is ${JSON.stringify(cell.slice(0, 30))}`;
  const remedy = NOT_FINITE.test(cell)
    ? 'Every value must be finite.'
    : 'Below the headings, every cell must be a number.';
  throw new InputError(`Line ${line}, column ${column + 1} ${what}. ${remedy}`);
}

export interface Line {
  cells: string[];
  number: number;
  isComment: boolean;
}

export const numbersIn = ({ cells }: Line): string[] => cells.filter((cell) => cellValue(cell) !== undefined);

/** Whether a line above the numbers is a row of them that came to harm, and not a title or the headings. */
export function isDamagedRow(line: Line, isBelowHeadings: boolean): boolean {
  const { cells, isComment } = line;
  const numbers = numbersIn(line);
  const isLabelRow = cells[0] === '' && cells.slice(1).every((cell, column) => cellValue(cell) === column);
  if (isComment || isLabelRow) return false;
  if (numbers.length === 0)
    return cells.every((cell) => MISSING.test(cell) || /^[^\p{L}]*\w?[.,．]\p{Nd}\S*$|^[+\-−]?\d+[.,]\S+$/u.test(cell));
  const hasFraction = numbers.some((cell) => /[.,e]/i.test(cell));
  return (
    2 * numbers.length > cells.length || isBelowHeadings || cells.includes('') || (hasFraction && cells.length <= 2)
  );
}

/** Of the lines above the numbers, the last that has a word for each column, unless it only gives their units. */
export function headingsAmong(above: readonly Line[], columns: number): string[] | undefined {
  const fitting = above.filter(({ cells }) => cells.length === columns);
  const hasX = ({ cells }: Line): boolean => cells.some((cell) => /^x\b/i.test(cell));
  for (const [at, line] of fitting.entries()) {
    if (isDamagedRow(line, fitting.slice(0, at).some(hasX))) refuse(line.cells, line.number);
  }
  const last = above.at(-1);
  if (last && !last.isComment && hasX(last) && columns === 1 && last.cells.length === 2 && !/^[([]/.test(last.cells[1]))
    refuse(['0', ''], last.number + 1);
  // Such as "about 0.98" under the heading of a lone column, where it splits in two.
  if (
    last &&
    !last.isComment &&
    above.at(-2)?.cells.length === 1 &&
    columns === 1 &&
    last.cells.length === 2 &&
    numbersIn(last).some((cell) => cell.includes('.'))
  )
    refuse(last.cells, last.number);
  const named = [last, above.at(-2)].find((line) => line && fitting.includes(line) && hasX(line));
  return (named ?? fitting.find((line) => line === last))?.cells;
}

/** The columns that hold words from the first row of numbers to the last, such as a block's name. They need headings. */
export function wordColumnsOf(top: readonly string[][], bottom: readonly string[][]): number[] {
  const isNumber = (cell: string): boolean => cellValue(cell) !== undefined;
  const start = top.findIndex(
    (cells, at) => at > 0 && cells.length === top[at - 1].length && cells.some(isNumber) && !top[at - 1].some(isNumber),
  );
  if (start < 0 || top.length < start + 3) return [];
  const rows = [...top.slice(start), ...bottom];
  const isWord = (cell: string | undefined): boolean =>
    cell !== undefined && /^\p{L}/u.test(cell) && !NOT_FINITE.test(cell) && !MISSING.test(cell);
  return [...top[start].keys()].filter((column) => rows.every((cells) => isWord(cells[column])));
}
