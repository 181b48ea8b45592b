// The readings of the ends and the walls that are worth trying against the problem.
import { differenceNorms } from '../../field/statistics.ts';
import { quantumOf } from '../precision.ts';
import {
  type Axis,
  extraByLength,
  isUsualCount,
  seemsPadded,
  seemsToRepeat,
  startsAtZeroWithout,
} from '../reading/ends.ts';
import { slicesAlong } from '../slices.ts';
import { Join, NEGLIGIBLE, type SlicedAxis, surprisesAt } from './joins.ts';
import { type Ends, type Exhibit, SURPRISE } from './reading.ts';

const MOST_LAYERS = 128;
/** From this many extra samples on, ghost layers are rare. */
export const DEEP = 8;
const MOST_OF_A_KIND = 4;

export interface AxisReading extends Ends {
  oddity: number;
  /** At what the values show. */
  surprise: number;
  /** The part of that which is for a repeated end that is no exact copy. */
  drift: number;
  isBroken: boolean;
  /** With no coordinates, a sample more or less along a flat axis changes nothing, and shows nothing. */
  isIdle: boolean;
}

export interface LikelyEnds {
  /** The readings of each axis. */
  axes: AxisReading[][];
  /** One for every axis, least surprising first. */
  together: { ends: AxisReading[]; surprise: number }[];
  /** The same, for one count of extra samples, however unlikely it seemed. */
  withExtra(extra: number): LikelyEnds['together'];
}

function depthOddity(extra: number, side: number): number {
  if (extra < DEEP) return [0, 0, 3.5][extra] ?? 6;
  // Being steady is not enough by itself, since a state of another width fits some such depth.
  return SURPRISE.unsteady - 2 + 20 * Math.max(0, extra / side - 0.3) + extra / 100;
}

/** How odd each reading is, given the count of samples and the coordinates. They speak only for ends that are copies. */
function odditiesOf(axis: Axis, joins: readonly Join[], isExact: (join: Join) => boolean): number[] {
  const { unconventional, contradiction } = SURPRISE;
  const byLength = extraByLength(axis);
  if (joins.some(({ ends }) => ends.extra === byLength))
    return joins.map(({ ends }) => (ends.extra === byLength ? 0 : contradiction + depthOddity(ends.extra, axis.side)));
  const repeats = seemsToRepeat(axis);
  const isFavoured = (join: Join): boolean => {
    const { extra } = join.ends;
    if (extra > 1) return extra < DEEP && isExact(join) && seemsPadded(axis, extra);
    return extra === 1 ? repeats === true && (axis.ruler !== undefined || isExact(join)) : repeats === false;
  };
  return joins.map((join) => {
    const { extra, isWalled } = join.ends;
    const favoured = joins.filter((each) => each.ends.isWalled === isWalled && isFavoured(each));
    const isPadded = favoured.some(({ ends }) => ends.extra > 1);
    const isPlausible = extra > 1 && !isPadded && repeats !== undefined && isUsualCount(axis.side - extra);
    const isConventional = favoured.length === 0 || isPlausible || (isFavoured(join) && extra > 1 === isPadded);
    const startsAtZero = extra > 1 && 3 * extra < 2 * axis.side && isExact(join) && startsAtZeroWithout(axis, extra);
    return (startsAtZero ? 1 : depthOddity(extra, axis.side)) + (isConventional ? 0 : unconventional);
  });
}

/** Gives the likeliest readings of an axis, or those with so many extra samples. */
function readingsAlong(
  exhibit: Exhibit,
  at: number,
  measured: Pick<SlicedAxis, 'quantum' | 'range' | 'noise'>,
  mayHaveWalls: boolean,
): (extra?: number) => AxisReading[] {
  const { shape, rulers, lengths, walls, isPlain } = exhibit;
  const { quantum, range } = measured;
  const [side, endpoint] = [shape[at], exhibit.endpoint?.[at]];
  const slices = slicesAlong(exhibit, at);
  const sliced = { ...measured, side, slices, breadth: Math.min(...shape.toSpliced(at, 1), 2 ** 30) };
  const isIdle =
    !rulers[at] &&
    [1, side >> 2, side >> 1, -1].every(
      (index) => differenceNorms(slices.at(0), slices.at(index)).max <= NEGLIGIBLE * range,
    );

  const most = exhibit.dropped ? 1 : Math.min(2 * MOST_LAYERS + 1, side - 4, Math.floor((2 * side) / 3));
  const extras = [...Array(Math.max(most, Number(endpoint ?? 0)) + 1).keys()].filter(
    (extra) => endpoint === undefined || extra % 2 === Number(endpoint),
  );
  // Ghost cells may be a time step old. What is stated need not hold copies at all.
  const allowed = (extra: number): number =>
    extra === extras[0] ? Number.POSITIVE_INFINITY : (extra < DEEP ? 0.2 : 0.02) * range;
  const joins = (walls[at] || !mayHaveWalls ? [Boolean(walls[at])] : [false, true])
    .flatMap((isWalled) => extras.map((extra) => new Join(sliced, { extra, isWalled }, allowed(extra))))
    .filter(({ ends, mismatch }) => mismatch <= allowed(ends.extra));
  const exact = Math.max(1e-9 * range, Math.min(quantum, 1e-3 * range));
  // The plateaus of a mask are equal anyway, and a tail's last digits nearly so.
  const isExact = ({ ends, mismatch }: Join): boolean =>
    ends.extra < 2 ? mismatch <= exact : mismatch <= (rulers[at] ? quantum : quantum / 2) && quantum < 1e-3 * range;
  const oddities =
    isIdle || isPlain
      ? joins.map(({ ends: { extra } }) => (isIdle ? extra / 100 : depthOddity(extra, side) + (extra ? 3.5 : 0)))
      : odditiesOf({ side, ruler: rulers[at], length: lengths?.[at] }, joins, isExact);
  const surprises = surprisesAt(joins, sliced);
  // Where the values belie the count, the code is unconventional under every reading, so no other axis's count decides.
  const repeated = joins.find(
    ({ ends }, index) => ends.extra === 1 && !ends.isWalled && surprises[index] < SURPRISE.clear,
  );
  const isCounted = !isPlain && !walls[at] && !rulers[at] && seemsToRepeat({ side });
  const belied = !isCounted || (repeated && isExact(repeated)) ? 0 : SURPRISE.unconventional / (repeated ? 2 : 1);
  const all = joins.map((join, index) => {
    const { mismatch, ends } = join;
    const isCopied = mismatch <= (ends.extra < 2 ? exact : Math.min(exact, 4 * quantum));
    // A repeated end is often solved for, or drawn, by itself, above all by a code that writes coordinates.
    const isClose = ends.extra < 2 && mismatch <= 1e-3 * range;
    const inexact = isCopied ? 0 : SURPRISE.unconventional / (isClose ? (rulers[at] ? 3 : 2) : 1);
    // Nodes on walls need no copies, so any count suits them. That is no reason to think of walls.
    const unearned =
      ends.isWalled && !walls[at] ? Math.min(oddities[0], ...oddities.slice(1, 2).filter(() => isExact(joins[1]))) : 0;
    const oddity = oddities[index] + unearned + belied;
    return { join, oddity, surprise: surprises[index] + inexact, drift: ends.extra === 1 ? inexact : 0 };
  });
  return (extra) =>
    [false, true].flatMap((isWalled) =>
      all
        .filter(({ join: { ends } }) => ends.isWalled === isWalled && ends.extra === (extra ?? ends.extra))
        .sort((a, b) => a.oddity + a.surprise - b.oddity - b.surprise)
        .slice(0, MOST_OF_A_KIND)
        .map(({ join, ...rest }) => ({ ...join.ends, ...rest, isIdle, isBroken: mayHaveWalls && join.isBroken() })),
    );
}

function surpriseOf(ends: readonly AxisReading[], stated: Exhibit['walls']): number {
  const added = stated.filter((isWall, axis) => ends[axis].isWalled && !isWall);
  const unlike = ends.filter((a) => ends.some((b) => a.isWalled === b.isWalled && a.extra !== b.extra));
  const mixed = unlike.map(({ extra }) => (extra > 1 ? SURPRISE.contradiction : SURPRISE.unlikeAxes));
  const walls =
    added.length === 0
      ? 0
      : SURPRISE.walls +
        Number(!ends.every(({ isWalled }) => isWalled)) +
        (added.includes(false) ? SURPRISE.contradiction : 0);
  // One code treats its axes alike, so their conventions count once.
  const oddity = Math.max(...ends.map((each) => each.oddity)) + Math.max(...ends.map(({ drift }) => drift));
  const seen = ends.reduce((sum, each) => sum + each.surprise - each.drift + (each.isBroken ? SURPRISE.flaw : 0), 0);
  return seen + oddity + walls + Math.max(0, ...mixed);
}

export function likelyEnds(exhibit: Exhibit, range: number, noise: number, mayHaveWalls: boolean): LikelyEnds {
  const measured = { quantum: exhibit.quantum ?? quantumOf(exhibit.values), range, noise };
  const along = exhibit.shape.map((_, at) => readingsAlong(exhibit, at, measured, mayHaveWalls));
  const combined = (axes: AxisReading[][]): LikelyEnds['together'] =>
    axes
      .reduce<AxisReading[][]>(
        (sofar, readings) => sofar.flatMap((ends) => readings.map((each) => [...ends, each])),
        [[]],
      )
      .map((ends) => ({ ends, surprise: surpriseOf(ends, exhibit.walls) }))
      .sort((a, b) => a.surprise - b.surprise);
  const axes = along.map((readings) => readings());
  return { axes, together: combined(axes), withExtra: (extra) => combined(along.map((readings) => readings(extra))) };
}
