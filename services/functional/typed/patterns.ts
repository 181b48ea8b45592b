// Whether some waves cost less than long ones, so that patterns have a size of their own.

import { InputError } from '../../model/errors.ts';
import { type Curve, type Dip, type Dips, dipsOf, WAVE_NUMBERS } from './dips.ts';
import type { Subject } from './subject.ts';
import type { Levels } from './surface.ts';
import { along, eigenvaluesOf, realForm, withoutPassive } from './wave-costs.ts';

const ROUNDING = 1e-11;

/** About one set of uniform levels. Costs are those of a wave whose amplitude in each field is its `metric`. */
export interface Patterns {
  metric: Levels;
  /** How far the cheapest wave is under a uniform change, as a curvature for each field. */
  bend: Levels;
  depth: number;
  dips: Dip[];
  /** Whether long waves cost more and more, as they do with 1/k². */
  repelsLong: boolean;
  /** The cheapest wave of each number, less a uniform change. */
  excess: Curve;
}

/** Fields whose reaches are near each other are taken to be in the same units. */
function metricOf({ region: { reach, isPassive } }: Subject): Levels {
  const isLike = (each: number, at: number, own: number): boolean => !isPassive[at] && each < 10 * own;
  return reach.map((own) => Math.max(own, ...reach.filter((each, at) => isLike(each, at, own))) || 1);
}

function checked(subject: Subject, curve: Curve, whose: string): Dips {
  const found = dipsOf(curve);
  if (found.fall === 'short')
    throw new InputError(
      `The energy has no lower bound: the shorter a wave ${whose}, the less it costs. Make the term with the most derivatives positive, such as kappa/2*grad2(u) with kappa above 0.`,
    );
  if (!found.fall) return found;
  // An attraction of endless range gains the most from the longest wave that fits.
  return { dips: [], least: curve(subject.longestWave()), repelsLong: false };
}

export function patternsAbout(subject: Subject, levels: Levels): Patterns {
  const { waves, surface, names, region } = subject;
  const [costs, metric, { curvature }] = [waves.about(levels), metricOf(subject), surface.derivatives(levels)];
  const known = new Map<number, ReturnType<typeof costs>[]>();
  const matricesAt = (k: number): ReturnType<typeof costs>[] =>
    known.get(k) ?? waves.directions.map((direction) => costs(along(direction, k)));
  for (const k of WAVE_NUMBERS) known.set(k, matricesAt(k));
  if (![...known.values()].some((each) => each.every(({ re }) => re.flat().every(Number.isFinite))))
    throw new InputError(
      `The energy's derivatives are not finite for the uniform field ${subject.words(levels)}. Add a small number under each root of a slope, as in sqrt(grad2(u) + 1e-6), and see that each filter's symbol is finite.`,
    );
  const own = names.map((name, at) => {
    const cost = (k: number): number => Math.min(...matricesAt(k).map(({ re }) => re[at][at]));
    const curve = (k: number): number => {
      const value = cost(k);
      return Math.abs(value) < ROUNDING * Math.abs(curvature[at][at]) ? 0 : value * metric[at] ** 2;
    };
    return { curve, ...checked(subject, curve, `in ${name}`) };
  });
  const isPassive = region.isPassive.map((each, at) => each && own[at].least >= 0);
  const flat = curvature.map((row) => row.map(() => 0));
  const uniform = withoutPassive(realForm({ re: flat, im: flat }, curvature, metric), isPassive);
  const size = Math.max(...uniform.flat().map(Math.abs));
  const lowest =
    (share: number): Curve =>
    (k) =>
      Math.min(
        ...matricesAt(k).map((matrix) => {
          const [whole, count] = [realForm(matrix, curvature, metric), uniform.length];
          const rows = withoutPassive(whole, isPassive).map((row, i) =>
            row.map((each, j) => each - (i < count === j < count ? share * uniform[i % count][j % count] : 0)),
          );
          const noise =
            ROUNDING * Math.max(size, ...names.map((_, at) => (isPassive[at] ? 0 : Math.abs(whole[at][at]))));
          const [value] = eigenvaluesOf(rows);
          return Math.abs(value) > noise ? value : noise > size ? Number.NaN : 0;
        }),
      );
  const excess = names.length > 1 ? lowest(1) : own[0].curve;
  const found = names.length > 1 ? checked(subject, excess, 'in several fields together') : own[0];
  const [depth, repelsLong] = [Math.max(0, -found.least), own.some((each) => each.repelsLong)];
  const coupled = uniform.length > 1 && (depth > 0 || repelsLong) ? [dipsOf(lowest(0))] : [];
  return {
    ...{ metric, depth, repelsLong, excess },
    bend: metric.map((each, at) => (isPassive[at] ? 0 : depth / each ** 2)),
    dips: [...coupled, found, ...own].find(({ dips }) => dips.length > 0)?.dips ?? [],
  };
}

/** Of two that cost the same, the longer. */
export function cheapestOf(dips: readonly Dip[]): Dip | undefined {
  const least = Math.min(...dips.map(({ cost }) => cost));
  return dips.find(({ cost }) => cost <= least + 1e-9 * Math.abs(least));
}
