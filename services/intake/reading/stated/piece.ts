// Whether an array is one process's piece of a larger field.
import { InputError } from '../../../model/errors.ts';
import { product } from '../../../model/problem.ts';
import type { ReadOptions } from '../options.ts';
import type { PerAxis, Settings } from './settings.ts';
import { countsIn } from './sizes.ts';
import { quoteOf, type Warn } from './statement.ts';

const WHOLE = '(?:global|glob|total|tot|full|whole)';
const LETTERED_WHOLE = `n@${WHOLE}|${WHOLE}n@|n${WHOLE}@|gn@`;
const WHOLE_SHAPE = `${WHOLE}(?:grid)?(?:shape|dims?|dimensions|n)|(?:shape|dims?|n)${WHOLE}|(?:domain)?sizeglobal|globalsize|gshape|gdims`;
const LETTERED_START = '@(?:offset|off)|offset@|local@start|i@(?:start|lo)';
const START =
  '(?:local|block|piece|chunk|tile|subdomain)(?:0?start|offsets?|index)|offsets?|starts?|[ijk](?:start|lo|offset)';
const RANK = '(?:mpi|my)rank|rank|myid|proc(?:ess|essor)?(?:id|rank)?';
const PROCESSES =
  'n(?:um)?(?:procs?|ranks|processes|processors|pieces)|(?:mpi|comm|world)size|numfilesinset|decomposition|proc(?:ess)?(?:grid|dims)|mpidims';

const descending = (sides: readonly number[]): number[] => sides.filter((side) => side > 1).sort((a, b) => b - a);

/** Whether the array could hold a grid of these counts, in any order of axes. The counts may be of nodes. */
function holds(shape: readonly number[], counts: readonly number[], share: number = 1): boolean {
  const sides = descending(shape);
  return descending(counts).every((count, at) => (sides[at] ?? 1) + 1 >= share * count);
}

/** VTK writes each piece as if it were whole, but keeps its indexes, which begin a whole number of pieces in. */
function isShifted([low, high, ...rest]: number[]): boolean {
  if (high === undefined) return false;
  const pieces = low / (high - low);
  return (high > low && pieces > 0.9 && Math.abs(pieces - Math.round(pieces)) < 0.1) || isShifted(rest);
}

function evidenceOfPiece(settings: Settings, shape: readonly number[]): { quote: string; isSure: boolean } | undefined {
  const isWhole = ({ numbers }: PerAxis): boolean => numbers.every(Number.isInteger);
  const wholes = settings.perAxis(LETTERED_WHOLE, WHOLE_SHAPE).filter(isWhole);
  // One number may be the side of a square, or count all the samples. Without "global" in its name, it may count steps.
  const sides = wholes.flatMap((whole) => {
    const { numbers, letters, quote } = whole;
    if (letters || numbers.length > 1) return whole;
    if (!/glob/i.test(quote) || numbers[0] === product(shape)) return [];
    return { quote, numbers: shape.length > 1 ? [numbers[0], numbers[0]] : numbers };
  });
  const starts = settings.perAxis(LETTERED_START, START).filter(isWhole);
  const larger = sides.find(({ numbers }) => !holds(shape, numbers));
  if (larger) return { quote: quoteOf([larger, ...starts]), isSure: true };
  if (sides.length > 0) return undefined;

  const counts = countsIn(settings);
  const [ranks, processes] = [settings.numeric(RANK), settings.numeric(PROCESSES)];
  const isParallel = ranks.length > 0 && processes.some(({ numbers }) => product(numbers) > 1);
  const places = [...starts, ...ranks, ...processes];
  const isGrid = counts && (counts.letters || counts.numbers.length > 1) && counts.numbers.length <= shape.length;
  if (isGrid && product(counts.numbers) !== product(shape) && !holds(shape, counts.numbers, 0.75)) {
    // Output is often thinned, but along every axis alike.
    const isCut = counts.numbers.length > 1 && counts.numbers.some((count) => holds(shape, [count]));
    if (isCut || starts.length + ranks.length > 0) return { quote: quoteOf([counts, ...places]), isSure: false };
  }
  const isSplit = ranks.length > 0 || processes.some(({ numbers }) => product(numbers) > 1);
  const isMoved = starts.some(
    ({ numbers, quote }) =>
      (isSplit || /^(local|block|piece|tile|sub)/i.test(quote)) && numbers.some((start) => start > 1),
  );
  if (isMoved || isParallel) return { quote: quoteOf(places), isSure: false };
  // FMS gives each coordinate the ends of the whole, and then its own.
  const [cut] = settings
    .numeric('\\w*domaindecomposition')
    .filter(({ numbers: [first, last, from, to] }) => to - from < last - first);
  if (cut) return { quote: cut.quote, isSure: true };
  const extent = settings.numeric('wholeextent').find(({ numbers }) => isShifted(numbers));
  return extent && { quote: extent.quote, isSure: false };
}

export function checkWhole(settings: Settings, shape: readonly number[], { asIs }: ReadOptions, warn: Warn): void {
  const evidence = evidenceOfPiece(settings, shape);
  if (!evidence) return;
  const { quote, isSure } = evidence;
  const samples = `${shape.join('×')} samples`;
  if (!asIs)
    throw new InputError(
      `It states ${quote}, so its ${samples} ${isSure ? 'are' : 'seem to be'} one piece of a larger field. Merge the files of all the processes, and import the whole.${isSure ? '' : ' If it is the whole, give --as-is.'}`,
    );
  warn(`The file states ${quote}, but its ${samples} are taken to be the whole field.`);
}
