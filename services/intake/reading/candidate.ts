// The arrays of a file that could be its field, and the choice of one.
import type { StoredArray } from '../../formats/contents.ts';
import { InputError } from '../../model/errors.ts';
import type { EvenAxis } from './even-axis.ts';
import { asWord } from './names.ts';

const MOST_LISTED = 20;

export interface Candidate extends StoredArray {
  /** For each axis, where a list of points puts its samples. */
  rulers?: (EvenAxis | undefined)[];
  timeAxis?: number;
  /** It looks like a coordinate, an index or a setting, so it is taken only when asked for. */
  isAside?: boolean;
}

function listing(candidates: readonly Candidate[]): string {
  const lines = candidates
    .slice(0, MOST_LISTED)
    .map(({ name, shape }) => `\n  --array ${asWord(name)}  (${shape.filter((side) => side !== 1).join('×')})`);
  const more = candidates.length - lines.length;
  return (
    lines.join('') + (more > 0 ? `\n  and ${more} more, up to ${asWord(candidates[candidates.length - 1].name)}` : '')
  );
}

/** In order, if they are the frames of one series: names that differ only in a number, as "step10/u" and "step200/u". */
export function seriesAmong<Each extends Candidate>(candidates: readonly Each[]): Each[] | undefined {
  const NUMBER = /\d+(\.\d+)?(e[+-]\d+)?/g;
  // DOLFINx writes the time 0.5 as Function/u/0_5.
  const plain = (name: string): string => name.replace(/^(Function\/.*\/\d+)_(?=\d)/, '$1.');
  const kinds = new Set(candidates.map(({ name, shape }) => `${plain(name).replace(NUMBER, '0')} ${shape}`));
  if (kinds.size !== 1 || candidates.length < 2) return undefined;
  const numbersIn = ({ name }: Each): number[] => (plain(name).match(NUMBER) ?? []).map(Number);
  const order = (a: Each, b: Each): number =>
    numbersIn(a)
      .map((number, at) => number - numbersIn(b)[at])
      .find(Boolean) ?? 0;
  return candidates.toSorted(order);
}

function framesAmong(candidates: readonly Candidate[]): string {
  return seriesAmong(candidates) ? '\nIf they are the frames of one run, --frame last takes the last.' : '';
}

/** Those that were not set aside. */
export function likelyAmong<Each extends Candidate>(candidates: readonly Each[]): Each[] {
  return candidates.filter(({ isAside }) => !isAside);
}

/** `others` says what else the file holds, which cannot be a field. */
export function choose<Each extends Candidate>(
  candidates: readonly Each[],
  wanted: string | undefined,
  others: readonly string[] = [],
): Each {
  const likely = likelyAmong(candidates);
  const offered = likely.length > 0 ? likely : candidates;
  const rest =
    others.length > 0
      ? `\nIt also holds ${others
          .slice(0, MOST_LISTED)
          .join(', ')
          .replace(/\p{Cc}/gu, '')}.`
      : '';
  if (candidates.length === 0) throw new InputError(`It holds no array of real numbers that could be a field.${rest}`);
  if (wanted === undefined) {
    if (offered.length === 1) return offered[0];
    throw new InputError(`It holds several arrays. Choose one:${listing(offered)}${framesAmong(offered)}${rest}`);
  }
  const path = wanted.replace(/^\//, '');
  const tests = [
    (name: string): boolean => name === path,
    (name: string): boolean => name.toLowerCase() === path.toLowerCase(),
    (name: string): boolean => name.endsWith(`/${path}`),
    (name: string): boolean => name.includes(`/${path}/`),
  ];
  const found = tests.map((test) => candidates.filter(({ name }) => test(name))).find(({ length }) => length > 0);
  if (found?.length === 1) return found[0];
  if (candidates.length === 1 && !candidates[0].name)
    throw new InputError('It holds one array, with no name. Leave out --array.');
  if (found?.every(({ name }) => name === found[0].name))
    throw new InputError(`It has ${found.length} arrays named ${asWord(wanted)}. Give them different names.`);
  throw new InputError(
    `It has ${found ? 'several arrays' : 'no array'} named ${asWord(wanted)}. Choose one:${listing(found ?? offered)}${framesAmong(found ?? [])}${rest}`,
  );
}

export const squeezed = (shape: readonly number[]): number[] => shape.filter((side) => side !== 1);
