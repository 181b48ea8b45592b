import { z } from 'zod';
import { depthsOn } from '../functional/outline.ts';
import type { State } from '../model/catalog.ts';
import { type Along, bifurcationsOf, type Continuation, type Following, pointIn } from '../model/continuation.ts';
import { ConflictError, InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { AXIS_NAMES, MAX_GRID_DIM, type Problem } from '../model/problem.ts';
import { jsonOf, problemFrom, valueIn } from '../model/problem-json.ts';
import { problemAt } from '../model/sweep.ts';
import { angleName, facesAngledBy, numbersOf, roundAxes } from '../model/walls.ts';
import { readLength, readNumber } from './numbers.ts';
import { planWithoutStarts } from './plan-from-states.ts';
import { ascending } from './swept-values.ts';
import { validate } from './validate.ts';

const followSchema = z.strictObject({
  along: z.string('must be a name and a range, such as mass=0.19:0.16.').optional(),
  points: z.int().min(2).max(4000).optional(),
  switches: z.array(z.int().min(1)).max(64).default([]),
  open: z.array(z.string().max(32)).max(256).default([]),
});

export type FollowOptions = z.input<typeof followSchema>;

const USUAL_POINTS = 400;
/** The range is checked at its ends, and at these shares of it. */
const CHECKED = [0.25, 0.5, 0.75];

function namesAlong(problem: Problem): string[] {
  const { lengths, shape } = problem.domain;
  const numbers = Object.entries(numbersOf(problem)).flatMap(([name, value]) => (Array.isArray(value) ? [] : [name]));
  const sides = [...lengths.keys()].filter((axis) => !roundAxes(problem).includes(axis));
  const angled = facesAngledBy(problem, angleName());
  const angles = new Set(angled.map((face) => problem.domain.walls?.[face].contactAngle));
  return [
    ...numbers,
    ...(shape ? ['radius'] : new Set(lengths).size === 1 ? ['L'] : []),
    ...sides.map((axis) => `L${AXIS_NAMES[axis]}`),
    ...(angles.size === 1 ? [angleName()] : []),
    ...angled.map((face) => angleName(face)),
  ];
}

/** A range that leaves out the state's own value is widened to it. */
function readAlong(problem: Problem, text: string): Along {
  const [, typed, ...ends] = /^([^=]+)=([^:]+):([^:]+)$/.exec(text)?.map((part) => part.trim()) ?? [];
  const [from, to] = ends.map((end) => readLength(end) ?? readNumber(end));
  if (from === undefined || to === undefined)
    throw new InputError(`along is ${JSON.stringify(text)}. Give a name and two numbers, such as mass=0.19:0.16.`);
  const names = namesAlong(problem);
  const name = typed.replace(/^contact-angle/, angleName());
  if (!names.includes(name)) {
    const why = name === 'L' && !problem.domain.shape ? ', since its sides differ' : '';
    throw new InputError(
      `This state cannot be followed along ${JSON.stringify(typed)}${why}. Name one of: ${names.join(', ')}.`,
    );
  }
  const value = valueIn(jsonOf(problem), name);
  const [low, high] = [Math.min(from, to, value), Math.max(from, to, value)];
  if (!(high - low > 1e-9 * Math.max(Math.abs(low), Math.abs(high))))
    throw new InputError(
      `The range of ${name} is empty. Give two different numbers, such as the state's ${value} and another.`,
    );
  return from < to || (from === to && value < to) ? { name, from: low, to: high } : { name, from: high, to: low };
}

function checkRange(problem: Problem, { name, from, to }: Along): void {
  const outlineAt = (value: number): string => {
    const there = problemAt(problem, { [name]: value });
    return `${there.domain.lengths} ${depthsOn(
      there,
      there.domain.lengths.map(() => 8),
    )}`;
  };
  if (problem.domain.inside !== undefined && outlineAt(from) !== outlineAt(to))
    throw new InputError(
      `${name} changes the shape of inside, whose cells then change in jumps. Sweep it with explore, or use a disc, ball or cylinder.`,
    );
  for (const value of [from, to, ...CHECKED.map((share) => from + share * (to - from))]) {
    try {
      planWithoutStarts(problemAt(problem, { [name]: value }), {});
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `The range must hold only problems that can be solved. At ${name} ${value}: ${error.message}`,
      );
    }
  }
}

export function planFollowing(state: State, options: FollowOptions): CampaignPlan {
  const { along, points = USUAL_POINTS, switches, open } = validate(followSchema, options, 'The continuation');
  const problem = problemFrom(state.problem);
  if (problem.domain.cell || problem.domain.dim > MAX_GRID_DIM || state.stability === 'unknown')
    throw new InputError(
      `A state is followed on the grid of a fixed box, and ${state.id} has none. Export it, import that${problem.domain.cell ? ' with no --cell' : ''}, and follow the result.`,
    );
  if (open.length > 0)
    throw new InputError(
      "open takes the points of a campaign. Follow the state first, and then give that campaign's id.",
    );
  if (along === undefined)
    throw new InputError(`along is missing. Give NAME=FROM:TO, with one of: ${namesAlong(problem).join(', ')}.`);
  const range = readAlong(problem, along);
  checkRange(problem, range);
  const following = { stateId: state.id, ...range, mostPoints: points };
  return planWithoutStarts(problem, {
    following: { ...following, ...(switches.length > 0 && { switches: ascending(switches) }) },
  });
}

/** What a campaign follows, once more is asked of it. */
export function extendedFollowing(following: Following, found: Continuation, options: FollowOptions): Following {
  const { along, points = following.mostPoints, switches, open } = validate(followSchema, options, 'The continuation');
  if (along !== undefined)
    throw new InputError(`A campaign keeps its range. For another, follow its state: ${following.stateId}.`);
  if (points < following.mostPoints)
    throw new InputError(`points can only be raised. Give more than ${following.mostPoints}.`);
  if (points > following.mostPoints && following.switches && found.ends[0] === 'limit')
    throw new ConflictError(
      `More points would renumber its bifurcations. Follow its state afresh: ${following.stateId}.`,
    );
  const known = bifurcationsOf(found).length;
  const beyond = switches.find((number) => number > known);
  if (beyond !== undefined && !found.ends.includes('unfinished'))
    throw new InputError(
      `There is no bifurcation ${beyond}: the branch has ${known}. ${known > 0 ? 'Give a lower number' : 'Follow a wider range'}.`,
    );
  const stranger = open.find((id) => !pointIn(found, id));
  if (stranger !== undefined)
    throw new InputError(
      `There is no point ${JSON.stringify(stranger)}. "ritzscape status" lists the campaign's, with ids such as 0-1.`,
    );
  const [all, opened] = [
    ascending([...(following.switches ?? []), ...switches]),
    [...new Set([...(following.opened ?? []), ...open])],
  ];
  return {
    ...following,
    mostPoints: points,
    ...(all.length > 0 && { switches: all }),
    ...(opened.length > 0 && { opened }),
  };
}
