import { readNumber } from '../../input/numbers.ts';
import { InputError } from '../../model/errors.ts';
import { MAX_STORED_VALUES } from './contents.ts';

/** A rectangle of numbers, row by row. */
export interface Table {
  columns: number;
  cells: Float64Array;
  /** If a line above the numbers has one for each column. */
  headings?: string[];
}

type Splitter = (line: string) => string[];

const NOT_FINITE = /^[+-]?(nan|inf|infinity|#n\/a|#num!|#div\/0!)$/i;
const DECIMAL_COMMA = /^[+\-−]?\d+(,\d+)?([ed][+-]?\d+)?$/i;
const SAMPLE_LINES = 200;
const MOST_LINES_ABOVE = 200;

const unquoted = (cell: string): string =>
  cell
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();

function splitterOn(separator: string): Splitter {
  const pattern = separator === ' ' ? /\s+/ : separator;
  // A quoted cell may hold the separator, as "0,5" does.
  const quoted = new RegExp(
    separator === ' ' ? '("[^"]*"|\\S+)' : `(?:^|${separator})(\\s*"[^"]*"\\s*|[^${separator}]*)`,
    'g',
  );
  return (line: string): string[] => {
    const text = separator === ' ' ? line.trim() : line;
    const cells = (
      text.includes('"') ? Array.from(text.matchAll(quoted), (match) => match[1]) : text.split(pattern)
    ).map(unquoted);
    while (cells.at(-1) === '') cells.pop();
    return cells;
  };
}

/** From lines in the middle of the file, where no title or footer is. */
function detectSplitter(lines: readonly string[]): Splitter {
  const from = Math.max(lines.length > 2 ? 1 : 0, (lines.length - SAMPLE_LINES) >> 1);
  const sample = lines.slice(from, from + SAMPLE_LINES).filter((line) => /^[\s"',;|]*[+\-−.\d]/.test(line));
  const separator = [';', '|'].find((each) => sample.some((line) => line.includes(each)));
  if (separator) return splitterOn(separator);
  // "0,5 0,7" has decimal commas: with commas between the cells, a field would have points in them.
  const isSpaced = (line: string): boolean =>
    !line.includes(',') || splitterOn(' ')(line).every((cell) => DECIMAL_COMMA.test(cell));
  if (!sample.every(isSpaced)) return splitterOn(',');
  return splitterOn(
    sample.some((line) => /\S\t+\S/.test(line)) && !sample.some((line) => /\d +[-\d]|\t\t/.test(line)) ? '\t' : ' ',
  );
}

function cellValue(cell: string): number | undefined {
  return readNumber(cell) ?? readNumber(cell.replace(',', '.'));
}

function refuse(cells: readonly string[], line: number): never {
  const column = cells.findIndex((cell) => !Number.isFinite(cellValue(cell)));
  const cell = cells[column];
  const what = cell === '' ? 'is empty' : `is ${JSON.stringify(cell.slice(0, 30))}`;
  const remedy = NOT_FINITE.test(cell)
    ? 'Every value must be finite.'
    : 'Below the headings, every cell must be a number.';
  throw new InputError(`Line ${line}, column ${column + 1} ${what}. ${remedy}`);
}

interface Line {
  cells: string[];
  number: number;
  isComment: boolean;
}

const numbersIn = ({ cells }: Line): string[] => cells.filter((cell) => cellValue(cell) !== undefined);

/** Whether a line above the numbers is a row of them that came to harm, and not a title or the headings. */
function isDamagedRow(line: Line, isBelowHeadings: boolean): boolean {
  const { cells, isComment } = line;
  const numbers = numbersIn(line);
  const isLabelRow = cells[0] === '' && cells.slice(1).every((cell, column) => cellValue(cell) === column);
  if (isComment || isLabelRow) return false;
  if (numbers.length === 0) return cells.every((cell) => /^([+\-−]?\w?[.,]\d\S*|[+\-−]?\d+[.,]\S+|\*{3,})$/.test(cell));
  const hasFraction = numbers.some((cell) => /[.,e]/i.test(cell));
  return (
    2 * numbers.length > cells.length || isBelowHeadings || cells.includes('') || (hasFraction && cells.length <= 2)
  );
}

/** Of the lines above the numbers, the last that has a word for each column, unless it only gives their units. */
function headingsAmong(above: readonly Line[], columns: number): string[] | undefined {
  const fitting = above.filter(({ cells }) => cells.length === columns);
  const hasX = ({ cells }: Line): boolean => cells.some((cell) => /^x\b/i.test(cell));
  for (const [at, line] of fitting.entries()) {
    if (isDamagedRow(line, fitting.slice(0, at).some(hasX))) refuse(line.cells, line.number);
  }
  const last = above.at(-1);
  const named = [last, above.at(-2)].find((line) => line && fitting.includes(line) && hasX(line));
  return (named ?? fitting.find((line) => line === last))?.cells;
}

/** Reads numbers between commas, semicolons, tabs or spaces. Comments, blank rows, titles and headings are passed over. */
export function readTable(text: string): Table {
  const lines = text.split('\n');
  const isBlank = (line: string): boolean => /^[\s,;"|]*$/.test(line);
  const isComment = (line: string): boolean => /^\s*(#(?![a-z/]+[!0a]\b)|%|\/\/)/i.test(line);
  const split = detectSplitter(lines.filter((line) => !isBlank(line) && !isComment(line)));
  const values: number[] = [];
  const above: Line[] = [];
  let first: { line: number; columns: number; headings?: string[] } | undefined;
  for (const [index, line] of lines.entries()) {
    if (isBlank(line) || (first && isComment(line))) continue;
    const cells = split(isComment(line) ? line.replace(/^[\s#%/]+/, '') : line);
    const row = cells.map(cellValue);
    if (!row.every(Number.isFinite) || isComment(line)) {
      const isHoledRow = cells.slice(1).includes('') && row.filter(Number.isFinite).length > 1;
      if (first || (!isComment(line) && (isHoledRow || cells.some((cell) => NOT_FINITE.test(cell)))))
        refuse(cells, index + 1);
      above.push({ cells, number: index + 1, isComment: isComment(line) });
      continue;
    }
    first ??= {
      line: index + 1,
      columns: row.length,
      headings: headingsAmong(above.slice(-MOST_LINES_ABOVE), row.length),
    };
    if (row.length !== first.columns) {
      throw new InputError(
        `Line ${index + 1} has ${row.length} numbers, but line ${first.line} has ${first.columns}. The file may be cut short; put # before any line that is not data.`,
      );
    }
    if (values.length >= MAX_STORED_VALUES)
      throw new InputError(`It holds more than ${MAX_STORED_VALUES} numbers. Save the field alone, as .npy.`);
    for (const value of row) values.push(value as number);
  }
  if (first) return { columns: first.columns, cells: Float64Array.from(values), headings: first.headings };
  const damaged = above.find((line) => numbersIn(line).length > 0 && isDamagedRow(line, false));
  if (damaged) refuse(damaged.cells, damaged.number);
  throw new InputError('It holds no numbers. Give a .npy file, or numbers as CSV or plain text.');
}
