import { setTimeout as sleep } from 'node:timers/promises';
import { collect, MAX_PAGE_SIZE } from '../../wire/pages.ts';
import type { CampaignUpdate } from '../../wire/service.ts';
import type { Scheduler } from '../running/scheduler.ts';
import type { Reader } from './reader.ts';

const WATCH_INTERVAL_MS = 100;
/** Even with no change, since the time left and the workers move on. */
const WATCH_REFRESH_MS = 1000;

/** Reports a campaign now and as it changes, until nothing works on it any more. */
export async function* watchCampaign(
  reader: Reader,
  scheduler: Scheduler,
  id: string,
  signal?: AbortSignal,
): AsyncGenerator<CampaignUpdate> {
  const reported = new Set<string>();
  let dueAt = 0;
  const onChange = (changed: string): void => {
    if (changed === id) dueAt = 0;
  };
  const read = async (): Promise<CampaignUpdate> => {
    const campaign = await reader.campaign(id);
    const states =
      campaign.stateCount > reported.size ? await collect((page) => reader.states({ ...page, campaignId: id })) : [];
    return { campaign, newStates: states.filter((state) => !reported.has(state.id)) };
  };
  scheduler.on('change', onChange);
  try {
    for (; !signal?.aborted; await sleep(WATCH_INTERVAL_MS)) {
      if (performance.now() < dueAt) continue;
      dueAt = performance.now() + WATCH_REFRESH_MS;
      const { campaign, newStates } = await scheduler.persist(read);
      for (const state of newStates) reported.add(state.id);
      do yield { campaign, newStates: newStates.splice(0, MAX_PAGE_SIZE) };
      while (newStates.length > 0);
      if (!campaign.active) return;
    }
  } finally {
    scheduler.off('change', onChange);
  }
}
