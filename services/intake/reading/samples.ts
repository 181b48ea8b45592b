// From a file to one frame of samples, x first, and what the file states about them.
import { openContents } from '../../formats/open.ts';
import { readTable } from '../../formats/table.ts';
import { decodeText } from '../../input/text.ts';
import { type Arranged, arrange, frameAmong, type Hints } from './arrange.ts';
import { type Candidate, choose, likelyAmong, seriesAmong } from './candidate.ts';
import { asWord } from './names.ts';
import type { ReadOptions } from './options.ts';
import { arraysOfContents, companionsOf, ownRulersOf } from './stored-arrays.ts';
import { arraysOfTable } from './text-arrays.ts';

export interface Statement<Value> {
  value: Value;
  /** The file's own words, such as "Lx = 12.57, Ly = 7.26". */
  quote: string;
}

/** Each has a value for every axis, x first. */
export interface Stated {
  lengths?: Statement<number[]>;
  spacings?: Statement<number[]>;
  walls?: Statement<(boolean | undefined)[]>;
  /** At each end of the axis. */
  ghostLayers?: Statement<number[]>;
  /** Boxes that the file may mean, where its words leave a doubt: a lone "L" may be a mobility. Never with `lengths` or `spacings`. */
  possibleBoxes?: Pick<Stated, 'lengths' | 'spacings'>[];
}

export type FileSamples = Arranged & { source: string; warnings: string[]; stated: Stated };

/** `bytes` are already unpacked. */
export async function samplesIn(bytes: Buffer, options: ReadOptions): Promise<FileSamples> {
  const contents = await openContents(bytes);
  const candidates: Candidate[] = contents
    ? arraysOfContents(contents)
    : arraysOfTable(readTable(decodeText(bytes)), options);
  const { frame } = options;
  const wanted = candidates.filter(({ name }) => options.array === undefined || name.endsWith(`/${options.array}`));
  const series = frame === undefined ? undefined : seriesAmong(likelyAmong(wanted));
  const array = series?.[frameAmong(series.length, frame ?? 0)] ?? choose(candidates, options.array, contents?.others);
  const rulers = ownRulersOf(array);
  const hints: Hints = contents && !rulers ? companionsOf(contents, array) : { rulers: [] };
  const samples = arrange(
    { ...array, rulers },
    { ...hints, ...(series && { frames: undefined }), isTimeLast: contents?.format.startsWith('MATLAB') },
    series ? { ...options, frame: undefined } : options,
  );
  const name = array.name && `${contents ? 'array' : 'column'} ${asWord(array.name)}`;
  const parts = [contents?.format ?? 'text', name, samples.frame, samples.order && `axes ${samples.order}`];
  return {
    ...samples,
    source: [...parts, `${samples.shape.join('×')} samples`].filter(Boolean).join(', '),
    warnings: [],
    stated: {},
  };
}
