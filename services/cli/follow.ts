import type { Coordinator } from '../coordinator/coordinator.ts';
import type { Campaign } from '../model/catalog.ts';
import { collect } from '../model/pages.ts';
import type { CatalogOptions } from './connect.ts';
import { describeCampaign, report, stateTables } from './format.ts';
import { Progress } from './progress.ts';

function commandLine(options: CatalogOptions, words: string): string {
  return `ritzscape ${words}${options.data === '.ritzscape' ? '' : ` --data ${JSON.stringify(options.data)}`}`;
}

function adviceFor(campaign: Campaign, options: CatalogOptions): string[] {
  const { id, status, active, runs } = campaign;
  const advice: string[] = [];
  if (runs.failed + runs.unconverged > 0)
    advice.push(`Why runs did not converge: ${commandLine(options, `runs ${id}`)}`);
  if (status === 'cancelled' || (status === 'running' && !active))
    advice.push(`To finish it: ${commandLine(options, `resume ${id}`)}`);
  return advice;
}

/** Prints `{ campaign, states }`. */
export async function reportCampaign(catalog: Coordinator, id: string, options: CatalogOptions): Promise<Campaign> {
  const campaign = await catalog.campaign(id);
  const states = await collect((page) => catalog.states({ ...page, campaignId: id }));
  report(options, { campaign, states }, () =>
    [stateTables(states), [describeCampaign(campaign), ...adviceFor(campaign, options)].join('\n')]
      .filter(Boolean)
      .join('\n\n'),
  );
  return campaign;
}

/** Shows progress until the campaign ends or the user interrupts, then reports. */
export async function follow(catalog: Coordinator, id: string, options: CatalogOptions): Promise<void> {
  const interrupt = new AbortController();
  const onSignal = (): void => interrupt.abort();
  const progress = new Progress();
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  try {
    for await (const { campaign, newStates } of catalog.watch(id, interrupt.signal)) {
      for (const state of newStates) progress.announce(state);
      progress.update(campaign);
    }
  } finally {
    progress.clear();
  }
  if (interrupt.signal.aborted) await catalog.pause(id);
  console.error();
  const { status } = await reportCampaign(catalog, id, options);
  if (status !== 'completed') process.exitCode = 1;
}
