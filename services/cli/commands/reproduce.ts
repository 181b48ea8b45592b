import { duration } from '../../model/describe.ts';
import type { Field } from '../../model/problem.ts';
import { SEARCHES, TRIALS } from '../../reproduce/paper.ts';
import { type Sighting, search } from '../../reproduce/search.ts';
import { type NetworkResult, type TrialOptions, Trials } from '../../reproduce/trial.ts';
import { fallbackNotice } from '../../ritz/engines/select.ts';
import { Executor } from '../../worker/executor.ts';
import { type CatalogOptions, withSession } from '../connect.ts';
import { checkWritable, writeUserFile } from '../files.ts';
import { report, table } from '../format.ts';
import { reportHtml } from '../paper-report/html.ts';
import { NETWORK_COLUMNS, NETWORKS_TITLE, SIGHTING_COLUMNS, SIGHTINGS_TITLE } from '../paper-report/tables.ts';

type ReproduceOptions = CatalogOptions & TrialOptions & { out: string; dim?: number; threads?: number };

async function findStates(options: ReproduceOptions): Promise<{ sightings: Sighting[]; fields: Map<string, Field> }> {
  const { dim, seed, threads, engine } = options;
  const sightings: Sighting[] = [];
  const fields = new Map<string, Field>();
  await withSession(options, { creates: true, threads, engine }, async ({ catalog, host }) => {
    await host?.share();
    for (const each of SEARCHES.filter(({ input }) => input.dim === (dim ?? input.dim)))
      sightings.push(...(await search(catalog, each, seed, console.error)));
    for (const { label, state } of sightings) if (state) fields.set(label, await catalog.field(state.id));
  });
  return { sightings, fields };
}

export async function reproduce(options: ReproduceOptions): Promise<void> {
  const { dim, threads, engine = 'auto', out } = options;
  const started = performance.now();
  checkWritable(out);
  const notice = fallbackNotice(engine);
  if (notice) console.error(notice);
  console.error("Looking for the paper's states from random starts…");
  const { sightings, fields } = await findStates(options);

  console.error("Training the paper's network…");
  const executor = await Executor.open({ engine, threads });
  const trials = new Trials(executor, options, console.error);
  const chosen = TRIALS.filter((trial) => trial.input.dim === (dim ?? trial.input.dim));
  const networks: NetworkResult[] = (
    await Promise.all(chosen.map((trial) => trials.run(trial))).finally(() => executor.close())
  )
    .flat()
    .sort((a, b) => a.label.localeCompare(b.label));

  const seconds = (performance.now() - started) / 1000;
  const matched = sightings.filter(({ withinTolerance }) => withinTolerance).length;
  const summary = `${matched} of ${sightings.length} states were found within tolerance, from seed ${options.seed}, in ${duration(seconds)}.`;
  await writeUserFile(out, [reportHtml({ summary, sightings, fields, networks, figures: trials.figures })]);
  report(options, { states: sightings, networks, seconds, report: out }, () =>
    [
      `${SIGHTINGS_TITLE}\n${table(sightings, SIGHTING_COLUMNS)}`,
      `${NETWORKS_TITLE}\n${table(networks, NETWORK_COLUMNS)}`,
      `${summary}\nThe figures are in ${out}. docs/paper.md explains where the numbers and labels differ.`,
    ].join('\n\n'),
  );
  if (matched < sightings.length) process.exitCode = 1;
}
