import { randomInt } from 'node:crypto';

import { InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import type { FeatureSettings, RunSettings } from '../model/settings.ts';
import { MAX_SWEEP_POINTS, type Scope } from '../model/sweep.ts';
import { campaignSchema, type Extension, extensionSchema, MAX_RUNS, tidyCampaign } from './campaign-schema.ts';
import { checkFeatures, checkGrid } from './limits.ts';
import { expandShorthands, isSection, withPreset } from './shorthands.ts';
import { validate } from './validate.ts';

const DEFAULT_RUNS = 64;
/** The cap, where a stopping rule is given and `runs` is not. */
const DEFAULT_CAP = 2000;

/** No single kind of start reaches every state; docs/method.md has what each of these finds. */
function defaultFeatures(dim: number): FeatureSettings[] {
  return [
    { kind: 'cartesian', maxFrequency: dim <= 3 ? 2 : 1, amplitude: 3, weight: 5 },
    { kind: 'cartesian', maxFrequency: 1, amplitude: 1, weight: 1 },
    { kind: 'separable', maxFrequency: 3, amplitude: 1, weight: 2 },
    ...(dim > 2 ? [{ kind: 'cartesian', maxFrequency: 2, amplitude: 3, weight: 1, axes: dim - 1 } as const] : []),
  ];
}

/** Adding 0 turns −0 into 0, so that both name one problem. */
function ascending(values: readonly number[]): number[] {
  return [...new Set(values.map((value) => value + 0))].sort((a, b) => a - b);
}

function withRuns(
  { epsilons, masses }: Pick<Scope, 'epsilons' | 'masses'>,
  done: number,
  { runs, untilUnseen, minRuns }: Extension,
): Scope {
  const points = epsilons.length * masses.length;
  if (points > MAX_SWEEP_POINTS)
    throw new InputError(
      `epsilon and mass make ${points} problems, and the limit is ${MAX_SWEEP_POINTS}. Take fewer values.`,
    );
  if (minRuns && !untilUnseen)
    throw new InputError('minRuns belongs to a stopping rule. Give untilUnseen too, or use runs.');
  const runsEach = done + (runs ?? (untilUnseen ? Math.min(DEFAULT_CAP, Math.floor(MAX_RUNS / points)) : DEFAULT_RUNS));
  if (runsEach * points > MAX_RUNS)
    throw new InputError(`runs makes ${runsEach * points} runs in all, and the limit is ${MAX_RUNS}. Ask for fewer.`);
  // Fewer than 1/P runs cannot tell a chance of P from none.
  const stopping = untilUnseen
    ? { untilUnseen, minRuns: minRuns ?? Math.min(runsEach, Math.max(32, Math.ceil(1 / untilUnseen))) }
    : {};
  return { epsilons, masses, runsEach, ...stopping };
}

/** `done` is the most random starts that any of its problems has. */
export function extendedScope(scope: Scope, done: number, extension: Extension): Scope {
  return withRuns(scope, done, validate(extensionSchema, extension, 'The extension'));
}

/** Checks a campaign file's contents and fills in every default. */
export function planCampaign(input: unknown): CampaignPlan {
  if (!isSection(input)) throw new InputError('A campaign must be a set of keys and values, such as "dim: 2".');
  const given = validate(campaignSchema, expandShorthands(withPreset(tidyCampaign(input))), 'The campaign');
  const { preset, name, dim, lengths = Array<number>(dim).fill(1), method, engine, network, training, refine } = given;
  if (lengths.length !== dim)
    throw new InputError(`lengths has ${lengths.length} sides, but dim is ${dim}. Give one length for each axis.`);
  const scope = withRuns({ epsilons: ascending(given.epsilon), masses: ascending(given.mass) }, 0, given);
  const problem: Problem = {
    functional: 'ginzburg-landau',
    dim,
    epsilon: scope.epsilons[0],
    mass: scope.masses[0],
    lengths,
  };
  const settings: RunSettings = {
    method,
    engine,
    features: given.features ?? defaultFeatures(dim),
    network,
    training,
    refine,
  };
  const widest = Math.max(...scope.epsilons);
  if (widest > 100 * Math.min(...lengths)) {
    throw new InputError(
      `epsilon ${widest} dwarfs the box. It is the interface width, in the units of lengths; try 0.02 of a side.`,
    );
  }
  checkGrid(problem, settings);
  checkFeatures(settings.features, dim);
  return {
    name: name ?? preset ?? '',
    problem,
    scope,
    seed: given.seed ?? randomInt(1e9),
    settings,
    threads: given.threads,
  };
}
