// Whether an axis's last sample repeats its first, or between walls, whether its ends lie on them.
import { differenceNorms, rangeOf } from '../../field/statistics.ts';
import { InputError } from '../../model/errors.ts';
import { hasOnlySmallFactors } from '../../model/grid.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import { quantumOf } from '../precision.ts';
import { sliceOf } from '../slices.ts';
import type { Samples } from './arrange.ts';
import { COORDINATE_SLACK, type EvenAxis } from './even-axis.ts';
import { sideOf, spacingDigits } from './sides.ts';

/** Weakest first. */
const EVIDENCE = ['the count of samples', 'the coordinates', 'the values', 'the format', 'the flag'] as const;
/** The sixth difference, which is tiny on a resolved field and not at a wrong join. */
const ROUGHNESS = [1, -6, 15, -20, 15, -6, 1];
const SMOOTHER = 8;
/** One to three layers of ghost cells, without and with a repeated end. */
const GHOSTS = [2, 3, 4, 5, 6, 7];

export interface Ends {
  /** The samples that the axis has beyond its cells: 1 for a repeated end, and 2 more for each layer of ghost cells. */
  extra: number;
  evidence: (typeof EVIDENCE)[number];
  /** Set if the values would allow the opposite too. */
  isGuess?: boolean;
}

interface Axis {
  side: number;
  isWalled: boolean;
  ruler?: EvenAxis;
  length?: number;
  slice(index: number): Float64Array;
  gap(from: number, to: number): number;
  quantum: number;
  range: number;
}

const ends = (repeats: boolean, evidence: Ends['evidence']): Ends => ({ extra: repeats ? 1 : 0, evidence });

/** The largest sixth difference over the ends, if they are joined as `extra` says. */
function roughness({ slice, isWalled }: Axis, extra: number): number {
  const inward = [0, 1, 2, 3, 4];
  const joins = isWalled
    ? [(index: number): number => index, (index: number): number => -1 - index].map((from) =>
        [...inward.slice(extra, extra + 4).reverse(), ...inward.slice(0, 4)].map(from),
      )
    : [[...[-4, -3, -2, -1].map((index) => index - extra), ...inward.slice(0, 4)]];
  let most = 0;
  for (const slices of joins.map((join) => join.map(slice))) {
    for (const start of [0, 1]) {
      for (let at = 0; at < slices[0].length; at++)
        most = Math.max(
          most,
          Math.abs(ROUGHNESS.reduce((sum, weight, each) => sum + weight * slices[start + each][at], 0)),
        );
    }
  }
  return most;
}

function fromValues(axis: Axis): Ends | undefined {
  const { gap, quantum, isWalled, side } = axis;
  const isCopy = (copied: number, beside: number): boolean => beside > 30 * quantum && copied <= 1e-4 * beside;
  const padding = GHOSTS.find((extra) => {
    if (side < 2 * extra + 4) return false;
    const outer = Array.from({ length: isWalled ? extra >> 1 : extra }, (_, index) => index);
    const copied = outer.flatMap((index) =>
      isWalled ? [gap(index, extra - 1 - index), gap(-1 - index, index - extra)] : [gap(index, index - extra)],
    );
    return isCopy(Math.max(...copied), isWalled ? Math.max(gap(0, extra), gap(-1, -1 - extra)) : gap(0, 1));
  });
  if (padding) return { extra: padding, evidence: 'the values' };
  // Symmetry about the faces makes the ends equal too, but then also the samples beside them.
  if (!isWalled && isCopy(gap(0, -1), gap(1, -2))) return ends(true, 'the values');
  if (side < 8) return undefined;
  const [apart, repeated] = [0, 1].map((extra) => roughness(axis, extra) + 32 * quantum);
  if (apart > SMOOTHER * repeated && (isWalled || gap(0, -1) < gap(1, -2) / 4 + quantum))
    return ends(true, 'the values');
  return repeated > SMOOTHER * apart ? ends(false, 'the values') : undefined;
}

/** People choose 64 or 200 cells, and not 65 or 199. */
export function isUsualCount(count: number): boolean {
  return hasOnlySmallFactors(count, [2, 3, 5]) || count % 10 === 0 || count % 8 === 0;
}

function countRepeats(side: number): boolean | undefined {
  if (side % 2 === 0) return isUsualCount(side) || !isUsualCount(side - 1) ? false : undefined;
  return isUsualCount(side) === isUsualCount(side - 1) ? undefined : isUsualCount(side - 1);
}

function coordinatesRepeat({ ruler, side, length }: Axis): boolean | undefined {
  if (!ruler) return undefined;
  const isNear = (value: number, cells: number): boolean => Math.abs(value / ruler.spacing - cells) <= COORDINATE_SLACK;
  if (length && (isNear(length, side) || isNear(length, side - 1))) return isNear(length, side - 1);
  if (isNear(ruler.first, 0.5)) return false;
  // With a spacing such as 0.4, either side can be the round one by chance.
  const byCount = spacingDigits(ruler.spacing) <= 2 ? countRepeats(side) : undefined;
  const [span, whole] = [side - 1, side].map((cells) => sideOf(ruler, cells).chance);
  return byCount ?? (Math.max(span / whole, whole / span) >= 5 ? span < whole : countRepeats(side));
}

/** Whether the ends are as equal as that evidence needs them to be. */
function canRepeat({ isWalled, gap, quantum, range }: Axis, evidence: Ends['evidence']): boolean {
  const slack =
    evidence === 'the count of samples' ? Math.max(1e-9 * range, Math.min(quantum, 1e-3 * range)) : 1e-3 * range;
  return isWalled || gap(0, -1) <= slack;
}

function weigh(axis: Axis): Ends | undefined {
  const shown = fromValues(axis);
  if (shown) return shown;
  const { ruler, side, gap, range } = axis;
  const evidence = ruler ? 'the coordinates' : 'the count of samples';
  const copies = axis.isWalled ? [gap(0, 1), gap(-1, -2)] : [gap(0, -2), gap(1, -1)];
  const isPadded =
    side >= 18 && !isUsualCount(side) && !isUsualCount(side - 1) && isUsualCount(side - 2) && Math.max(...copies) === 0;
  if (isPadded && axis.quantum < 1e-3 * range) return { extra: 2, evidence: 'the count of samples' };
  const repeats = ruler ? coordinatesRepeat(axis) : countRepeats(side);
  if (repeats === false) return ends(false, evidence);
  if (canRepeat(axis, evidence)) return repeats && ends(true, evidence);
  // Coordinates over a whole side, with ends that nearly agree, may be a repeated end under noise.
  const isNoisy = repeats && ruler && gap(0, -1) < 0.2 * range;
  return isNoisy ? undefined : ends(false, evidence);
}

/** Whether it has the count of an even square or cube, on fewer axes. */
function mayBeFlattened(shape: readonly number[]): boolean {
  const count = product(shape);
  const fits = (dim: number): boolean => {
    const side = Math.round(count ** (1 / dim));
    return side ** dim === count && shape.length < dim && (shape.length === 1 || shape.includes(side));
  };
  return count >= 1024 && count % 2 === 0 && [2, 3].some(fits);
}

/** Refuses if nothing shows it, unless told to go on. */
export function endsOf(
  samples: Samples,
  walls: readonly boolean[],
  { endpoint, asIs, lengths }: { endpoint?: boolean; asIs?: boolean; lengths?: number[] },
): (Ends | undefined)[] {
  const { shape, values, rulers, isCellData } = samples;
  if (endpoint !== undefined) return shape.map(() => ends(endpoint, 'the flag'));
  if (isCellData) return shape.map(() => ends(false, 'the format'));
  // It may be a flattened grid, whose ends mean nothing, and which must stay whole to be recognized.
  if (!rulers[0] && mayBeFlattened(shape)) return shape.map(() => ends(false, 'the count of samples'));
  const { min, max } = rangeOf(values);
  const quantum = quantumOf(values);
  const axes = shape.map((side, at): Axis => {
    const slice = (index: number): Float64Array => sliceOf(samples, at, index);
    const gap = (from: number, to: number): number => differenceNorms(slice(from), slice(to)).max;
    return {
      side,
      isWalled: walls[at],
      ruler: rulers[at],
      length: lengths?.[at],
      slice,
      gap,
      quantum,
      range: max - min,
    };
  });
  // With no coordinates, a sample more or less along a flat axis changes nothing, and shows nothing.
  const isIdle = ({ ruler, side, gap, range }: Axis): boolean =>
    !ruler && [1, side >> 2, side >> 1, -1].every((index) => gap(0, index) <= 1e-6 * range);
  const own = axes.map((axis) => (isIdle(axis) ? undefined : weigh(axis)));
  const strength = (each: Ends | undefined): number => (each ? EVIDENCE.indexOf(each.evidence) : -1);
  // One code treats like axes alike.
  const shared = axes.map(
    (axis, at) =>
      own
        .filter(
          (each, other) => walls[other] === walls[at] && each && (each.extra !== 1 || canRepeat(axis, each.evidence)),
        )
        .reduce((best, each) => (strength(each) > strength(best) ? each : best), own[at]) ??
      (isIdle(axis) ? ends(false, 'the count of samples') : undefined),
  );
  const open = GRID_AXIS_NAMES.filter((_, at) => at < shape.length && !shared[at]);
  const isGuess = (each: Ends, at: number): boolean =>
    strength(each) < EVIDENCE.indexOf('the values') && canRepeat(axes[at], 'the coordinates');
  if (open.length === 0 || asIs) return shared.map((each, at) => each && { ...each, isGuess: isGuess(each, at) });
  const question = walls[shared.indexOf(undefined)]
    ? 'its first and last samples lie on the walls, or half a cell inside'
    : 'its last sample repeats its first, or lies one step short of the period';
  throw new InputError(
    `Nothing shows whether, along ${listed(open)}, ${question}. Give --endpoint for the first, or --no-endpoint for the second.`,
  );
}
