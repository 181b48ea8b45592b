import { InputError } from '../model/errors.ts';
import { MAX_STORED_VALUES } from './contents.ts';
import {
  cellValue,
  headingsAmong,
  isDamagedRow,
  type Line,
  NOT_FINITE,
  numbersIn,
  refuse,
  wordColumnsOf,
} from './table-head.ts';

/** A rectangle of numbers, row by row. */
export interface Table {
  columns: number;
  cells: Float64Array;
  /** If a line above the numbers has one for each column. */
  headings?: string[];
  /** In a lone column, the numbers of the blank lines among its values. */
  blankLines?: number[];
  /** The text above its first row of numbers. */
  header?: string;
}

type Splitter = (line: string) => string[];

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
  const middle = lines.slice(from, from + SAMPLE_LINES);
  const numeric = middle.filter((line) => /^[\s"',;|]*[+\-−.\d]/.test(line));
  const sample = numeric.length > 0 ? numeric : middle;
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

/** Reads numbers between commas, semicolons, tabs or spaces. Comments, blank rows, titles and headings are passed over. */
export function readTable(text: string): Table {
  const lines = text.split('\n');
  const isBlank = (line: string): boolean => /^[\s,;"|]*$/.test(line);
  const isComment = (line: string): boolean => /^\s*(#(?![a-z/]+[!0a]\b)|%|\/\/)/i.test(line);
  const split = detectSplitter(lines.filter((line) => !isBlank(line) && !isComment(line)));
  const values: number[] = [];
  const above: Line[] = [];
  let first: { line: number; columns: number; headings?: string[] } | undefined;
  const filled = lines.filter((line) => !isBlank(line));
  const words = wordColumnsOf(filled.slice(0, MOST_LINES_ABOVE).map(split), filled.slice(-2).map(split));
  for (const [index, line] of lines.entries()) {
    // That is how pandas writes a missing value in a lone column.
    if (line === '""' && (first || above.length > 0)) refuse([''], index + 1);
    if (isBlank(line) || (first && isComment(line))) continue;
    const all = split(isComment(line) ? line.replace(/^[\s#%/]+/, '') : line);
    const cells = words.length > 0 ? all.filter((_, column) => !words.includes(column)) : all;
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
  if (first) {
    const { line, columns, headings } = first;
    const end = lines.findLastIndex((each) => !isBlank(each));
    const start = headings ? (above.at(-1)?.number ?? 0) : line;
    const blanks =
      columns > 1 ? [] : [...lines.keys()].filter((index) => index >= start && index < end && isBlank(lines[index]));
    const header = lines.slice(0, Math.min(line - 1, MOST_LINES_ABOVE)).join('\n');
    const blankLines = blanks.map((index) => index + 1);
    return { columns, cells: Float64Array.from(values), headings, blankLines, header };
  }
  const damaged = above.find((line) => numbersIn(line).length > 0 && isDamagedRow(line, false));
  if (damaged) refuse(damaged.cells, damaged.number);
  throw new InputError('It holds no numbers. Give a .npy file, or numbers as CSV or plain text.');
}
