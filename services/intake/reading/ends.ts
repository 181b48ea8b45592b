// What the count of samples and the coordinates say of an axis's ends, before any value is looked at.
import { hasOnlySmallFactors } from '../../model/grid.ts';
import { COORDINATE_SLACK, type EvenAxis } from './even-axis.ts';
import { sideOf, spacingDigits } from './sides.ts';

/** A side that is round by chance this many times less often is the one that was meant. */
const ROUNDER = 5;

export interface Axis {
  side: number;
  ruler?: EvenAxis;
  /** The side of the box, if it is stated. */
  length?: number;
}

/** People choose 64 or 200 cells, and not 65 or 199. */
export function isUsualCount(count: number): boolean {
  return hasOnlySmallFactors(count, [2, 3, 5]) || count % 10 === 0 || count % 8 === 0;
}

function countRepeats(side: number): boolean | undefined {
  if (side % 2 === 0) return isUsualCount(side) || !isUsualCount(side - 1) ? false : undefined;
  return isUsualCount(side) === isUsualCount(side - 1) ? undefined : isUsualCount(side - 1);
}

function isNear({ spacing }: EvenAxis, distance: number, cells: number): boolean {
  return Math.abs(distance / spacing - cells) <= COORDINATE_SLACK;
}

/** With a spacing such as 0.4, any side can be the round one by chance. */
function tellsSides(ruler: EvenAxis): boolean {
  return spacingDigits(ruler.spacing) > 2;
}

/** Whether it seems to hold both its ends. */
export function seemsToRepeat({ ruler, side }: Axis): boolean | undefined {
  if (!ruler) return countRepeats(side);
  if (isNear(ruler, ruler.first, 0.5)) return false;
  const byCount = tellsSides(ruler) ? undefined : countRepeats(side);
  const [span, whole] = [side - 1, side].map((cells) => sideOf(ruler, cells).chance);
  return byCount ?? (Math.max(span / whole, whole / span) >= ROUNDER ? span < whole : countRepeats(side));
}

/** Whether it has a usual count, or with that a round side, only without so many samples. */
export function seemsPadded({ ruler, side }: Axis, extra: number): boolean {
  if (extra % 2 && ruler && isNear(ruler, ruler.first, 0.5)) return false;
  if (!ruler || !tellsSides(ruler)) return isUsualCount(side - extra) && !isUsualCount(side) && !isUsualCount(side - 1);
  const [inner, ...whole] = [extra, 1, 0].map((dropped) => sideOf(ruler, side - dropped).chance);
  return isUsualCount(side - extra) && ROUNDER * inner <= Math.min(...whole);
}

/** Whether the box would start at 0 without these ghost cells. */
export function startsAtZeroWithout({ ruler }: Axis, extra: number): boolean {
  const places = extra % 2 ? [0] : [0, 0.5];
  return places.some((place) => ruler !== undefined && isNear(ruler, ruler.first, place - (extra >> 1)));
}

/** The samples beyond its cells, if the stated side is a whole number of its spacings. */
export function extraByLength({ ruler, side, length }: Axis): number | undefined {
  if (!ruler || !length) return undefined;
  const cells = Math.round(length / ruler.spacing);
  return isNear(ruler, length, cells) && cells <= side ? side - cells : undefined;
}
