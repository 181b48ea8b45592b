// One problem, however its numbers were printed.

import { problemKey } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import { digitsOf, roundest } from '../input/numbers.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { massOf, type Problem, placedIn } from '../model/problem.ts';
import type { ImportPlan } from './plan-import.ts';

/** In half gaps between the phases: the most that random initial values are taken to move a mean. */
const MOST_MASS_NOISE = 0.02;

function lengthsGap(a: Problem, b: Problem): number {
  return Math.max(0, ...a.domain.lengths.map((length, axis) => Math.abs(length / b.domain.lengths[axis] - 1)));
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
    massOf(other) !== massOf(own) && ['mass', massOf(own), massOf(other)],
    lengthsGap(own, other) > 0 && ['lengths', own.domain.lengths, other.domain.lengths],
  ].filter((change) => change !== false);
  const seen = changes.map(([name, value]) => `${name} ${value}`).join(' and ');
  const flags = changes.map(([name, , value]) => `--${name} ${value}`).join(' ');
  return `With ${seen}, it makes a problem of its own, within noise of one in the catalog. To judge it in that one, give ${flags}.`;
}

/** Those that differ from it only in mass and sides, by no more than this, nearest first. */
function kinWithin(own: Problem, known: readonly Problem[], mass: number, lengths: number): Problem[] {
  const distance = (each: Problem): number =>
    Math.abs(massOf(each) - massOf(own)) / reduce(own).half + lengthsGap(each, own);
  return known
    .filter((each) => problemKey(placedLike(each, own)) === problemKey(own) && each.domain.dim === own.domain.dim)
    .filter((each) => Math.abs(massOf(each) - massOf(own)) <= mass && lengthsGap(each, own) <= lengths)
    .sort((a, b) => distance(a) - distance(b));
}

/** The catalog's problem that only rounding tells from the import's. */
export function knownProblemOf({ plan, slack }: ImportPlan, known: readonly Problem[]): Problem | undefined {
  return kinWithin(plan.problem, known, slack.mass ?? 0, slack.lengths)[0];
}

/** Moves an import to that problem. Of one that may differ only by noise or a miscounted cell, it warns. */
export function inKnownProblem(imported: ImportPlan, known: readonly Problem[]): ImportPlan {
  const { plan, field, slack, warnings } = imported;
  const stated = plan.problem;
  const same = knownProblemOf(imported, known);
  const problem = placedLike(stated, same ?? stated);
  const mass = massOf(problem);

  const noise = slack.mass
    ? reduce(stated).half * Math.min(MOST_MASS_NOISE, Math.max(2e-3, field.values.length ** -0.5))
    : 0;
  // An earlier import's problem is no better than this one's.
  const digits = (each: Problem): number =>
    digitsOf(massOf(each)) +
    Math.max(
      ...each.domain.lengths.map((length) => Math.min(digitsOf(length), digitsOf(spelledOut(length) / Math.PI))),
    );
  const isRound = digitsOf(mass) <= 3;
  const [near] = kinWithin(stated, known, isRound ? (slack.mass ?? 0) : noise, 1.1 / Math.min(...field.shape))
    .filter((each) => each !== same && (!same || digits(each) + 1 < digits(same)))
    .sort((a, b) => digits(a) - digits(b));
  return {
    ...imported,
    plan: { ...plan, problem, scope: { ...plan.scope, masses: [mass] } },
    field: placedIn(problem, field),
    warnings: near ? [...warnings, suggestion(problem, near)] : warnings,
  };
}
