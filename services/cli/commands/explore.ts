import { dirname } from 'node:path';
import { describePoint, describeProblem } from '../../functional/describe.ts';
import { finestProblem } from '../../functional/grid.ts';
import { CAMPAIGN_KEYS, type CampaignInput } from '../../input/campaign-schema.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { readStartFormulas } from '../../input/read-start-formulas.ts';
import { workedOutInWords } from '../../landscape/worked-out.ts';
import { plural } from '../../model/describe.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { isSweep, problemCount } from '../../model/sweep.ts';
import { checkLocally } from '../../queue/local.ts';
import { gridFor, regimeOf } from '../../regimes/choose.ts';
import { gridless } from '../../regimes/gridless.ts';
import { fallbackNotice } from '../../ritz/engines/select.ts';
import { defaultThreads } from '../../worker/capacity.ts';
import { readCampaignFile } from '../campaign-file.ts';
import { partStarts } from '../part-starts.ts';
import { type RunOptions, runCampaign } from '../run-campaign.ts';
import { refuseIdleFlags } from '../typed-flags.ts';
import { overlayFlags, partShape } from '../wall-flags.ts';

export async function explore(
  file: string | undefined,
  parsed: RunOptions & CampaignInput & { grid?: number[]; key?: string },
): Promise<void> {
  const { flags: options, shape } = partShape(parsed);
  const flags = Object.fromEntries(Object.entries(options).filter(([key]) => CAMPAIGN_KEYS.includes(key)));
  const given = overlayFlags(file === undefined ? {} : readCampaignFile(file), {
    ...flags,
    shape,
    refine: options.grid && { grid: options.grid },
  });
  const folder = file === undefined || options.start ? '.' : dirname(file);
  const { input, files } = partStarts(given, options, folder);
  const plan = planCampaign(input);
  const typed = readStartFormulas(input, plan);
  refuseIdleFlags(options, plan, typed);
  // The readers of files are slow to load.
  const ownStarts = files.length > 0 ? await (await import('../read-starts.ts')).readStarts(files, folder, plan) : [];
  // It loads while the check waits for any GPU's answer. A failure comes up again where it is used.
  if (!options.server) import('../host.ts').catch(() => undefined);
  const engine = options.server ? undefined : await checkLocally(plan);
  const notice = engine && fallbackNotice(plan.settings.engine);
  if (notice) console.error(notice);

  const threads = plan.threads ?? defaultThreads(plan);
  await runCampaign(options, { threads, engine: plan.settings.engine, creates: true }, async ({ catalog, host }) => {
    const { id, problem, scope, settings, runs, seed } = await catalog.launch(input, { key: options.key, ownStarts });
    for (const { name, warnings = [] } of scope.ownStarts?.slice(0, typed.length) ?? [])
      for (const warning of warnings) console.error(`warning: ${name}: ${warning}`);
    const own = scope.ownStarts ? `then ${scope.ownStarts.length * problemCount(scope)} from your own starts, ` : '';
    const where = host ? `${plural(threads, 'thread')}, engine ${engine}` : 'on the running coordinator';
    console.error(
      `Campaign ${id}: ${describeProblem(problem, scope)}. ${plural(runs.total, 'run')}${scope.untilUnseen ? ' at first,' : ''} from seed ${seed}, ${own}` +
        `${problem.cell ? 'a grid for each cell' : settings.method === 'network' ? 'no grid' : regimeOf(problemFrom(problem), settings) === gridless ? 'a grid for each section' : `grid ${gridFor(finestProblem(plan), settings).join('×')}`}, ${where}.`,
    );
    const at = isSweep(scope) ? ` at ${describePoint(problem, scope)}` : '';
    for (const [heading, words] of Object.entries(workedOutInWords(plan.problem)))
      console.error(`${heading}${at}: ${words}.`);
    return id;
  });
}
