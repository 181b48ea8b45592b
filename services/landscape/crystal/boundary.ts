// Solves for where one crystal gives way to another, by relaxing each, with its cell, at values between a sweep's.

import { anchored } from '../../energy/held.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { meanOf } from '../../field/statistics.ts';
import { defaultTolerance, energyFromReduced, reduce, toReduced } from '../../functional/reduced.ts';
import type { Crossing } from '../../model/findings.ts';
import { fastSize } from '../../model/grid.ts';
import { type Field, type Problem, type ReducedField, valuesOf, withValues } from '../../model/problem.ts';
import { dot } from '../../native/vectors.ts';
import { relax } from '../descent/relax.ts';
import { sectionOf } from './boxes.ts';
import { sidesEnergy } from './cells.ts';
import { meltOf } from './melt.ts';
import { onsetBetween } from './onset.ts';
import { blendOf } from './peaks.ts';

const LIMITS = { tolerance: 1e-8, maxSteps: 2000 };
/** A field that correlates less than this with where it started has turned into something else. */
const SAME_CRYSTAL = 0.9;
/** A share of the interval between the sweep's values. */
const PLACE_TOLERANCE = 1e-5;
/** Where both crystals survive, the search may go this much further, since a steep crossing leaves a gap even so. */
const FURTHER = 1e-4;
/** Energy densities this near are equal. This and the next are in the larger of the reduced units at the interval's ends. */
const EQUAL = 1e-12;
/** A wider gap at the end of the search is a branch that ends, and no crossing. */
const MOST_GAP = 1e-8;
/** A fading crystal's energy meets the uniform state's with no slope, so a search may stop this many tolerances away. */
const ONSET_REACH = 20;
const MOST_TRIALS = 60;
/** How often a crystal that was given up for lost may turn out to survive. */
const MOST_REVIVALS = 8;

export interface Contender {
  name: string;
  /** Its own, which may lie anywhere in the sweep. */
  problem: Problem;
  /** As it is stored. */
  field: Field;
}

export interface Interval {
  parameter: string;
  between: number[];
  /** The first is the lowest at the start, and the second at the end. */
  contenders: Contender[];
}

function correlation(...fields: ReducedField[]): number {
  const [a, b] = fields.map((field) => blendOf(field).values);
  const covariance = (p: Float64Array, q: Float64Array): number => dot(p, q) / p.length - meanOf(p) * meanOf(q);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

interface Solved {
  problem: Problem;
  field: ReducedField;
  energy: number;
}

/** The same crystal in another problem, if it survives there. Its box first follows the leading wave. */
async function carried(
  { problem: source, field: own }: Omit<Solved, 'energy'>,
  problem: Problem,
): Promise<Solved | undefined> {
  const stretch = Number(reduce(source).wave) / Number(reduce(problem).wave);
  const field = { ...own, lengths: own.lengths.map((length) => stretch * length) };
  const relaxed = await relax(anchored(sidesEnergy(problem, field)), LIMITS);
  const isSame = !isNearlyUniform(relaxed.field) && correlation(field, relaxed.field) > SAME_CRYSTAL;
  return isSame && relaxed.residual <= defaultTolerance(problem)
    ? { problem, field: relaxed.field, energy: relaxed.energy }
    : undefined;
}

/** In steps that shorten towards the end, since a weak crystal melts before its cell can make up for a long one. */
async function carriedInSteps(start: Omit<Solved, 'energy'>, problem: Problem): Promise<Solved | undefined> {
  const [from, to] = [start.problem, problem].map(valuesOf);
  const changed = Object.keys(to).filter((key) => typeof to[key] === 'number' && to[key] !== from[key]);
  let reached: Solved | undefined;
  for (const left of [0.5, 0.2, 0.05, 0]) {
    const values = changed.map((key) => [key, Number(to[key]) + left * (Number(from[key]) - Number(to[key]))]);
    reached = await carried(reached ?? start, withValues(problem, Object.fromEntries(values)));
    if (!reached) return undefined;
  }
  return reached;
}

/** One crystal along the interval. Each value starts from the nearest that it has been solved at. */
class Branch {
  readonly name: string;
  private readonly stored: Omit<Solved, 'energy'>;
  private readonly solved: Solved[] = [];
  private readonly energies = new Map<number, number>();

  constructor(
    { name, problem, field }: Contender,
    private readonly parameter: string,
    between: readonly number[],
    private readonly line: Problem,
  ) {
    this.name = name;
    const section = sectionOf(toReduced(problem, field));
    const thinning = reduce(problem).width / Math.min(...between.map((at) => reduce(this.problemAt(at)).width));
    const shape = section.shape.map((side) => Math.max(side, fastSize(0.9 * thinning * side)));
    this.stored = { problem, field: resample(section, shape) };
  }

  get isUniform(): boolean {
    return this.stored.field.shape.length === 0;
  }

  problemAt(at: number): Problem {
    return withValues(this.line, { [this.parameter]: at });
  }

  /** In the user's units. Infinite where the crystal does not survive, which is not kept: it may from a nearer start. */
  async energyAt(at: number): Promise<number> {
    const energy = this.energies.get(at) ?? energyFromReduced(this.problemAt(at), await this.relaxAt(at));
    if (Number.isFinite(energy)) this.energies.set(at, energy);
    return energy;
  }

  private async relaxAt(at: number): Promise<number> {
    const problem = this.problemAt(at);
    if (this.isUniform) return meltOf(problem, this.stored.field).energy;
    const gapOf = (each: Solved): number => Math.abs(Number(valuesOf(each.problem)[this.parameter]) - at);
    const [nearest] = this.solved.toSorted((a, b) => gapOf(a) - gapOf(b));
    const reached = (nearest && (await carried(nearest, problem))) ?? (await carriedInSteps(this.stored, problem));
    if (reached) this.solved.push(reached);
    return reached?.energy ?? Number.POSITIVE_INFINITY;
  }
}

interface Trial {
  at: number;
  /** The first crystal's energy less the second's. Infinite where one of them is missing. */
  gap: number;
  weight: number;
}

/** Closes in on a change of sign, by the Illinois method, or by halving while one end is infinite. The nearer end comes first. */
async function closeIn(
  trialAt: (at: number) => Promise<Trial>,
  bracket: Trial[],
  slack: number,
): Promise<Trial[] | undefined> {
  for (let trial = 0, lastSide = -1; ; trial++) {
    const [low, high] = bracket;
    const [best, other] = Math.abs(low.gap) < Math.abs(high.gap) ? [low, high] : [high, low];
    const isSteep = Number.isFinite(other.gap) && Math.abs(best.gap) > MOST_GAP;
    if (Math.abs(best.gap) <= EQUAL || high.at - low.at <= slack * (isSteep ? FURTHER : 1) || trial === MOST_TRIALS)
      return [best, other];
    const [below, above] = [low.weight * low.gap, high.weight * high.gap];
    const share = Number.isFinite(above - below) ? below / (below - above) : 0.5;
    const next = await trialAt(low.at + (high.at - low.at) * share);
    if (Number.isNaN(next.gap)) return undefined;
    const side = Number(next.gap > 0);
    if (side === lastSide) bracket[1 - side].weight /= 2;
    [bracket[side], lastSide] = [next, side];
  }
}

/** Where the two are equal, or else where one of them ends. */
async function meeting(
  from: Branch,
  to: Branch,
  ends: readonly number[],
  { slack, unit }: { slack: number; unit: number },
): Promise<{ at: number; isEqual: boolean } | undefined> {
  const trialAt = async (at: number): Promise<Trial> => {
    return { at, gap: ((await from.energyAt(at)) - (await to.energyAt(at))) / unit, weight: 1 };
  };
  for (let [[start, end], revivals] = [ends, 0]; ; revivals++) {
    const bracket = [await trialAt(start), await trialAt(end)];
    if (!(bracket[0].gap <= EQUAL && bracket[1].gap >= -EQUAL)) return undefined;
    const [best, other] = (await closeIn(trialAt, bracket, slack)) ?? [];
    if (!best) return undefined;
    const met = { at: best.at, isEqual: Math.abs(best.gap) <= MOST_GAP };
    if (met.isEqual || Number.isFinite(other.gap) || revivals === MOST_REVIVALS) return met;
    // A weak crystal melts on a long step. It has now been solved right beside the place where it did.
    if (!Number.isFinite((await trialAt(other.at)).gap)) return met;
    if (best.gap < 0) start = best.at;
    else end = best.at;
  }
}

/** The exact place, if the meeting near `at` is that of a crystal which fades into the uniform state. */
async function onsetNear(
  at: number,
  pair: readonly Branch[],
  [start, end]: readonly number[],
  { slack, unit }: { slack: number; unit: number },
): Promise<number | undefined> {
  const [uniform, crystal] = pair[0].isUniform ? pair : pair.toReversed();
  if (!uniform.isUniform) return undefined;
  const [low, high] = [Math.max(start, at - ONSET_REACH * slack), Math.min(end, at + ONSET_REACH * slack)];
  const onset = onsetBetween((each) => uniform.problemAt(each), low, high);
  if (onset === undefined) return undefined;
  // At a first-order transition the crystal is already lower there.
  return (await crystal.energyAt(onset)) >= (await uniform.energyAt(onset)) - EQUAL * unit ? onset : undefined;
}

/**
 * The crossings of the lowest crystals across the interval. Where a third is lower than two that cross, it has a window
 * between them. Nothing if the contenders do not account for the whole interval.
 */
export async function solveBoundaries({ parameter, between, contenders }: Interval): Promise<Crossing[] | undefined> {
  const branches = contenders.map((each) => new Branch(each, parameter, between, contenders[0].problem));
  const slack = PLACE_TOLERANCE * (between[1] - between[0]);
  // One unit for the whole interval, since a problem's own can vanish at a critical point.
  const unit = Math.max(...between.map((at) => reduce(branches[0].problemAt(at)).unit));
  const solve = async (
    from: Branch,
    to: Branch,
    ends: readonly number[],
    others: readonly Branch[],
  ): Promise<Crossing[] | undefined> => {
    const met = await meeting(from, to, ends, { slack, unit });
    if (!met) return undefined;
    const { isEqual } = met;
    const at = (await onsetNear(met.at, [from, to], ends, { slack, unit })) ?? met.at;
    const energyDensity = Math.min(await from.energyAt(at), await to.energyAt(at));
    let [lowest, least]: [Branch | undefined, number] = [undefined, energyDensity - MOST_GAP * unit];
    for (const other of others)
      if ((await other.energyAt(at)) < least) [lowest, least] = [other, await other.energyAt(at)];
    if (!lowest)
      return isEqual ? [{ at, from: from.name, to: to.name, between, isInterpolated: true, energyDensity }] : undefined;
    const rest = others.filter((other) => other !== lowest);
    const [before, after] = [
      await solve(from, lowest, [ends[0], at], rest),
      await solve(lowest, to, [at, ends[1]], rest),
    ];
    return before && after && [...before, ...after];
  };
  const [from, to, ...others] = branches;
  return (await solve(from, to, between, others))?.filter((crossing) => crossing.from !== crossing.to);
}
