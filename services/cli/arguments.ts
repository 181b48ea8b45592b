import { InvalidArgumentError } from 'commander';
import { listOfLetters, namedFrame } from '../input/axes-and-frames.ts';
import { readLength, readNumber } from '../input/numbers.ts';

export function parseNumber(text: string): number {
  const value = readNumber(text);
  if (value === undefined) throw new InvalidArgumentError('Give a number, such as 0.02 or 1e-2.');
  return value;
}

export function parseNumbers(text: string): number[] {
  return text.split(/[,x×]/).map(parseNumber);
}

export function wholeNumberFrom(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text: string): number => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function parseCounts(text: string): number[] {
  if (/[x×]/.test(text)) throw new InvalidArgumentError('Give one number for each, with commas between, as in 32,64.');
  return text.split(',').map(wholeNumberFrom(1, 2 ** 30));
}

export function parseLengths(text: string): number[] {
  return text.split(/[,x×]/).map((side) => readLength(side) ?? parseNumber(side));
}

export function parseFrame(text: string): number {
  const frame = readNumber(text) ?? namedFrame(text);
  if (!Number.isInteger(frame)) throw new InvalidArgumentError('Give "last", or a whole number counted from 0.');
  return frame as number;
}

export const parseAxes: (text: string) => string[] = listOfLetters;
