// A reading that is stated or usual is taken if it wins clearly, and any other only if it is steady too. Otherwise the import asks.
import { reduce } from '../../functional/reduced.ts';
import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import { lengthsFlag } from '../doubts/box.ts';
import { askWalls, boundaryFlag } from '../doubts/faces.ts';
import { axesFlag, doubtFlattened, doubtTime } from '../doubts/layout.ts';
import { appearanceOf } from '../judging/appearance.ts';
import { unsteadiness } from '../judging/rank.ts';
import { cellsOf, SURPRISE } from '../judging/reading.ts';
import { about, spreadOf } from '../judging/subject.ts';
import { STEADY } from '../judging/trial.ts';
import {
  distinct,
  doubtEndsAmong,
  hasSameWalls,
  MOST_CHOICES,
  refuseDoubts,
  withFewestWalls,
} from '../judging/verdict.ts';
import { whereUndefined } from './allowed-values.ts';
import type { Layout } from './layout.ts';
import { type Evidence, fieldOf, type Reading, Readings } from './readings.ts';

/** Another code's steady state stays below this. */
const BALANCED = 0.03;

type Aspect = 'values' | 'layout' | 'order' | 'walls' | 'box' | 'origin' | 'ends';

export interface TypedVerdict extends Reading {
  /** Each names its remedy. */
  doubts: Partial<Record<Aspect, string>>;
  /** What was taken unasked, or assumed without proof, each in a sentence. */
  notes: Partial<Record<Aspect, string>>;
}

function contendersOf(readings: readonly Reading[]): Reading[] {
  const [best] = readings;
  // However odd, one that is steady is not passed over for one that is far from it.
  const steadier = readings.find(
    ({ imbalance, ends }) =>
      imbalance < Math.min(STEADY, best.imbalance / 100) && ends.every(({ surprise }) => surprise < SURPRISE.clear),
  );
  return readings.filter((each) => each.surprise < best.surprise + SURPRISE.clear || each === steadier);
}

function orderFlag(usual: Layout, { order }: Layout): string {
  return axesFlag(usual.exhibit, order?.map((axis) => GRID_AXIS_NAMES[axis]) ?? GRID_AXIS_NAMES);
}

function originFlag({ origin }: Reading): string {
  return `--origin=${origin.at.map((place) => about(place, 10))} (${origin.source})`;
}

function doubtLayout({ layout: { exhibit, look }, imbalance, box }: Reading): string | undefined {
  const [low, high] = [look.low.value, look.high.value];
  const inReduced = (value: number): number => (2 * value - low - high) / (high - low || 1);
  const appearance = appearanceOf(look, box.lengths, inReduced);
  const seen = { imbalance, appearance, inReduced, isBalanced: imbalance < STEADY };
  return (exhibit.isSpace ? undefined : doubtTime(exhibit, seen)) ?? doubtFlattened(exhibit, seen);
}

/** Why sides of 1 are not to be assumed, for a field that is not steady with them. */
function doubtAssumedBox(
  { layout, ends, box, problem, imbalance }: Reading,
  { options }: Evidence,
): string | undefined {
  if (box.kind !== 'assumed' || imbalance < BALANCED) return undefined;
  const { width, wave } = reduce(problem);
  const reason =
    (Math.PI * width > 1 || (wave && wave < 2 * Math.PI)
      ? "this energy's patterns would not fit in it"
      : layout.hasPattern && spreadOf(cellsOf(layout.exhibit, ends)) >= 1.2 && 'its cells would not be cubes') ||
    (layout.hasPattern && (options.cell ?? 'fixed') !== 'fixed' && 'its cell sets out from its own box');
  return reason ? `It does not state its box, and sides of 1 will not do, since ${reason}. Give --lengths.` : undefined;
}

/** The flags that each aspect's contenders would need, if those are not just what is stated or usual. */
function questionsOf(usual: Layout, contenders: readonly Reading[]): Partial<Record<Aspect, string[]>> {
  const [best] = contenders;
  const { exhibit, likely } = best.layout;
  const alike = contenders.filter(({ layout }) => layout === best.layout);
  const placed = alike.filter(({ ends }) => ends === best.ends);
  const walls = [...alike.map(({ ends }) => ends), withFewestWalls(exhibit, { ends: best.ends, likely })];
  const hasNewWalls = walls.some((ends) => ends.some(({ isWalled }, axis) => isWalled && !exhibit.walls[axis]));
  const origins = placed.filter(({ box }) => box === best.box);
  const isOriginOpen = origins.length > 1 || best.origin.oddity > 0;
  return {
    order: contenders.some(({ layout }) => layout.order)
      ? contenders.map(({ layout }) => orderFlag(usual, layout))
      : [],
    walls: hasNewWalls ? walls.map(boundaryFlag) : [],
    box: placed.some(({ box }) => box.kind === 'quoted' || box.kind === 'guessed')
      ? distinct(placed, (a, b) => String(a.box.lengths) === String(b.box.lengths)).map(({ box }) => lengthsFlag(box))
      : [],
    origin: isOriginOpen ? origins.map(originFlag) : [],
  };
}

function decide(evidence: Evidence, usual: Layout, readings: readonly Reading[]): TypedVerdict {
  const contenders = contendersOf(readings);
  const [best] = contenders;
  const { exhibit } = best.layout;
  const layout = best.layout === usual ? doubtLayout(best) : undefined;
  if (layout) return { ...best, doubts: { layout }, notes: {} };

  const all = contenders.filter((each) => each.layout === best.layout).map(({ ends }) => ends);
  const isUnproved =
    best.imbalance >= STEADY &&
    best.ends.some(({ extra, surprise }) => extra > 1 && surprise >= SURPRISE.unconventional);
  const walls = distinct(all, hasSameWalls).filter((each) =>
    each.some(({ isWalled }, axis) => isWalled && !exhibit.walls[axis]),
  );
  const asking: Partial<Record<Aspect, (flags: string) => string>> = {
    order: (flags) => `It does not say which of its axes is x, and may suit the problem better turned. Give ${flags}.`,
    walls: () => askWalls(exhibit, walls.slice(0, MOST_CHOICES), { isBalanced: best.imbalance < BALANCED }),
    box: (flags) => `It leaves its box in doubt. Give ${flags}.`,
    origin: (flags) =>
      `The energy depends on the position, and the file leaves in doubt where its first sample lies. Give ${flags}.`,
  };
  const isUsual = ({ layout, origin }: Reading): boolean => layout === best.layout && origin.oddity === 0;
  const usualFlags: Partial<Record<Aspect, string[]>> = {
    order: [orderFlag(usual, usual)],
    origin: readings.filter(isUsual).slice(0, 1).map(originFlag),
  };
  const isBelied = best.ends.some(({ isWalled }, axis) => isWalled && exhibit.walls[axis] === false);
  const verdict: TypedVerdict = { ...best, doubts: {}, notes: {} };
  for (const [aspect, flags] of Object.entries(questionsOf(usual, contenders)) as [Aspect, string[]][]) {
    const choices = [...new Set(flags)].slice(0, MOST_CHOICES);
    const isFixed = aspect === 'walls' && (isBelied || (evidence.options.cell ?? 'fixed') !== 'fixed');
    if (choices.length === 1 && best.imbalance < STEADY && !isFixed && !exhibit.asIs)
      verdict.notes[aspect] = `It is read with ${choices[0]}, since only so is it a steady state.`;
    else if (choices.length > 0)
      verdict.doubts[aspect] = asking[aspect]?.(
        [...new Set([...choices, ...(usualFlags[aspect] ?? [])])].join(', or '),
      );
  }
  verdict.doubts.box ??= doubtAssumedBox(best, evidence);
  verdict.doubts.ends = doubtEndsAmong(exhibit, all, isUnproved);
  return { ...verdict, notes: { ...assumptionsOf(verdict, readings, evidence), ...verdict.notes } };
}

/** What matters to the result, and neither the file nor its being steady bears out. */
function assumptionsOf(best: TypedVerdict, readings: readonly Reading[], { isPlain }: Evidence): TypedVerdict['notes'] {
  if (best.imbalance < STEADY || !best.layout.hasPattern) return {};
  const rivals = readings.filter(({ imbalance }) => unsteadiness(imbalance, best.imbalance) === 0);
  const turned = rivals.find(({ layout }) => layout.order);
  const isOriginAssumed = !isPlain && rivals.some(({ origin }) => origin.source !== best.origin.source);
  return {
    ...(turned &&
      !best.doubts.order &&
      (best.imbalance === 1 || Math.abs(turned.imbalance / best.imbalance - 1) > 0.01) && {
        order: `Its first axis is taken for x, which may matter to this energy. If it has x last, give ${orderFlag(best.layout, turned.layout)}.`,
      }),
    ...(best.box.kind === 'assumed' &&
      best.imbalance >= BALANCED &&
      !best.doubts.box && {
        box: 'It does not state its box, so its sides are taken to be 1. If they are not, give --lengths.',
      }),
    ...(isOriginAssumed &&
      !best.doubts.origin && {
        origin: `Its first sample is taken to lie at ${best.origin.at.map((place) => about(place, 6)).join(', ')}, which matters to this energy. If it does not, give --origin.`,
      }),
  };
}

/** With `asIs`, a doubt leaves what is stated or usual, with the fewest samples dropped that the file allows. */
export function judgeTyped(evidence: Evidence): TypedVerdict {
  const { flags, isPlain, stored } = evidence;
  const readings = new Readings(evidence, true);
  const first = readings.first();
  const fault = whereUndefined(first.problem, fieldOf(first));
  const arrays = first.problem.fields.length > 1 ? 'each array is the right one (--array), and ' : '';
  const values = fault && `${fault} Check that ${arrays}the file is in the formula's variable (--scale, --offset).`;
  // Outside its domain the energy is no measure, and its scales may not be found at all.
  if (values && !flags.asIs) refuseDoubts([values]);
  const verdict = decide(evidence, readings.usual, readings.ranked());
  const doubts = { values, ...verdict.doubts };
  if (!flags.asIs || !(isPlain || Object.values(doubts).some(Boolean))) return { ...verdict, doubts };
  const promised = isPlain
    ? { endpoint: flags.endpoint ?? false, ghostLayers: flags.ghostLayers ?? stored.shape.map(() => 0) }
    : {};
  const standing = contendersOf(new Readings({ ...evidence, flags: { ...flags, ...promised } }, false).ranked());
  const dropped = ({ ends }: Reading): number => ends.reduce((sum, { extra }) => sum + extra, 0);
  return { ...standing.sort((a, b) => dropped(a) - dropped(b))[0], doubts, notes: {} };
}
