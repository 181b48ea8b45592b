// A reading that wins clearly is taken. Otherwise the import stops, and asks for the flags that tell the readings apart.
import { InputError } from '../../model/errors.ts';
import { askBox, lengthsFlag, warnOfWidth } from '../doubts/box.ts';
import { askEnds, askWalls, boundaryFlag } from '../doubts/faces.ts';
import { doubtLayout } from '../doubts/layout.ts';
import { askVariable, variableFlags, warnOfVariable } from '../doubts/phases.ts';
import { type AxisReading, DEEP, type LikelyEnds } from './likely-ends.ts';
import { hasFlaw, type Ranked, type Ranking, rank } from './rank.ts';
import { type Box, type Exhibit, SURPRISE, type Variable } from './reading.ts';
import { type Subject, spreadOf } from './subject.ts';
import { STEADY } from './trial.ts';

export const MOST_CHOICES = 3;

export interface Verdict {
  ends: AxisReading[];
  likely: LikelyEnds;
  /** Absent if no problem is stated. */
  subject?: Subject;
  /** By what they are about. Each names its remedy. */
  doubts: Partial<Record<'layout' | 'walls' | 'variable' | 'box' | 'ends', string>>;
  /** What was taken unasked, each in a sentence. */
  taken: Partial<Record<'walls' | 'variable' | 'box', string>>;
  warnings: string[];
}

export function distinct<Item>(items: readonly Item[], isSame: (a: Item, b: Item) => boolean): Item[] {
  return items.filter((item, at) => items.findIndex((other) => isSame(item, other)) === at);
}

export const hasSameWalls = (a: AxisReading[], b: AxisReading[]): boolean =>
  a.every(({ isWalled }, axis) => isWalled === b[axis].isWalled);

const hasSameEnds = (a: AxisReading[], b: AxisReading[]): boolean =>
  a.every(({ extra, isIdle }, axis) => isIdle || extra === b[axis].extra);

function isSameBox({ problem }: Exhibit, a: Box, b: Box): boolean {
  const slack = problem?.domain.cell ? 0.15 : [a, b].some(({ kind }) => kind === 'guessed') ? 0.03 : 1e-3;
  return spreadOf([1, ...a.lengths.map((length, axis) => length / b.lengths[axis])]) <= 1 + slack;
}

function isSameVariable({ appearance: { low, high }, inFile }: Subject, a: Variable, b: Variable): boolean {
  const levels = [low, high].map(({ value }) => inFile(value));
  const gaps = levels.map((level) => Math.abs((a.scale - b.scale) * level + a.offset - b.offset));
  return Math.max(...gaps) <= 0.01 * Math.abs(a.scale * (levels[1] - levels[0]));
}

function contendersOf({ readings }: Pick<Ranking, 'readings'>): Ranked[] {
  const [best] = readings;
  const imbalanceOf = ({ tried }: Ranked): number => tried?.subject.imbalance ?? 1;
  // However odd its ends, one that is steady in the very same problem is not passed over for one that is far from it.
  const isSteadier = (each: Ranked): boolean =>
    imbalanceOf(each) < Math.min(STEADY, imbalanceOf(best) / 100) &&
    each.ends.every(({ surprise }) => surprise < SURPRISE.clear) &&
    each.tried?.subject.box.kind === 'given' &&
    !each.tried.subject.variable.mayBeChance;
  const steadier = readings.find(isSteadier);
  return readings.filter((each) => each.surprise < best.surprise + SURPRISE.clear || each === steadier);
}

/** `readings` begins with the best. What the file promises is a rival too, if it is plain or the best is unproved. */
export function doubtEndsAmong(exhibit: Exhibit, readings: AxisReading[][], isUnproved: boolean): string | undefined {
  const [best] = readings;
  const promised = best.map((each, axis) => ({ ...each, extra: Number(exhibit.endpoint?.[axis] ?? 0) }));
  const all = [...readings, ...(exhibit.isPlain || isUnproved ? [promised] : [])];
  const choices = distinct(
    all.filter((ends) => hasSameWalls(ends, best)),
    hasSameEnds,
  );
  return choices.length > 1 ? askEnds(exhibit, choices.slice(0, MOST_CHOICES + 1)) : undefined;
}

function doubtEnds(exhibit: Exhibit, contenders: readonly Ranked[]): string | undefined {
  const [{ ends: best, tried }] = contenders;
  // Two like domains are near copies too, so only a steady state proves deep layers that are not exact.
  const isUnproved =
    best.some(({ extra, surprise }) => extra >= DEEP && surprise >= SURPRISE.unconventional) &&
    (tried?.subject.imbalance ?? 1) >= STEADY;
  return doubtEndsAmong(
    exhibit,
    contenders.map(({ ends }) => ends),
    isUnproved,
  );
}

/** Its ends, but periodic wherever nobody named a wall and the faces would join up too. */
export function withFewestWalls({ walls }: Exhibit, { ends, likely }: Pick<Verdict, 'ends' | 'likely'>): AxisReading[] {
  return ends.map((own, axis) => {
    const periodic = likely.axes[axis].find(
      ({ extra, isWalled, isBroken, surprise }) =>
        extra === own.extra && !isWalled && !isBroken && surprise < SURPRISE.walls,
    );
    return (!walls[axis] && periodic) || own;
  });
}

function decide(exhibit: Exhibit, ranking: Ranking): Verdict {
  const contenders = contendersOf(ranking);
  const [{ ends, tried }] = contenders;
  const verdict: Verdict = { ends, likely: ranking.likely, doubts: {}, taken: {}, warnings: [] };
  if (!tried) return { ...verdict, doubts: { ends: doubtEnds(exhibit, contenders) } };
  const { subject: best, trial } = tried;
  const layout = doubtLayout(exhibit, trial.subject(), best);
  if (layout) return { ...verdict, subject: best, doubts: { layout } };

  const rivals = contenders.flatMap((each) => each.tried ?? []);
  const alike = rivals.filter((each) => each.trial === trial).map(({ subject }) => subject);
  const walls = distinct([...contenders.map((each) => each.ends), withFewestWalls(exhibit, verdict)], hasSameWalls);
  const boxes = distinct(
    alike.map(({ box }) => box),
    (a, b) => isSameBox(exhibit, a, b),
  );
  const variables = distinct(
    alike.map(({ variable }) => variable),
    (a, b) => isSameVariable(best, a, b),
  );
  const steadiestLike = (box: Box): Box =>
    alike.filter((each) => isSameBox(exhibit, box, each.box)).sort((a, b) => a.imbalance - b.imbalance)[0].box;
  const others = {
    walls: walls.filter((each) => each.some(({ isWalled }, axis) => isWalled && !exhibit.walls[axis])),
    boxes: boxes.filter((box) => !isSameBox(exhibit, box, trial.box)).map(steadiestLike),
    variables: variables.filter((variable) => variable !== exhibit.variable),
  };
  const inPlainBox = best.box === trial.box ? best : trial.subject(trial.box, best.variable);
  const inPlainVariable = best.variable === exhibit.variable ? best : trial.subject(best.box);

  // To change the problem unasked, the field must be a steady state of it, or the file must name the box.
  // A free cell's box is no part of the problem.
  const isClear = [walls, boxes, variables].every(({ length }) => length === 1) && !hasFlaw(best) && !exhibit.asIs;
  const isProved = isClear && best.imbalance < STEADY;
  const showsEverySide = Boolean(exhibit.problem?.domain.cell) || !ends.some(({ isIdle }) => isIdle);
  const mayTake = {
    walls:
      isProved &&
      !exhibit.problem?.domain.cell &&
      ends.every(({ isWalled }, axis) => !isWalled || exhibit.walls[axis] !== false),
    box:
      best.box.kind === 'quoted' || (exhibit.problem?.domain.cell === 'free' && trial.box.kind === 'guessed')
        ? isClear
        : isProved && best.box.isSure && trial.box.kind !== 'given' && showsEverySide,
    variable: isProved && best.variable.isSure && !exhibit.variable.isStated && !exhibit.hasMass,
  };
  const doubts = {
    walls: others.walls.length > 0 ? askWalls(exhibit, others.walls.slice(0, MOST_CHOICES), best) : undefined,
    variable:
      others.variables.length > 0 || best.hasStrangeLevels
        ? askVariable(inPlainVariable, others.variables[0])
        : undefined,
    box: others.boxes.length > 0 || best.misfit ? askBox(inPlainBox, others.boxes.slice(0, MOST_CHOICES)) : undefined,
    ends: doubtEnds(exhibit, contenders),
  };
  const chance = ranking.readings.find(
    ({ tried }) => tried?.subject.variable.mayBeChance && tried.subject.box === best.box,
  );
  const warnings = [
    chance?.tried && warnOfVariable(inPlainVariable, chance.tried.subject.variable),
    !doubts.box && !doubts.variable && warnOfWidth(best),
  ].filter((each) => typeof each === 'string');
  const aspects = (['walls', 'variable', 'box'] as const).filter((aspect) => doubts[aspect]);
  if (doubts.ends || !aspects.every((aspect) => mayTake[aspect]))
    return { ...verdict, subject: best, doubts, warnings };
  const flags = {
    walls: boundaryFlag(ends),
    variable: variableFlags(inPlainVariable, best.variable),
    box: lengthsFlag(best.box),
  };
  const reason = isProved ? 'only so is it a steady state' : 'no other box suits it';
  const taken = Object.fromEntries(
    aspects.map((aspect) => [aspect, `It is read with ${flags[aspect]}, since ${reason}.`]),
  );
  return { ...verdict, subject: best, taken, warnings };
}

/** What is stated or usual, with the fewest samples dropped that the file allows. */
function asItStands(exhibit: Exhibit): Pick<Verdict, 'ends' | 'subject' | 'likely'> {
  const { shape, isPlain, endpoint = shape.map(() => false), dropped: stated = shape.map(() => 0) } = exhibit;
  const { readings, likely } = rank(isPlain ? { ...exhibit, endpoint, dropped: stated } : exhibit, 'as it stands');
  const dropped = ({ ends }: Ranked): number => ends.reduce((sum, { extra }) => sum + extra, 0);
  const [{ ends, tried }] = contendersOf({ readings }).sort((a, b) => dropped(a) - dropped(b));
  return { ends, subject: tried?.subject, likely };
}

/** A statement that is wrong about one axis's walls may be wrong about the others', so the advice sets all of it aside. */
function withFreeAdvice(exhibit: Exhibit, verdict: Verdict): Verdict {
  const isBelied = verdict.ends.some(({ isWalled }, axis) => isWalled && exhibit.walls[axis] === false);
  if (!verdict.doubts.walls || !isBelied || !exhibit.walls.includes(true)) return verdict;
  const free = { ...exhibit, walls: exhibit.walls.map(() => undefined), asIs: true };
  const { walls = verdict.doubts.walls } = decide(free, rank(free, 'every reading')).doubts;
  return { ...verdict, doubts: { ...verdict.doubts, walls } };
}

export function judge(exhibit: Exhibit): Verdict {
  const verdict = withFreeAdvice(exhibit, decide(exhibit, rank(exhibit, 'every reading')));
  const stands = exhibit.asIs && (exhibit.isPlain || doubtsOf(verdict).length > 0);
  return stands ? { ...verdict, ...asItStands(exhibit) } : verdict;
}

export function doubtsOf({ doubts }: Verdict): string[] {
  return Object.values(doubts).filter((each) => each !== undefined);
}

export function refuseDoubts(doubts: readonly string[]): void {
  if (doubts.length > 0) throw new InputError(`${doubts.join('\n')}\nTo import it as it stands, add --as-is.`);
}
