// The words for readings of the box.
import { reduce } from '../../functional/reduced.ts';
import { parametersOf } from '../../functional/registry.ts';
import { roundest } from '../../input/numbers.ts';
import type { Box } from '../judging/reading.ts';
import { widthRatio } from '../judging/size.ts';
import { about, type Subject, spreadOf } from '../judging/subject.ts';

/** Interfaces this many times off are worth a warning: conventions for epsilon differ by √2 or 2. */
const NOTABLE = 1.3;

export function sidesOf({ lengths }: Box): string {
  return lengths.map((length) => about(length, 6)).join('×');
}

function nameOf(box: Box): string {
  return `${{ assumed: 'the assumed', guessed: 'a guessed', given: 'a', quoted: 'a' }[box.kind]} box of ${sidesOf(box)}`;
}

export function lengthsFlag({ lengths, origin }: Pick<Box, 'lengths' | 'origin'>): string {
  const side = (length: number): string => {
    const turns = about(length / Math.PI, 6);
    return turns * Math.PI === length ? `${turns}pi` : String(length);
  };
  return `--lengths ${lengths.map(side)} (${origin})`;
}

function describeWidth(subject: Subject, boxes: string[]): string {
  const { problem, box, appearance } = subject;
  const [[name, value]] = Object.entries(parametersOf(problem));
  const ratio = widthRatio(subject);
  const byWidth =
    name === 'epsilon' && reduce(problem).gradientCoefficient
      ? `--epsilon ${about(appearance.width, 2)}`
      : `another ${name}`;
  const how = `${about(Math.max(ratio, 1 / ratio), 2)} times ${ratio > 1 ? 'wider' : 'narrower'}`;
  const remedies = box.kind === 'given' ? [byWidth, ...boxes] : [...boxes, byWidth];
  const check = box.lengths.length > 1 ? ' Check too that each side is right, and the order of the axes.' : '';
  return `In ${nameOf(box)}, its interfaces are ${how} than ${name} ${value} makes them. They would fit ${remedies.join(', or ')}.${check}`;
}

export function warnOfWidth(subject: Subject): string | undefined {
  const ratio = widthRatio(subject);
  if (!(spreadOf([ratio, 1]) > NOTABLE)) return undefined;
  const lengths = subject.box.lengths.map((length) => roundest(length / ratio, (0.03 * length) / ratio));
  return describeWidth(subject, [`--lengths ${lengths}`]);
}

/** `plain` is in the box that was stated or is usual, and `choices` are others that suit the field as well or better. */
export function askBox(plain: Subject, choices: readonly Box[]): string {
  const { problem, box, misfit } = plain;
  const flags = choices.map(lengthsFlag);
  if (misfit === 'width' && !choices.some(({ kind }) => kind === 'quoted')) return describeWidth(plain, flags);
  const [[name, value]] = Object.entries(parametersOf(problem));
  const causes = {
    cramped: `${name} ${value} makes interfaces about ${about(reduce(problem).width, 2)} wide, which the assumed box of side 1 does not suit`,
    'unequal cells': 'its samples would make unequal cells in the assumed box of side 1',
    waves: `in ${nameOf(box)}, which has equal cells, its waves are not of one length`,
    width: `its interfaces do not suit ${nameOf(box)}`,
  };
  const own = misfit ? [] : [lengthsFlag(box)];
  const offers = [...flags, ...own].join(', or ');
  const cause = misfit ? `, and ${causes[misfit]}` : '';
  return `It does not state its box for certain${cause}. Give its true sides in --lengths.${offers && ` It would fit ${offers}.`}`;
}
