// One problem, however its numbers were printed.

import { problemKey } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import { digitsOf, roundest } from '../input/numbers.ts';
import { InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { type Problem, placedIn, product } from '../model/problem.ts';
import type { ImportPlan } from './import-plan.ts';

/** In half gaps between the phases: the most that random initial values are taken to move a mean. */
const MOST_MASS_NOISE = 0.02;

function lengthsGap(a: Problem, b: Problem): number {
  return Math.max(0, ...a.domain.lengths.map((length, axis) => Math.abs(length / b.domain.lengths[axis] - 1)));
}

/** For each field. A free one has none. */
function massGaps(a: Problem, b: Problem): number[] {
  return a.fields.map(({ mass = 0 }, at) => Math.abs(mass - (b.fields[at].mass ?? 0)));
}

function massDigits({ fields }: Problem): number {
  return Math.max(...fields.map(({ mass = 0 }) => digitsOf(mass)));
}

function hasLikeFields(a: Problem, b: Problem): boolean {
  const [one, other] = [a, b].map(({ fields }) => String(fields.map(({ name, mass }) => [name, mass === undefined])));
  return one === other;
}

/** The problem, with the other's mass and sides. */
function placedLike(problem: Problem, { fields, domain: { lengths } }: Problem): Problem {
  return { ...problem, fields, domain: { ...problem.domain, lengths } };
}

/** The multiple of π that a side gives to six digits or more, or else the side. */
function spelledOut(length: number): number {
  const turns = roundest(length / Math.PI, (5e-6 * length) / Math.PI);
  return digitsOf(turns) <= 3 && digitsOf(length) >= 6 ? turns * Math.PI : length;
}

/** The plan, in the catalog's box if that is the same one with π written to other digits. */
export function inKnownBox(plan: CampaignPlan, known: readonly Problem[]): CampaignPlan {
  const { problem } = plan;
  const sidesOf = ({ domain: { lengths } }: Problem): string => String(lengths.map(spelledOut));
  const alike = known.filter((each) => sidesOf(each) === sidesOf(problem));
  if (alike.length === 0 || alike.some((each) => lengthsGap(each, problem) === 0)) return plan;
  return { ...plan, problem: { ...problem, domain: { ...problem.domain, lengths: alike[0].domain.lengths } } };
}

function suggestion(own: Problem, other: Problem): string {
  const changes = [
    ...own.fields.map(({ name, mass }, at) => {
      const wanted = other.fields[at].mass;
      return wanted !== mass && [`${name ?? 'mass'} ${mass}`, name ? `--field ${name}=${wanted}` : `--mass ${wanted}`];
    }),
    lengthsGap(own, other) > 0 && [`lengths ${own.domain.lengths}`, `--lengths ${other.domain.lengths}`],
  ].filter((change) => change !== false);
  const seen = changes.map(([words]) => words).join(' and ');
  const flags = changes.map(([, flag]) => flag).join(' ');
  return `With ${seen}, it makes a problem of its own, within noise of one in the catalog. To judge it in that one, give ${flags}.`;
}

/** Those that differ from it only in mass and sides, by no more than this, nearest first. */
function kinWithin(own: Problem, known: readonly Problem[], masses: number[], lengths: number): Problem[] {
  const distance = (each: Problem): number =>
    massGaps(each, own).reduce((sum, gap, at) => sum + gap / reduce(own).fields[at].half, lengthsGap(each, own));
  return known
    .filter((each) => hasLikeFields(each, own))
    .filter((each) => problemKey(placedLike(each, own)) === problemKey(own) && each.domain.dim === own.domain.dim)
    .filter((each) => massGaps(each, own).every((gap, at) => gap <= masses[at]) && lengthsGap(each, own) <= lengths)
    .sort((a, b) => distance(a) - distance(b));
}

/** The catalog's problem that only rounding tells from the import's. */
export function knownProblemOf(
  { plan, slack }: Pick<ImportPlan, 'plan' | 'slack'>,
  known: readonly Problem[],
): Problem | undefined {
  return kinWithin(plan.problem, known, slack.masses, slack.lengths)[0];
}

/** Refuses if the ends were only guessed, and only the other guess belongs to a known problem. */
export function refuseKnownRival(planned: ImportPlan, known: readonly Problem[]): void {
  const { rival } = planned;
  if (!rival || knownProblemOf(planned, known) || !knownProblemOf(rival, known)) return;
  const [how, flag, usual] = rival.endpoint
    ? ['with', '--endpoint', '--no-endpoint']
    : ['without', '--no-endpoint', '--endpoint'];
  throw new InputError(
    `Its values do not show whether it holds both ends of each axis. Read ${how} them, it belongs to a problem in the catalog. Give ${flag} if that is right, and otherwise ${usual}.`,
  );
}

/** Moves an import to that problem. Of one that may differ only by noise or a miscounted cell, it warns. */
export function inKnownProblem(imported: ImportPlan, known: readonly Problem[]): ImportPlan {
  const { plan, field, slack, warnings } = imported;
  const stated = plan.problem;
  const same = knownProblemOf(imported, known);
  const problem = placedLike(stated, same ?? stated);

  const share = Math.min(MOST_MASS_NOISE, Math.max(2e-3, product(field.shape) ** -0.5));
  const noise = reduce(stated).fields.map(({ half }, at) => (slack.masses[at] ? half * share : 0));
  // An earlier import's problem is no better than this one's.
  const digits = (each: Problem): number =>
    massDigits(each) +
    Math.max(
      ...each.domain.lengths.map((length) => Math.min(digitsOf(length), digitsOf(spelledOut(length) / Math.PI))),
    );
  const isRound = massDigits(problem) <= 3;
  const [near] = kinWithin(stated, known, isRound ? slack.masses : noise, 1.1 / Math.min(...field.shape))
    .filter((each) => each !== same && (!same || digits(each) + 1 < digits(same)))
    .sort((a, b) => digits(a) - digits(b));
  // Only a built-in energy's mass is in the scope as well.
  const masses = plan.scope.masses.map(() => Number(problem.fields[0].mass));
  return {
    ...imported,
    plan: { ...plan, problem, scope: { ...plan.scope, masses } },
    field: placedIn(problem, field),
    warnings: near ? [...warnings, suggestion(problem, near)] : warnings,
  };
}
