import type { Queries } from '../../../db/database.ts';
import { type CampaignRules, readLandingSummaries, readPendingRuns } from '../../../db/operations/read-work.ts';
import { finestProblem } from '../../functional/grid.ts';
import type { StateIndex } from '../../landscape/identity/state-index.ts';
import { product } from '../../model/problem.ts';
import { indexesIn } from '../../model/run-names.ts';
import { STARTS } from '../../model/start.ts';
import type { Span } from '../../model/trail.ts';
import type { Demand } from '../../queue/queue.ts';
import { regimeOf } from '../../regimes/choose.ts';
import { runBytes } from '../../regimes/memory.ts';
import type { Regime } from '../../regimes/regime.ts';
import type { OpenRun } from './open-run.ts';
import { Pace } from './pace.ts';
import type { StateBook } from './state-book.ts';

const PAGE_SIZE = 2000;

/** What the coordinator keeps in memory while it works on a campaign. None of it must survive a crash. */
export class ActiveCampaign {
  readonly pace = new Pace();
  readonly regime: Regime;
  readonly demand: Demand;
  readonly fieldBytes: number;
  /** The pending runs that have been read so far, by index and in order. */
  readonly open = new Map<number, OpenRun>();
  /** Those that have had no job yet, in order. */
  readonly fresh = new Set<OpenRun>();
  /** Those that are owed another. Later runs may be waiting for them, so they go first. */
  readonly urgent = new Set<OpenRun>();
  /** Those that have landed on nothing known. */
  readonly waiting = new Set<OpenRun>();
  /** For each run whose job is in the queue, that job's step. */
  readonly submitted = new Map<number, number>();
  /** Whether the database may have pending runs beyond those read. */
  hasMore = true;
  /** Of the fields that the waiting runs hold. */
  heldBytes = 0;
  private cursor = 0;

  constructor(
    readonly id: string,
    readonly rules: CampaignRules,
  ) {
    this.regime = regimeOf(rules.problem, rules.settings);
    const grid = this.regime.grid(finestProblem(rules), rules.settings);
    this.demand = { campaignId: id, peakBytes: runBytes(finestProblem(rules), rules.settings) };
    this.fieldBytes = Float64Array.BYTES_PER_ELEMENT * product(grid);
  }

  /** Reads on, until this many runs are fresh and the one at `index` has been passed. */
  async readAhead(queries: Queries, book: StateBook, fresh: number, index: number = -1): Promise<void> {
    while (this.hasMore && (this.fresh.size < fresh || this.cursor <= index)) {
      // Cleared first, since the campaign may be extended during the read.
      this.hasMore = false;
      const page = await readPendingRuns(queries, this.id, this.cursor, PAGE_SIZE);
      this.hasMore ||= page.length === PAGE_SIZE;
      const hasLandings = page.some(({ stage, start }) => stage !== STARTS[start.kind].firstStage);
      const last = page.at(-1)?.index ?? this.cursor - 1;
      const summaries = hasLandings ? await readLandingSummaries(queries, this.id, this.cursor, last) : undefined;
      const indexes = new Map<string, StateIndex>();
      for (const row of page) {
        const known = indexes.get(row.problemId) ?? ((await book.indexOf(row.problemId)) as StateIndex);
        indexes.set(row.problemId, known);
        const summary = summaries?.get(row.index);
        const run: OpenRun = { ...row, known, landing: summary && { summary }, ruledOut: 0, ahead: [] };
        this.open.set(run.index, run);
        (run.stage === 'match' ? this.waiting : run.stage === 'descend' ? this.urgent : this.fresh).add(run);
      }
      this.cursor = last + 1;
    }
  }

  /** Drops all that was read. The bundles in the queue stay as they are. */
  forget(): void {
    for (const runs of [this.open, this.fresh, this.urgent, this.waiting]) runs.clear();
    [this.cursor, this.hasMore, this.heldBytes] = [0, true, 0];
  }

  isSubmitted({ index, step }: OpenRun): boolean {
    return this.submitted.get(index) === step;
  }

  markSubmitted(span: Span): void {
    for (const index of indexesIn(span))
      this.submitted.set(index, Math.max(span.key.step, this.submitted.get(index) ?? 0));
  }

  /** The bundle is over. Its runs that are still at its step are owed again; a waiting one asks for itself. */
  release(span: Span): void {
    for (const index of indexesIn(span)) {
      if (this.submitted.get(index) === span.key.step) this.submitted.delete(index);
      const run = this.open.get(index);
      if (run?.step === span.key.step && run.stage !== 'match' && !this.fresh.has(run)) this.urgent.add(run);
    }
  }

  close(run: OpenRun): void {
    this.open.delete(run.index);
    for (const runs of [this.fresh, this.urgent, this.waiting]) runs.delete(run);
  }
}
