// The one measure: a reading's own oddity, and the surprise under it of the file's joins, looks and balance.
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { lookOf } from './appearance.ts';
import { type AxisReading, type LikelyEnds, likelyEnds } from './likely-ends.ts';
import { type Exhibit, SURPRISE } from './reading.ts';
import { MOST_TRANSFORMED } from './spectrum.ts';
import type { Subject } from './subject.ts';
import { STEADY, Trial } from './trial.ts';

/** An imbalance below this is rounding. */
const LEAST_IMBALANCE = 1e-5;

export interface Ranked {
  ends: AxisReading[];
  surprise: number;
  /** Absent if no problem is stated. */
  tried?: { subject: Subject; trial: Trial };
}

export interface Ranking {
  /** Least surprising first. */
  readings: Ranked[];
  likely: LikelyEnds;
}

export function hasFlaw({ hasStrangeLevels, misfit }: Subject): boolean {
  return Boolean(hasStrangeLevels || misfit);
}

/** Finite differences and noise can favour a wrong reading by a factor of 3, so that much counts for nothing. */
export function unsteadiness(imbalance: number, least: number): number {
  const ratio = (imbalance + LEAST_IMBALANCE) / (least + LEAST_IMBALANCE);
  return Math.min(SURPRISE.unsteady, 5 * Math.log(Math.max(1, ratio / 3)));
}

function surpriseOf({ box, variable, hasStrangeLevels, misfit, imbalance }: Subject, least: number): number {
  const flaws = [hasStrangeLevels, misfit].filter(Boolean).length;
  return box.oddity + variable.oddity + flaws * SURPRISE.flaw + unsteadiness(imbalance, least);
}

/** Tries the problem on each reading of the ends that could still win or come near. */
function tried(exhibit: Exhibit, likely: LikelyEnds, start: (ends: AxisReading[]) => Trial, isOpen: boolean): Ranked[] {
  const found: Required<Ranked>[] = [];
  const attempt = ({ ends, surprise }: Ranked): void => {
    const trial = start(ends);
    for (const subject of isOpen ? trial.subjects() : [trial.subject()])
      found.push({ ends, surprise, tried: { subject, trial } });
  };
  const isSettled = (): boolean =>
    found.some(({ tried: { subject } }) => subject.imbalance < STEADY / 10 && !hasFlaw(subject));
  const lagOf = ({ surprise }: Ranked): number => surprise - likely.together[0].surprise;
  const most = exhibit.values.length > MOST_TRANSFORMED ? 2 : 6;
  for (const [at, each] of likely.together.entries()) {
    const mayWin = at < most && lagOf(each) < SURPRISE.clear + SURPRISE.unsteady && !isSettled();
    if (mayWin || (lagOf(each) < SURPRISE.clear && at < 4 * most)) attempt(each);
  }
  // On a plateau, any depth joins up. The spacing at which the field is steady tells how many cells its box has.
  const isOpenEnded = exhibit.lengths && likely.together.length > 1 && !exhibit.dropped && !isSettled();
  const extra = isOpenEnded ? found[0].tried.trial.steadiestExtra() : undefined;
  const isNew = ({ ends }: Ranked): boolean =>
    !found.some((each) =>
      each.ends.every((own, axis) => own.extra === ends[axis].extra && own.isWalled === ends[axis].isWalled),
    );
  if (extra !== undefined) for (const each of likely.withExtra(extra).slice(0, 2).filter(isNew)) attempt(each);
  const least = Math.min(...found.map(({ tried: { subject } }) => subject.imbalance));
  return found
    .map((each) => ({ ...each, surprise: each.surprise + surpriseOf(each.tried.subject, least) }))
    .sort((a, b) => a.surprise - b.surprise);
}

export function rank(exhibit: Exhibit, scope: 'every reading' | 'as it stands'): Ranking {
  const isOpen = scope === 'every reading';
  const range = rangeOf(exhibit.values);
  const look = lookOf(exhibit, range);
  const { problem, variable } = exhibit;
  const span = range.max - range.min;
  // Rounding on a uniform field is no break.
  const showsWalls = (stated: Problem): boolean => Math.abs(span * variable.scale) > 0.01 * reduce(stated).half;
  const likely = likelyEnds(exhibit, span, look.noise, isOpen && problem !== undefined && showsWalls(problem));
  if (!problem) return { likely, readings: likely.together };
  return { likely, readings: tried(exhibit, likely, (ends) => new Trial(exhibit, problem, look, ends, range), isOpen) };
}
