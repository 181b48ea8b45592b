// Fills the queue: which runs go next, and how many travel together.
import type { Queries } from '../../../db/database.ts';
import type { Bundle } from '../../model/trail.ts';
import type { JobQueue } from '../../queue/queue.ts';
import type { ActiveCampaign } from './active-campaign.ts';
import { type Cataloguer, MOST_HELD_BYTES } from './cataloguer.ts';
import { maxDescentsOf, type OpenRun } from './open-run.ts';
import type { StateBook } from './state-book.ts';
import { taskFor } from './task.ts';

/** Runs that wait for an earlier one cost a little in every turn, so no more start beyond this many. */
const MOST_WAITING = 10_000;
/** Of the fields that one turn sends out. */
const MOST_SENT_BYTES = 64 * 2 ** 20;

export interface Dispatching {
  queries: Queries;
  book: StateBook;
  cataloguer: Cataloguer;
  queue: JobQueue;
}

/** Groups of up to `size` consecutive starts, and any other run alone. */
function* groupsOf(runs: Iterable<OpenRun>, size: number): Generator<OpenRun[]> {
  let group: OpenRun[] = [];
  const canShare = (run: OpenRun): boolean => run.stage === 'start' && !run.travelsAlone;
  for (const run of runs) {
    const last = group.at(-1);
    if (
      last &&
      !(
        group.length < size &&
        canShare(last) &&
        canShare(run) &&
        run.index === last.index + 1 &&
        run.step === last.step
      )
    ) {
      yield group;
      group = [];
    }
    group.push(run);
  }
  if (group.length > 0) yield group;
}

async function bundleOf(context: Dispatching, campaign: ActiveCampaign, runs: OpenRun[]): Promise<Bundle> {
  const [first] = runs;
  const { settings } = campaign.rules;
  const problems = [...new Map(runs.map(({ problemId, known }) => [problemId, known.problem]))].map(
    ([id, problem]) => ({ id, problem }),
  );
  return {
    key: { campaignId: campaign.id, runIndex: first.index, step: first.step },
    count: runs.length,
    seed: campaign.rules.seed,
    settings: { ...settings, refine: { ...settings.refine, maxDescents: maxDescentsOf(first, settings) } },
    task: await taskFor(context, campaign, first),
    problems,
    places: runs.map(({ problemId }) => problems.findIndex(({ id }) => id === problemId)),
    edition: context.book.edition,
    descents: first.descents,
    isEager: campaign.pace.isEager,
    mostBytes: campaign.pace.trailBytes(runs.length),
  };
}

/** Runs that are in the queue after all leave `runs`, and those that must wait are passed over. */
function* ready(campaign: ActiveCampaign, runs: Set<OpenRun>, ordered: Iterable<OpenRun>): Generator<OpenRun> {
  const now = performance.now();
  for (const run of ordered) {
    if (campaign.isSubmitted(run)) runs.delete(run);
    else if (!(Number(run.notBefore) > now)) yield run;
  }
}

/** The campaign's next bundles, each marked as submitted as it is given. It gets one part in `rivals` of the workers. */
export async function* nextBundles(
  context: Dispatching,
  campaign: ActiveCampaign,
  rivals: number,
): AsyncGenerator<Bundle> {
  const { queries, book, queue } = context;
  const { pace, submitted, fresh, urgent } = campaign;
  const slots = queue.slotsFor(campaign.demand);
  if (slots.length === 0) return;
  const usual = pace.bundleSize(slots, queue.bundleSeconds, campaign.fieldBytes);
  // A worker has one bundle in hand, perhaps the end of the last, and one waiting for it.
  const depth = slots.reduce((total, each) => total + (usual === 1 ? 2 * each : Math.max(2 * each, 3 * usual)), 0);
  const share = Math.max(usual, Math.ceil(depth / rivals));
  await campaign.readAhead(queries, book, share);
  // Towards the end bundles shrink, so that no worker is left with a long one.
  const size = campaign.hasMore ? usual : Math.min(usual, Math.ceil(fresh.size / (2 * slots.length)) || usual);

  let sentBytes = 0;
  async function* drawnFrom(
    runs: Set<OpenRun>,
    most: number,
    ordered: Iterable<OpenRun> = runs,
  ): AsyncGenerator<Bundle> {
    for (const group of groupsOf(ready(campaign, runs, ordered), size)) {
      if (submitted.size + group.length > most || sentBytes > MOST_SENT_BYTES) return;
      const bundle = await bundleOf(context, campaign, group);
      sentBytes += 'field' in bundle.task ? bundle.task.field.values.byteLength : 0;
      for (const run of group) runs.delete(run);
      campaign.markSubmitted(bundle);
      yield bundle;
    }
  }
  const oldestFirst = [...urgent].sort((a, b) => a.index - b.index);
  yield* drawnFrom(urgent, share + Math.ceil(share / 2), oldestFirst);
  // The first pending run must go, however many wait behind it.
  const isFirstFresh = fresh.has(campaign.open.values().next().value as OpenRun);
  const isBackedUp = campaign.waiting.size > MOST_WAITING || campaign.heldBytes > MOST_HELD_BYTES / 2;
  const allSlots = slots.reduce((total, each) => total + each, 0);
  const most = Math.min(share, pace.mostAtOnce(allSlots, campaign.fieldBytes, campaign.waiting.size));
  if (!isBackedUp || isFirstFresh) yield* drawnFrom(fresh, isFirstFresh ? Math.max(most, size) : most);
}
