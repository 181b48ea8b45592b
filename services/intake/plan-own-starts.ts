// Checks the fields that a campaign is to start from, and says what will be done to them.
import { z } from 'zod';
import { meansIn } from '../field/extents.ts';
import { meanOf, rangeOf } from '../field/statistics.ts';
import { finestProblem } from '../functional/grid.ts';
import { unlabelled } from '../functional/named-fields.ts';
import { reduce } from '../functional/reduced.ts';
import { functionalOf } from '../functional/registry.ts';
import { checkGrid } from '../input/limits.ts';
import { startFileSchema } from '../input/start-files.ts';
import { startFormulaSchema } from '../input/start-formulas.ts';
import { validate } from '../input/validate.ts';
import { plural } from '../model/describe.ts';
import { InputError } from '../model/errors.ts';
import { givenFieldSchema } from '../model/field.ts';
import { MAX_OWN_STARTS, type OwnStart } from '../model/own-start.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { type Field, fixedIn, type Problem, placedIn, valuesOf, wallsOf } from '../model/problem.ts';
import { axesOf } from '../model/sweep.ts';
import { text } from '../model/values.ts';
import { regimeOf } from '../regimes/choose.ts';
import { gridless } from '../regimes/gridless.ts';
import { about } from './judging/subject.ts';
import { refuseWildFields, whereUndefined } from './typed/allowed-values.ts';

/** Smaller differences are rounding: of the mean, in half gaps between the phases, and of a side, as a share of it. */
const NOTABLE = 1e-3;
const LARGEST_VALUE = 10;
const LEAST_SIDE = 2;

const ownStartSchema = z.strictObject({
  name: z.string().regex(/^\P{Cc}{1,1100}$/u, 'must be one line of text, and not empty.'),
  source: z.union([startFileSchema, startFormulaSchema]).optional(),
  warnings: z.array(text).max(20).optional(),
  field: givenFieldSchema,
});
const launchSchema = z.object({ ownStarts: z.array(ownStartSchema).max(MAX_OWN_STARTS) });

const rounded = (value: number): number => about(value, 6);

/** The farthest that a field may stray from the middle of its phases, and still be taken for one in their variable. */
export function widestReach(problem: Problem): number {
  const { above, below } = functionalOf(problem).mass(valuesOf(problem));
  return LARGEST_VALUE * (Number.isFinite(below - above) ? (below - above) / 2 : Math.max(1, reduce(problem).half));
}

export function checkTakesOwnStarts({ problem, settings }: CampaignPlan): void {
  if (regimeOf(problem, settings) === gridless)
    throw new InputError(
      'A start of your own is relaxed on a grid. Explore in up to 4 dimensions, and without method network.',
    );
}

function checkBuiltInValues({ values }: Field, problem: Problem): void {
  const [{ min, max }, mean, { centre, half }] = [rangeOf(values), meanOf(values), reduce(problem)];
  const { above, below } = functionalOf(problem).mass(valuesOf(problem));
  if (Math.max(max - centre, centre - min) > widestReach(problem) || mean <= above || mean >= below)
    throw new InputError(
      `It runs from ${rounded(min)} to ${rounded(max)}, with a mean of ${rounded(mean)}, which ${problem.energy.name} does not allow. ` +
        `Rescale it, so that its two phases are near ${rounded(centre - half)} and ${rounded(centre + half)}.`,
    );
}

function checkTypedValues(field: Field, problem: Problem, asIs: boolean): void {
  const fault = !asIs && whereUndefined(problem, placedIn(problem, field));
  if (fault) throw new InputError(`${fault} Keep the start where the formula is defined.`);
  refuseWildFields(problem, field, 'Rescale it.');
}

function checkField(field: Field, plan: CampaignPlan, asIs: boolean): void {
  const [{ shape, lengths }, { problem, settings }] = [field, plan];
  const { dim, cell } = problem.domain;
  if (shape.length !== dim || shape.some((side) => side < LEAST_SIDE))
    throw new InputError(
      `Its shape is (${shape.join(', ')}). Give ${plural(dim, 'side')}, one for each axis of the problem, each of at least ${LEAST_SIDE}.`,
    );
  if (cell && lengths.length === 0)
    throw new InputError(`With cell ${cell}, a start needs a box of its own. Give its lengths.`);
  if (problem.energy.formula === undefined && problem.fields[0].mass !== undefined) checkBuiltInValues(field, problem);
  else checkTypedValues(field, problem, asIs);
  if (cell) checkGrid(fixedIn(finestProblem(plan), lengths), settings);
}

function warnOfMeans(field: Field, { problem, scope }: CampaignPlan): string[] {
  return meansIn(problem, placedIn(problem, field)).flatMap((mean, at) => {
    const [{ name, mass }, { half }] = [problem.fields[at], reduce(problem).fields[at]];
    const masses =
      mass === undefined ? [] : (axesOf(scope).find((axis) => axis.name === (name ?? 'mass'))?.values ?? [mass]);
    if (masses.every((each) => Math.abs(each - mean) <= NOTABLE * half)) return [];
    const [whose, noun] = name ? [`The mean of its ${name}`, 'mean'] : ['Its mean', 'mass'];
    const target = masses.length > 1 ? `each problem's ${noun}` : `the ${noun} of ${masses[0]}`;
    return `${whose} is ${rounded(Math.abs(mean) < 1e-12 ? 0 : mean)}, so a constant is added to bring it to ${target}.`;
  });
}

function warnOfBox({ lengths }: Field, { domain }: Problem): string | undefined {
  const isAlike = (one: number[], other: number[]): boolean =>
    one.every((length, axis) => Math.abs(length / other[axis] - 1) <= NOTABLE);
  if (domain.cell || isAlike(lengths, domain.lengths)) return undefined;
  const [own, wanted] = [lengths, domain.lengths].map((sides) => sides.map(rounded).join('×'));
  const ascending = (sides: number[]): number[] => sides.toSorted((a, b) => a - b);
  const isTurned = isAlike(ascending(lengths), ascending(domain.lengths));
  return `Its box is ${own}, so it is stretched to the problem's ${wanted}.${isTurned ? ' Check the order of its axes.' : ''}`;
}

function warnOfWalls({ walls }: Field, problem: Problem): string | undefined {
  const isAlike = !walls || walls.every((isWall, axis) => isWall === Boolean(wallsOf(problem)?.[axis]));
  return isAlike ? undefined : "Its walls are not the problem's, so its samples are placed between those instead.";
}

function checkedFieldOf({ name, source, field: given }: OwnStart, plan: CampaignPlan): Field {
  try {
    const field = unlabelled(plan.problem, given);
    checkField(field, plan, source?.asIs === true);
    return field;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot start from ${name}. ${error.message}`) : error;
  }
}

function planned(start: OwnStart, plan: CampaignPlan): OwnStart {
  const [{ field: _, warnings = [], ...note }, field] = [start, checkedFieldOf(start, plan)];
  const changes = [warnOfBox(field, plan.problem), warnOfWalls(field, plan.problem), ...warnOfMeans(field, plan)];
  const all = [...warnings, ...changes.filter((each) => each !== undefined)];
  return { ...note, ...(all.length > 0 && { warnings: all }), field: placedIn(plan.problem, field) };
}

/** The plan with these starts in its scope, and each with its field in the problem's box. */
export function planOwnStarts(plan: CampaignPlan, given: unknown = []): { plan: CampaignPlan; starts: OwnStart[] } {
  const { ownStarts } = validate(launchSchema, { ownStarts: given }, 'The launch');
  if (ownStarts.length === 0) return { plan, starts: [] };
  checkTakesOwnStarts(plan);
  const repeated = ownStarts.find(({ name }, place) => ownStarts.findIndex((other) => other.name === name) < place);
  if (repeated) throw new InputError(`Two starts are named ${repeated.name}. Give each a name of its own.`);
  const starts = ownStarts.map((start) => planned(start, plan));
  return {
    plan: { ...plan, scope: { ...plan.scope, ownStarts: starts.map(({ field: _, ...note }) => note) } },
    starts,
  };
}
