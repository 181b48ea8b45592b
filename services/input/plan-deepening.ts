import { z } from 'zod';
import type { Campaign } from '../model/catalog.ts';
import { ConflictError, InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import { problemFrom } from '../model/problem-json.ts';
import type { RunSettings } from '../model/settings.ts';
import { isSearch, problemCount, type Scope } from '../model/sweep.ts';
import { regimeOf } from '../regimes/choose.ts';
import type { Regime } from '../regimes/regime.ts';
import { MAX_RUNS, runCount } from './campaign-schema.ts';
import { validate } from './validate.ts';

const DEFAULT_HOP_RUNS = 12;

const deepeningSchema = z.strictObject({ runs: runCount.default(DEFAULT_HOP_RUNS) });

/** More runs that hop, for each of a campaign's problems. */
export type DeepenOptions = z.input<typeof deepeningSchema>;

const REFUSALS: Record<Regime['name'], string | undefined> = {
  'fixed box': undefined,
  'round shape': undefined,
  'relaxed cell':
    'Hops mend the defects of a pattern in a fixed box, and this problem has a relaxed cell. To look for a lower crystal, ask for more runs.',
  gridless:
    'Hops need a grid over the whole box, and this problem has none. Explore in up to 4 dimensions and without method network, or ask for more runs.',
};

export function canDeepen({ problem, scope, settings }: Pick<Campaign, 'problem' | 'scope' | 'settings'>): boolean {
  return !isSearch(scope) && !REFUSALS[regimeOf(problemFrom(problem), settings).name];
}

/** The scope with more hops, or a refusal. */
export function deepenedScope(
  { problem, scope, settings }: { problem: Problem; scope: Scope; settings: Pick<RunSettings, 'method'> },
  options: DeepenOptions,
): Scope {
  const { runs } = validate(deepeningSchema, options, 'The deepening');
  const refusal = REFUSALS[regimeOf(problem, settings).name];
  if (refusal) throw new InputError(refusal);
  if (isSearch(scope))
    throw new ConflictError(
      `This campaign is a search. Deepen the one that it took its states from${scope.goal?.sourceCampaignId ? `, ${scope.goal.sourceCampaignId}` : ''}.`,
    );
  const hopsEach = (scope.hopsEach ?? 0) + runs;
  const total = hopsEach * problemCount(scope);
  if (total > MAX_RUNS)
    throw new InputError(`That makes ${total} runs that hop in all, and the limit is ${MAX_RUNS}. Ask for fewer.`);
  return { ...scope, hopsEach, ...(scope.hopsEach && { earlierHops: scope.hopsEach }) };
}
