import { setTimeout as sleep } from 'node:timers/promises';
import { readStateIds, readStates } from '../../../db/operations/read-states.ts';
import type { State } from '../../model/catalog.ts';
import { MAX_PAGE_SIZE } from '../../wire/pages.ts';
import type { CampaignUpdate } from '../../wire/service.ts';
import type { Scheduler } from '../running/scheduler.ts';
import { withLowest } from './lowest.ts';
import type { Reader } from './reader.ts';

const WATCH_INTERVAL_MS = 100;
/** Even with no change, since the time left and the workers move on. */
const WATCH_REFRESH_MS = 1000;
/** News may wait this share of the time that has been watched. */
const PATIENCE = 0.1;

/** Reports a campaign now and as it changes, until nothing works on it any more. */
export async function* watchCampaign(
  reader: Reader,
  scheduler: Scheduler,
  id: string,
  signal?: AbortSignal,
): AsyncGenerator<CampaignUpdate> {
  const reported = new Set<string>();
  const startedAt = performance.now();
  let [readAt, restMs, hasChanged] = [Number.NEGATIVE_INFINITY, 0, false];
  const onChange = (changed: string): void => {
    hasChanged ||= changed === id;
  };
  const read = async (): Promise<CampaignUpdate> => {
    const campaign = await reader.campaign(id);
    const reached = campaign.stateCount > reported.size ? await readStateIds(reader.queries, id) : [];
    const unreported = reached.filter((stateId) => !reported.has(stateId));
    const newStates: State[] = [];
    while (unreported.length > 0) {
      const filter = { campaignId: id, ids: unreported.splice(0, MAX_PAGE_SIZE), pageSize: MAX_PAGE_SIZE };
      newStates.push(...(await readStates(reader.queries, filter)).items);
    }
    newStates.sort((a, b) => a.energy - b.energy);
    return { campaign: campaign.active ? campaign : await withLowest(reader.queries, campaign), newStates };
  };
  scheduler.on('change', onChange);
  try {
    for (; !signal?.aborted; await sleep(WATCH_INTERVAL_MS)) {
      const dueMs = !scheduler.active.has(id) ? 0 : hasChanged ? restMs : WATCH_REFRESH_MS;
      if (performance.now() < readAt + dueMs) continue;
      [readAt, hasChanged] = [performance.now(), false];
      const { campaign, newStates } = await scheduler.persist(read);
      // A campaign with many states is slow to read, and watching it must not slow the runs.
      restMs = Math.min(WATCH_REFRESH_MS, Math.max(5 * (performance.now() - readAt), PATIENCE * (readAt - startedAt)));
      for (const state of newStates) reported.add(state.id);
      do yield { campaign, newStates: newStates.splice(0, MAX_PAGE_SIZE) };
      while (newStates.length > 0);
      if (!campaign.active) return;
    }
  } finally {
    scheduler.off('change', onChange);
  }
}
