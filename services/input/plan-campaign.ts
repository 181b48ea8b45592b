import { randomInt } from 'node:crypto';
import { finestProblem } from '../functional/grid.ts';
import { InputError } from '../model/errors.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { RunSettings } from '../model/settings.ts';
import { problemCount, problemsOf, type Scope, type Sweep } from '../model/sweep.ts';
import { campaignSchema, type Extension, extensionSchema, MAX_RUNS, tidyCampaign } from './campaign-schema.ts';
import { defaultStarts } from './default-starts.ts';
import { checkGridless } from './gridless.ts';
import { checkFeatures, checkGrid } from './limits.ts';
import { deepenedScope } from './plan-deepening.ts';
import { checkSearchable, connectGoal } from './plan-search.ts';
import { readProblemSweep } from './read-problems.ts';
import { isSection, overlay } from './sections.ts';
import { expandShorthands, withPreset } from './shorthands.ts';
import { asStartFormula } from './start-formulas.ts';
import { validate } from './validate.ts';

const DEFAULT_RUNS = 64;
/** The cap, where a stopping rule is given and `runs` is not. */
const DEFAULT_CAP = 2000;

function withRuns({ epsilons, masses, swept }: Sweep, done: number, { runs, untilUnseen, minRuns }: Extension): Scope {
  const sweep = { epsilons, masses, ...(swept && { swept }) };
  const points = problemCount(sweep);
  if (minRuns && !untilUnseen)
    throw new InputError('minRuns belongs to a stopping rule. Give untilUnseen too, or use runs.');
  const runsEach = done + (runs ?? (untilUnseen ? Math.min(DEFAULT_CAP, Math.floor(MAX_RUNS / points)) : DEFAULT_RUNS));
  if (runsEach * points > MAX_RUNS)
    throw new InputError(`runs makes ${runsEach * points} runs in all, and the limit is ${MAX_RUNS}. Ask for fewer.`);
  // Fewer than 1/P runs cannot tell a chance of P from none.
  const stopping = untilUnseen
    ? { untilUnseen, minRuns: minRuns ?? Math.min(runsEach, Math.max(32, Math.ceil(1 / untilUnseen))) }
    : {};
  return { ...sweep, runsEach, ...stopping };
}

/** `done` is the most random starts and guesses that any of its problems has. */
export function extendedScope(scope: Scope, done: number, extension: Extension): Scope {
  const { epsilons, masses, swept, runsEach, untilUnseen, minRuns, ...kept } = scope;
  return { ...withRuns(scope, done, validate(extensionSchema, extension, 'The extension')), ...kept };
}

/** Checks a campaign file's contents and fills in every default. */
export function planCampaign(input: unknown): CampaignPlan {
  if (!isSection(input)) throw new InputError('A campaign must be a set of keys and values, such as "dim: 2".');
  const { start, ...expanded } = expandShorthands(withPreset(tidyCampaign(input)));
  if (![start ?? []].flat().every(asStartFormula))
    throw new InputError(
      'start names files, which only "ritzscape explore" reads. Send their fields instead: as ownStarts, or with LaunchWithStarts.',
    );
  const given = validate(campaignSchema, expanded, 'The campaign');
  const { preset, name, dim, method, engine } = given;
  const { problem, sweep } = readProblemSweep(given);
  if (given.connect) checkSearchable(problem, given);
  const explored: Scope = {
    ...withRuns(sweep, 0, given),
    ...(given.starts === 'mixed' && { starts: given.starts }),
    ...(given.connect && { goal: connectGoal() }),
  };
  const deepens = given.deepen ?? given.deepenRuns !== undefined;
  const scope = deepens
    ? deepenedScope({ problem, scope: explored, settings: given }, { runs: given.deepenRuns })
    : explored;
  const starts = defaultStarts(problemsOf(problem, scope), method);
  const { network, training, refine } = campaignSchema.parse(
    overlay({ network: starts.network, training: starts.training, refine: starts.refine }, expanded),
  );
  const settings: RunSettings = {
    method,
    engine,
    features: given.features ?? starts.features,
    network,
    training,
    refine,
    ...(problem.domain.cell && given.lengths && { startingLengths: given.lengths }),
  };
  checkGridless(problem, settings);
  checkGrid(finestProblem({ problem, scope }), settings);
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
