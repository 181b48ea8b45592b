import { z } from 'zod';
import { type Campaign, planOf } from '../model/catalog.ts';
import { MANY_MODES } from '../model/choices.ts';
import { ConflictError, InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import type { RunSettings } from '../model/settings.ts';
import type { Goal } from '../model/transitions.ts';
import { regimeOf } from '../regimes/choose.ts';
import { gridless } from '../regimes/gridless.ts';
import { validate } from './validate.ts';

/** Pairing them takes time as their square. */
const MOST_MINIMIZERS = 2000;
/** A certificate's last eigenvalue must show where the unstable ones end. */
const HIGHEST_INDEX = MANY_MODES - 1;

const PATIENCE = { ofPair: 16, ofMany: 4 };

const shared = {
  lowest: z.int().min(1).max(MOST_MINIMIZERS).default(MOST_MINIMIZERS),
  seed: z.int().min(0).optional(),
};
const connectSchema = z.strictObject({
  ...shared,
  neighbours: z.int().min(1).max(64).default(4),
  patience: z.int().min(0).max(1000).optional(),
  toId: z.string().optional(),
});
const saddlesSchema = z.strictObject({
  ...shared,
  maxIndex: z.int().min(1).max(HIGHEST_INDEX).default(2),
  runs: z.int().min(1).max(100_000).default(256),
});

export type ConnectOptions = z.input<typeof connectSchema>;
export type SaddleOptions = z.input<typeof saddlesSchema>;

export function checkSearchable(problem: Problem, settings: Pick<RunSettings, 'method'>): void {
  const { cell } = problem.domain;
  if (regimeOf(problem, settings) === gridless)
    throw new InputError(
      'Saddles are searched for on a grid. Explore in up to 4 dimensions, and without method network.',
    );
  if (cell)
    throw new InputError(
      `Saddles are searched for in a fixed box, and this problem has cell ${cell}. Explore it with lengths and no cell, in a box that holds the crystals.`,
    );
}

export function connectGoal(options: ConnectOptions = {}): Goal {
  const { lowest, neighbours, toId, patience } = validate(connectSchema, options, 'The search');
  if (toId !== undefined && (options.lowest ?? options.neighbours) !== undefined)
    throw new InputError(
      'lowest and neighbours choose among many states. To search harder between two, raise patience.',
    );
  return {
    kind: 'connect',
    lowest,
    maxIndex: 1,
    neighbours,
    patience: patience ?? PATIENCE[toId ? 'ofPair' : 'ofMany'],
  };
}

export function saddlesGoal(options: SaddleOptions = {}): Goal {
  const { lowest, maxIndex, runs } = validate(saddlesSchema, options, 'The search');
  return { kind: 'saddles', lowest, maxIndex, maxRuns: runs };
}

/** A campaign with no random starts, on the problems and with the settings of another. */
export function planSearch(source: Campaign, goal: Goal, seed: number = source.seed): CampaignPlan {
  const { id, status, stateCount } = source;
  const { name, problem, scope, settings } = planOf(source);
  checkSearchable(problem, settings);
  if (scope.following)
    throw new ConflictError(
      `Campaign ${id} follows one state across many problems. Give two of its states, or one of their problems.`,
    );
  if (status === 'running')
    throw new ConflictError(
      `Campaign ${id} has not finished, so its states may yet change. Wait for it, resume it or cancel it.`,
    );
  if (stateCount === 0) throw new ConflictError(`Campaign ${id} has found no state to search from. Extend it first.`);
  const { epsilons, masses, swept } = scope;
  const own = { epsilons, masses, ...(swept && { swept }), runsEach: 0, goal: { ...goal, sourceCampaignId: id } };
  return { name, problem, scope: own, seed, settings };
}
