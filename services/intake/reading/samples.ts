// From a file to one frame of samples, x first, and what the file states about them.
import type { Contents } from '../../formats/contents.ts';
import { notesInText } from '../../formats/notes.ts';
import { openContents } from '../../formats/open.ts';
import { readTable } from '../../formats/table.ts';
import { decodeText } from '../../input/text.ts';
import { type Arranged, arrange, frameAmong } from './arrange.ts';
import { type Candidate, choose, likelyAmong, seriesAmong } from './candidate.ts';
import { asWord } from './names.ts';
import type { ReadOptions } from './options.ts';
import type { Hints } from './roles.ts';
import { boxIn } from './stated/box.ts';
import { checkCell } from './stated/cell.ts';
import { ghostLayersIn } from './stated/ghosts.ts';
import {
  axisNamesIn,
  hasCounts,
  type ListOrder,
  listOrderIn,
  orderIn,
  shapeOfList,
  spareAxisIn,
} from './stated/order.ts';
import { checkWhole } from './stated/piece.ts';
import { Settings } from './stated/settings.ts';
import { countsIn } from './stated/sizes.ts';
import type { Stated, Warn } from './stated/statement.ts';
import { checkedValues } from './stated/values.ts';
import { wallsIn } from './stated/walls.ts';
import { arraysOfContents, companionsOf } from './stored-arrays.ts';
import { arraysOfTable, notesInColumns } from './text-arrays.ts';

export type { Stated, Statement } from './stated/statement.ts';

export type FileSamples = Arranged & { source: string; warnings: string[]; stated: Stated };

export type Opened = Contents & { candidates: Candidate[] };

/** A file's unpacked bytes, or arrays that are already at hand. */
export type Source = Buffer | Opened;

export async function opened(bytes: Source, options: ReadOptions): Promise<Opened> {
  if ('candidates' in bytes) return bytes;
  const contents = await openContents(bytes);
  if (contents) return { ...contents, candidates: arraysOfContents(contents) };
  const table = readTable(decodeText(bytes));
  const notes = [...notesInText(table.header ?? ''), ...notesInColumns(table)];
  return { format: 'text', arrays: [], notes, candidates: arraysOfTable(table, options) };
}

/** The array that is asked for, and whether that has already chosen the frame. */
export function chosen(
  candidates: Candidate[],
  { array, frame }: ReadOptions,
  others?: string[],
): [Candidate, boolean] {
  const wanted = candidates.filter(({ name }) => array === undefined || `/${name}/`.includes(`/${array}/`));
  const series = frame === undefined ? undefined : seriesAmong(likelyAmong(wanted));
  return series ? [series[frameAmong(series.length, frame ?? 0)], true] : [choose(candidates, array, others), false];
}

function statedOf(
  settings: Settings,
  samples: Arranged,
  listOrder: ListOrder | undefined,
  options: ReadOptions,
  warn: Warn,
): Stated {
  const { shape } = samples;
  const counts = countsIn(settings);
  const isShapeOverruled =
    options.shape &&
    counts &&
    counts.numbers.length > 1 &&
    !hasCounts(shape, counts.numbers) &&
    (counts.letters || !hasCounts(shape.toReversed(), counts.numbers));
  if (isShapeOverruled) warn(`The file states ${counts.quote}, and --shape overrules that.`);
  const box = boxIn(settings, samples, warn);
  return {
    ...box,
    walls: wallsIn(settings, samples, listOrder, options, warn),
    ghostLayers: ghostLayersIn(settings, samples, listOrder, box),
  };
}

export function samplesOf(contents: Opened, options: ReadOptions): FileSamples {
  const { format, arrays, notes = [], candidates } = contents;
  const [array, isOfSeries] = chosen(candidates, options, contents.others);
  const fields = likelyAmong(candidates).map(({ name }) => name);
  const settings = new Settings(notes, arrays, array.name, fields);
  const warnings = new Set<string>();
  const warn: Warn = (warning) => warnings.add(warning);

  const sides = array.shape.filter((side) => side !== 1);
  const isList = sides.length === 1 && !array.rulers && !array.coordinates && !options.shape;
  const shape = options.shape ?? (isList ? shapeOfList(settings, sides[0]) : undefined);
  // What no flag can mend is refused before any flag is asked for.
  const isShaped = sides.length > 1 && !shape;
  if (isShaped && !options.asIs) checkWhole(settings, sides, options, warn);
  const companions = companionsOf(contents, array);
  const hints: Hints = {
    ...companions,
    ...(isOfSeries && { frames: undefined }),
    isTimeLast: format.startsWith('MATLAB'),
    spareAxis: (own) => (isOfSeries ? undefined : spareAxisIn(settings, own)),
    order: (own) => orderIn(settings, own),
  };
  const axisNames = array.axisNames ?? axisNamesIn(settings, array.shape);
  const frame = isOfSeries ? undefined : options.frame;
  const samples = arrange({ ...array, axisNames }, hints, { ...options, shape, frame }, warn);
  checkWhole(settings, samples.shape, options, warn);
  checkCell(settings, samples.shape.length, options, warn);
  const values = checkedValues(settings, array, samples);
  // Where the format or a list of points lays the samples out, the writer saw no array for a list to follow.
  const isLaidOut = array.isFlattened || array.rulers?.some(Boolean);
  const listOrder = isLaidOut ? 'x first' : listOrderIn(settings, samples.shape, samples.storedAt);
  const stated = statedOf(settings, samples, listOrder, options, warn);

  const name = array.name && `${format === 'text' ? 'column' : 'array'} ${asWord(array.name)}`;
  const parts = [format, name, samples.frame, samples.order && `axes ${samples.order}`];
  const source = [...parts, `${samples.shape.join('×')} samples`].filter(Boolean).join(', ');
  return { ...samples, values, source, warnings: [...warnings], stated };
}

export async function samplesIn(bytes: Source, options: ReadOptions): Promise<FileSamples> {
  return samplesOf(await opened(bytes, options), options);
}
