import { reduce } from '../../functional/reduced.ts';
import { parametersOf } from '../../functional/registry.ts';
import { roundest } from '../../input/numbers.ts';
import { about, type Judgement, type Subject, spacingsOf, spreadOf } from './subject.ts';

/** Interfaces this many times too wide or too narrow are a doubt. */
const FAR = 3;
/** And this many, a warning: conventions for epsilon differ by √2 or 2. */
const NOTABLE = 1.3;
/** In cells. A sharper interface is a drawn step, and has no width to judge. */
const SHARPEST = 0.3;

/** Its interfaces' width over the nearest that the problem allows, or 1 if they show none. */
function widthRatio({ problem, field, appearance, isBalanced }: Subject): number {
  const { width, thickness, low, high, hasPattern } = appearance;
  if (isBalanced || !hasPattern || high.value - low.value < 0.2) return 1;
  const reduced = reduce(problem);
  const natural = reduced.gradientCoefficient && Math.sqrt(reduced.gradientCoefficient);
  const [least, most] = natural
    ? [natural, natural]
    : [reduced.width / 2.5, Math.max(reduced.width, reduced.wave ? 0.7 / reduced.wave : 0)];
  if (width < SHARPEST * Math.max(...spacingsOf(field))) return thickness < least / FAR ? width / least : 1;
  return width < least ? width / least : high.value - low.value > 1.5 ? Math.max(1, width / most) : 1;
}

function describeWidth({ problem, field, appearance, isBoxAssumed }: Subject, ratio: number): string {
  const [[name, value]] = Object.entries(parametersOf(problem));
  const fitting = field.lengths.map((length) => length / ratio);
  const isInCells = fitting.every((length, axis) => spreadOf([length, field.shape[axis]]) < 1.5);
  const lengths = isInCells ? field.shape : fitting.map((length) => roundest(length, 0.03 * length));
  const epsilon =
    name === 'epsilon' && reduce(problem).gradientCoefficient
      ? `--epsilon ${about(appearance.width, 2)}`
      : `another --${name}`;
  const box = `${isBoxAssumed ? 'the assumed' : 'a'} box of ${field.lengths.map((length) => about(length, 6)).join('×')}`;
  const how = `${about(Math.max(ratio, 1 / ratio), 2)} times ${ratio > 1 ? 'wider' : 'narrower'}`;
  const [byBox, byWidth] = [`--lengths ${lengths}${isInCells ? ' (cells of size 1)' : ''}`, epsilon];
  return `In ${box}, its interfaces are ${how} than ${name} ${value} makes them. They would fit ${isBoxAssumed ? `${byBox}, or ${byWidth}` : `${byWidth}, or ${byBox}`}.${field.shape.length > 1 ? ' Check too that each side is right, and the order of the axes.' : ''}`;
}

/** Interfaces far from their width are a doubt, and ones notably off a warning. */
export function judgeWidth(subject: Subject): Judgement {
  const ratio = widthRatio(subject);
  const spread = spreadOf([ratio, 1]);
  if (spread <= NOTABLE) return {};
  const { low, high } = subject.appearance;
  // A smooth guess has no interfaces yet.
  const isSeparated = (low.isFlat && high.isFlat) || ((low.isFlat || high.isFlat) && high.value - low.value > 1.9);
  return { [spread > FAR && (ratio < 1 || isSeparated) ? 'doubt' : 'warning']: describeWidth(subject, ratio) };
}
