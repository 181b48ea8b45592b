// Campaigns that set out from states of the catalog, whichever campaigns found them. Their settings are the defaults.

import { isDeepStrictEqual } from 'node:util';
import type { ProblemEntry, State } from '../model/catalog.ts';
import { ConflictError, InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import { type ProblemJson, problemFrom } from '../model/problem-json.ts';
import type { Scope } from '../model/sweep.ts';
import type { Goal } from '../model/transitions.ts';
import { planCampaign } from './plan-campaign.ts';
import { checkSearchable } from './plan-search.ts';
import { keysOf } from './problem-keys.ts';
import { isSection } from './sections.ts';

const USUAL_SEED = 1;

export function planWithoutStarts(problem: Problem, task: Partial<Scope>, seed: number = USUAL_SEED): CampaignPlan {
  const { scope, settings } = planCampaign(keysOf(problem));
  const { epsilons, masses } = scope;
  return { name: '', problem, scope: { epsilons, masses, runsEach: 0, ...task }, seed, settings };
}

interface Difference {
  name: string;
  values: unknown[];
}

/** The names are those that `follow` takes, where it takes one. */
function differencesOf(one: unknown, other: unknown, name: string = ''): Difference[] {
  if (isDeepStrictEqual(one, other)) return [];
  if (!isSection(one) || !isSection(other)) return [{ name, values: [one, other] }];
  const prefix = ['', 'fields', 'parameters', 'wallParameters'].includes(name) ? '' : `${name}.`;
  return [...new Set([...Object.keys(one), ...Object.keys(other)])].flatMap((key) =>
    differencesOf(one[key], other[key], prefix + key),
  );
}

/** Says how two states' problems differ, and how to bring one state to the other's. */
export function checkOneProblem(first: State, second: State): void {
  if (first.problemId === second.problemId) return;
  const all = differencesOf(first.problem, second.problem);
  const ofEnergy = all.filter(({ name }) => name === 'functional');
  const differences = ofEnergy.length > 0 ? ofEnergy : all;
  const show = (value: unknown): string =>
    typeof value === 'object' ? JSON.stringify(value) : String(value ?? 'none');
  const [{ name, values }] = differences;
  const canFollow =
    differences.length === 1 &&
    /^[^.]+$/.test(name) &&
    name !== 'dim' &&
    values.every((each) => typeof each === 'number');
  const remedy = canFollow
    ? `"ritzscape follow ${first.id} --along ${name}=${values.join(':')}" carries the first to the second's problem.`
    : "Choose two of one problem, or export one state and import it with the other's flags.";
  const words = differences.map((each) => `${each.name} is ${each.values.map(show).join(' against ')}`);
  throw new InputError(
    `These states belong to different problems, so no path joins them: ${words.join('; ')}. ${remedy}`,
  );
}

export function checkEnds(first: State, second: State): void {
  checkOneProblem(first, second);
  const saddle = [first, second].find(({ stability }) => stability === 'saddle');
  if (saddle)
    throw new InputError(
      `State ${saddle.id} is a saddle, and a route joins minimizers. "ritzscape list --stability minimizer" lists them.`,
    );
}

function planSearchIn(json: ProblemJson, goal: Goal, seed?: number): CampaignPlan {
  const problem = problemFrom(json);
  checkSearchable(problem, { method: 'ritz' });
  return planWithoutStarts(problem, { goal }, seed);
}

export function planPair(first: State, second: State, goal: Goal, seed?: number): CampaignPlan {
  if (first.id === second.id) throw new InputError(`Both ends are ${first.id}. Give two different states.`);
  checkEnds(first, second);
  const network = [first, second].find(({ stability }) => stability === 'unknown');
  if (network)
    throw new InputError(`State ${network.id} is a network, and paths lie on a grid. Export it, and import that.`);
  return planSearchIn(first.problem, { ...goal, ends: [first.id, second.id] }, seed);
}

export function planProblemSearch({ id, problem, stateCount }: ProblemEntry, goal: Goal, seed?: number): CampaignPlan {
  if (stateCount === 0) throw new ConflictError(`Problem ${id} has no state to search from. Explore it first.`);
  return planSearchIn(problem, { ...goal, sourceProblemId: id }, seed);
}
