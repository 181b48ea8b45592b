// Whether a field's pattern has the size that its problem gives patterns.
import { reduce } from '../../functional/reduced.ts';
import { DEFAULT_FUNCTIONAL } from '../../functional/registry.ts';
import { type Subject, spreadOf } from './subject.ts';

/** Interfaces this many times too wide or too narrow do not belong to the problem. */
const FAR = 3;
/** In cells. A sharper interface is a drawn step, and has no width to judge. */
const SHARPEST = 0.3;

/** Its interfaces' width over the nearest that the problem allows, or 1 if they show none. */
export function widthRatio({ problem, spacings, box, appearance, isBalanced }: Subject): number {
  const { width, thickness, low, high, hasPattern } = appearance;
  // In a box that was given, a faint pattern may be any disturbance.
  if (isBalanced || !hasPattern || (high.value - low.value < 0.2 && box.kind === 'given')) return 1;
  const reduced = reduce(problem);
  const natural = reduced.gradientCoefficient && Math.sqrt(reduced.gradientCoefficient);
  const [least, most] = natural
    ? [natural, natural]
    : [reduced.width / 2.5, Math.max(reduced.width, reduced.wave ? 0.7 / reduced.wave : 0)];
  if (width < SHARPEST * Math.max(...spacings)) return thickness < least / FAR ? width / least : 1;
  return width < least ? width / least : high.value - low.value > 1.5 ? Math.max(1, width / most) : 1;
}

/** `waveBox` gives the box in which its strongest waves are the leading one, if the problem has such a wave. */
export function misfitOf(subject: Subject, waveBox: () => number[] | undefined): Subject['misfit'] {
  const { problem, box, spacings, appearance, isBalanced } = subject;
  const { low, high, hasPattern } = appearance;
  if (box.kind === 'assumed') {
    const { width } = reduce(problem);
    if (Math.PI * width > 1 || (width < 1e-4 && problem.energy.name !== DEFAULT_FUNCTIONAL)) return 'cramped';
    // Cells are nearly always cubes.
    if (!isBalanced && hasPattern && spreadOf(spacings) >= 1.2) return 'unequal cells';
  }
  const ratio = widthRatio(subject);
  // A smooth guess has no interfaces yet.
  const isSeparated = (low.isFlat && high.isFlat) || ((low.isFlat || high.isFlat) && high.value - low.value > 1.9);
  if (spreadOf([ratio, 1]) > FAR && (ratio < 1 || isSeparated)) return 'width';
  if (isBalanced || !hasPattern || box.kind !== 'guessed') return undefined;
  const strains = waveBox()?.map((length, axis) => length / box.lengths[axis]);
  return strains && (spreadOf(strains) > 1.08 || spreadOf([1, ...strains]) > 1.25) ? 'waves' : undefined;
}
