import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, isPassingFailure } from '../../../db/database.ts';
import { OutOfStepError } from '../../../db/operations/advance-runs.ts';
import { readRules } from '../../../db/operations/read-work.ts';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { failedTrail } from '../../model/run-life.ts';
import { spanName } from '../../model/run-names.ts';
import type { Bundle, Report, Span } from '../../model/trail.ts';
import type { JobQueue } from '../../queue/queue.ts';
import { ActiveCampaign } from './active-campaign.ts';
import { Cataloguer } from './cataloguer.ts';
import { Chore } from './chore.ts';
import { type Dispatching, nextBundles } from './dispatch.ts';
import { planNextWave } from './planner.ts';
import { receive } from './receive.ts';
import { StateBook } from './state-book.ts';

const RETRY_MS = 500;
const WARNING_INTERVAL_MS = 10_000;
/** A turn costs about as much as fifty results, so under load they are spaced out. */
const TURN_GAP = { ms: 50, fromRuns: 16 };
/** Matching stops after this long in a turn, so that the runs which workers matched are not held up. */
const MATCHING_MS = 150;
/** No turn takes this long unless it is stuck, even one that adds a million runs. */
const STUCK_MS = 20 * 60_000;

interface SchedulerEvents {
  change: [campaignId: string];
  recorded: [report: Report, seconds: number];
}

interface Arrival {
  report: Report;
  at: number;
  /** Set once a write that held it has failed for no passing reason. It is then written alone, and at last as a failure. */
  strikes?: number;
  resolve(): void;
  reject(error: unknown): void;
}

/** Keeps active campaigns moving, in turns: reports in, landings settled, one write, bundles out. It waits out outages. */
export class Scheduler extends EventEmitter<SchedulerEvents> {
  readonly active = new Map<string, ActiveCampaign>();
  private readonly book: StateBook;
  private readonly cataloguer: Cataloguer;
  private readonly dispatching: Dispatching;
  private readonly turns = new Chore(() => this.turn());
  private readonly inbox: Arrival[] = [];
  private readonly submitting = new Set<Promise<void>>();
  private clock?: NodeJS.Timeout;
  private isTakingTurns = false;
  private turnStartedAt?: number;
  private isOutOfDate = false;
  private isStopping = false;
  private warnedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly log: Log,
  ) {
    super();
    this.setMaxListeners(0);
    this.book = new StateBook(database.queries);
    this.cataloguer = new Cataloguer(database, this.book);
    this.dispatching = { queries: database.queries, book: this.book, cataloguer: this.cataloguer, queue };
  }

  whyStuck(): string | undefined {
    const ms = performance.now() - (this.turnStartedAt ?? Number.POSITIVE_INFINITY);
    return ms > STUCK_MS ? `The scheduler has been at one step for ${Math.round(ms / 1000)} s.` : undefined;
  }

  /** Campaigns that are active by now take over the bundles that an earlier coordinator left. */
  async start(): Promise<void> {
    await this.queue.start({
      states: this.book,
      onReport: (report: Report): Promise<void> =>
        new Promise((resolve, reject) => {
          if (this.isStopping) throw new UnavailableError('The coordinator is stopping.');
          this.inbox.push({ report, at: performance.now(), resolve, reject });
          this.requestTurn();
        }),
      onLost: (span: Span): void => {
        this.active.get(span.key.campaignId)?.release(span);
        this.requestTurn();
      },
      onCapacityChange: (): void => this.requestTurn(),
      adopt: (span: Span): boolean => {
        this.active.get(span.key.campaignId)?.markSubmitted(span);
        return this.active.has(span.key.campaignId);
      },
      demands: () => [...this.active.values()].map(({ demand }) => demand),
    });
    this.isTakingTurns = true;
    this.requestTurn();
  }

  async activate(id: string): Promise<void> {
    const rules = await this.persist(() => readRules(this.database.queries, id));
    if (!rules) return;
    if (!this.active.has(id)) this.log.info({ campaign: id }, 'campaign started');
    const campaign = this.active.get(id) ?? new ActiveCampaign(id, rules);
    campaign.hasMore = true;
    this.active.set(id, campaign);
    this.requestTurn();
    this.emit('change', id);
  }

  async deactivate(id: string): Promise<void> {
    this.active.delete(id);
    await this.turns.current();
    await Promise.all(this.submitting);
    if (!this.active.has(id)) await this.queue.withdraw(id);
    this.requestTurn();
    this.emit('change', id);
  }

  /** Call when states have been added or deleted in any other way than by a run. */
  async forgetStates(): Promise<void> {
    this.isOutOfDate = true;
    this.requestTurn();
    await this.turns.current();
  }

  /** Leaves running jobs, but records every report that has arrived. */
  async stop(): Promise<void> {
    this.isStopping = true;
    this.requestTurn();
    await this.turns.current();
    this.isTakingTurns = false;
    this.setClock();
    for (const { reject } of this.inbox.splice(0)) reject(new UnavailableError('The coordinator is stopping.'));
    await this.queue.close();
    this.active.clear();
    await this.book.close();
  }

  /** Tries again for as long as the database is away. */
  async persist<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (this.isStopping || !isPassingFailure(error)) throw error;
        this.warn(error);
        await sleep(RETRY_MS);
      }
    }
  }

  private requestTurn(): void {
    if (this.isTakingTurns) this.turns.request();
  }

  /** Whatever waits for a time, or failed for a passing reason, is tried again by the clock. It stops between campaigns. */
  private setClock(): void {
    if (this.isTakingTurns && this.active.size > 0) this.clock ??= setInterval(() => this.requestTurn(), RETRY_MS);
    else {
      clearInterval(this.clock);
      this.clock = undefined;
    }
  }

  private async turn(): Promise<void> {
    const started = performance.now();
    this.turnStartedAt = started;
    this.setClock();
    if (this.isOutOfDate) this.forget();
    const arrivals = this.inbox.splice(0, this.inbox[0]?.strikes ? 1 : this.inbox.length);
    const work: { campaign?: ActiveCampaign } = {};
    try {
      await this.record(arrivals, work);
      for (const { report, at, resolve } of arrivals.splice(0)) {
        this.emit('recorded', report, (performance.now() - at) / 1000);
        resolve();
      }
      if (!this.isStopping) await this.feed(work);
    } catch (error) {
      await this.recover(error, arrivals, work.campaign);
    }
    if (this.active.size === 0) this.book.release();
    this.setClock();
    if (this.inbox.length > 0 && !this.isStopping) this.requestTurn();
    this.turnStartedAt = undefined;
    const isBusy = [...this.active.values()].some(({ submitted }) => submitted.size >= TURN_GAP.fromRuns);
    if (isBusy && !this.isStopping) await sleep(Math.max(0, started + TURN_GAP.ms - performance.now()));
  }

  /** `work.campaign` says whose turn it was, should it throw. */
  private async record(arrivals: readonly Arrival[], work: { campaign?: ActiveCampaign }): Promise<void> {
    const { queries } = this.database;
    for (const { report } of arrivals) {
      const campaign = this.active.get(report.key.campaignId);
      if (!campaign) continue;
      await campaign.readAhead(queries, this.book, 0, report.key.runIndex + report.count - 1);
      const workers = report.crashes.length > 0 ? this.queue.slotsFor(campaign.demand).length : 0;
      if (!receive(this.cataloguer, campaign, report, workers))
        this.log.warn({ job: spanName(report) }, 'a result does not answer its job; submitting it again');
    }
    for (const campaign of [...this.active.values()]) {
      work.campaign = campaign;
      await campaign.readAhead(queries, this.book, 1);
      if (!(await this.cataloguer.advance(campaign, performance.now() + MATCHING_MS)) && !this.isStopping)
        this.requestTurn();
    }
    work.campaign = undefined;
    for (const { id } of await this.cataloguer.write(this.active)) this.emit('change', id);
  }

  private async feed(work: { campaign?: ActiveCampaign }): Promise<void> {
    const campaigns = [...this.active.values()];
    const rivals = campaigns.filter(
      ({ fresh, urgent, demand }) => fresh.size + urgent.size > 0 && this.queue.slotsFor(demand).length > 0,
    );
    for (const campaign of campaigns) {
      work.campaign = campaign;
      if (this.active.get(campaign.id) !== campaign) continue;
      if (campaign.open.size === 0 && !campaign.hasMore) await this.planOrFinish(campaign);
      else
        for await (const bundle of nextBundles(this.dispatching, campaign, Math.max(1, rivals.length)))
          this.submit(campaign, bundle);
    }
  }

  private submit(campaign: ActiveCampaign, bundle: Bundle): void {
    const submitted: Promise<void> = this.queue
      .submit(bundle)
      .catch(async (error) => {
        this.warn(error);
        await sleep(RETRY_MS);
        campaign.release(bundle);
      })
      .finally(() => this.submitting.delete(submitted));
    this.submitting.add(submitted);
  }

  private async planOrFinish(campaign: ActiveCampaign): Promise<void> {
    const goesOn = await planNextWave(this.database, campaign.id);
    // It may also have been extended since that was decided.
    if (goesOn || campaign.hasMore) {
      campaign.forget();
      return this.requestTurn();
    }
    this.log.info({ campaign: campaign.id }, 'campaign finished');
    await this.retire(campaign);
  }

  private async retire(campaign: ActiveCampaign): Promise<void> {
    if (this.active.get(campaign.id) === campaign) this.active.delete(campaign.id);
    await this.queue.withdraw(campaign.id);
    this.emit('change', campaign.id);
  }

  /** The write may or may not have been committed, so everything is read again, and the reports are given again. */
  private async recover(error: unknown, arrivals: Arrival[], suspect: ActiveCampaign | undefined): Promise<void> {
    this.forget();
    const reason = messageOf(error);
    if (error instanceof OutOfStepError || isPassingFailure(error)) {
      this.inbox.unshift(...arrivals);
      if (!(error instanceof OutOfStepError)) this.warn(error);
      if (!this.isStopping) await sleep(RETRY_MS);
      return;
    }
    const [only] = arrivals;
    if (only && !suspect && !(arrivals.length === 1 && Number(only.strikes) >= 2)) {
      if (arrivals.length === 1 && only.strikes)
        only.report = {
          ...only.report,
          trails: only.report.trails.map(({ runIndex }) =>
            failedTrail(runIndex, `its result could not be recorded: ${reason}`),
          ),
        };
      this.inbox.unshift(...arrivals.map((arrival) => ({ ...arrival, strikes: (arrival.strikes ?? 0) + 1 })));
      return;
    }
    this.inbox.unshift(...arrivals);
    const own = only && this.active.get(only.report.key.campaignId);
    for (const campaign of suspect ? [suspect] : own ? [own] : [...this.active.values()]) {
      this.log.error({ campaign: campaign.id, reason }, 'campaign interrupted; resume it to try again');
      await this.retire(campaign);
    }
  }

  private forget(): void {
    this.isOutOfDate = false;
    this.book.forget();
    this.cataloguer.forget();
    for (const campaign of this.active.values()) campaign.forget();
  }

  private warn(error: unknown): void {
    if (performance.now() - this.warnedAt < WARNING_INTERVAL_MS) return;
    this.warnedAt = performance.now();
    this.log.warn({ reason: messageOf(error) }, 'cannot go on just now; retrying');
  }
}
