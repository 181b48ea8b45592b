import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from '@nats-io/jetstream';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { parseSpanName, spanName } from '../../model/run-names.ts';
import type { Bundle } from '../../model/trail.ts';
import type { Worker } from '../../model/worker.ts';
import type { Demand, JobQueue, QueueListener } from '../queue.ts';
import { type Bus, createStreams, hasCoordinator, openBus } from './bus.ts';
import type { NatsOptions } from './connect.ts';
import { explained, unlessMissing } from './failures.ts';
import { hasAllReplicas } from './replicas.ts';
import { Roster } from './roster.ts';
import { serveStates } from './state-service.ts';
import { StrandedMessages } from './stranded.ts';

const SWEEP_MS = 2000;
const MOST_SKIPPED_SWEEPS = 9;
const RESULTS_AT_ONCE = 32;

/** The coordinator's side of NATS. A sweep compares what NATS holds with what was submitted, and repairs it. */
export class NatsQueue implements JobQueue {
  readonly bundleSeconds: number = 1;
  /** Bundles that NATS should hold, or hold a report for, by name; false while one is being published. */
  private readonly tracked = new Map<string, boolean>();
  private readonly receiving = new Set<string>();
  private readonly stranded: Record<'jobs' | 'results', StrandedMessages>;
  private readonly closing = new AbortController();
  private readonly roster: Roster;
  private listener!: QueueListener;
  private unwanted = new Set<string>();
  private isHealthy = true;
  private receivers = 0;
  private openPulls = 0;
  /** Whether the last sweep found NATS empty, with nothing submitted since. */
  private wasEmpty = false;
  private skippedSweeps = 0;

  private constructor(
    private readonly bus: Bus,
    private readonly ackSeconds: number,
    private readonly log: Log,
  ) {
    const patience = Math.ceil((1000 * ackSeconds) / SWEEP_MS) + 2;
    this.stranded = {
      jobs: new StrandedMessages(bus.jobs, patience),
      results: new StrandedMessages(bus.results, patience),
    };
    this.roster = new Roster(
      (name) => this.tracked.has(name),
      () => this.listener.demands(),
      () => this.listener.onCapacityChange(),
      log,
    );
  }

  static async connect(options: NatsOptions & { ackSeconds: number }, log: Log): Promise<NatsQueue> {
    const bus = await openBus(options, log);
    if (await hasCoordinator(bus)) {
      await bus.connection.close();
      throw new UnavailableError(
        `Another coordinator is using the NATS namespace "${options.natsNamespace}". Stop it, or choose another with --nats-namespace.`,
      );
    }
    return new NatsQueue(bus, options.ackSeconds, log);
  }

  async start(listener: QueueListener): Promise<void> {
    this.listener = listener;
    await this.takeOverStreams().catch((error) => {
      throw explained(error, `Cannot set up the streams in NATS: ${messageOf(error)}.`);
    });
    const { connection, heartbeatSubject, rollCallSubject, statesSubject } = this.bus;
    serveStates(connection, statesSubject, listener.states);
    connection.subscribe(heartbeatSubject, {
      callback: (error, message) => void (error ?? this.roster.answer(message)),
    });
    // An idle worker might not otherwise speak for a few seconds.
    connection.publish(rollCallSubject);
    this.expectResults();
    void this.keepSweeping();
  }

  async check(): Promise<void> {}

  slotsFor(demand: Demand): number[] {
    return this.roster.slotsFor(demand);
  }

  workers(): Worker[] {
    return this.roster.workers();
  }

  isConnected(): boolean {
    return this.isHealthy && !this.bus.connection.isClosed();
  }

  whyStuck(): string | undefined {
    const isLost = this.bus.connection.isClosed() && !this.closing.signal.aborted;
    return isLost ? 'The connection to NATS has closed for good.' : undefined;
  }

  async submit(bundle: Bundle): Promise<void> {
    const name = spanName(bundle);
    this.tracked.set(name, false);
    this.wasEmpty = false;
    this.expectResults();
    try {
      await this.bus.jobs.publish(bundle);
    } catch (error) {
      this.tracked.delete(name);
      throw new UnavailableError(`NATS did not take a job: ${messageOf(error)}`);
    }
    if (this.tracked.has(name)) this.tracked.set(name, true);
  }

  /** Workers learn at their next heartbeat. If NATS is down, a later sweep removes the bundles. */
  async withdraw(campaignId: string): Promise<void> {
    const names = [...this.tracked.keys()].filter((name) => name.startsWith(`${campaignId}.`));
    for (const name of names) this.tracked.delete(name);
    await Promise.allSettled(names.map((name) => this.bus.jobs.remove(name)));
  }

  /** Jobs stay in NATS: workers go on with them, and the next coordinator takes their results. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.bus.connection.close();
  }

  private async takeOverStreams(): Promise<void> {
    await createStreams(this.bus, this.ackSeconds);
    for (const name of (await this.listNames()).held) {
      const span = parseSpanName(name);
      if (span && this.listener.adopt(span)) this.tracked.set(name, true);
    }
    await this.bus.results.resetConsumer(this.ackSeconds);
  }

  /** Jobs first: a worker publishes its result before it acknowledges the job, so one of the two is seen. */
  private async listNames(): Promise<{ jobs: string[]; results: string[]; held: Set<string> }> {
    const jobs = await this.bus.jobs.names();
    const results = await this.bus.results.names();
    return { jobs, results, held: new Set([...jobs, ...results]) };
  }

  private expectResults(): void {
    if (this.receivers === 0) void this.receiveResults();
  }

  /** Each result brings another receiver, and one that gets none leaves. The last stays until NATS is found empty. */
  private async receiveResults(): Promise<void> {
    const { results } = this.bus;
    this.receivers++;
    while (!this.closing.signal.aborted) {
      this.openPulls++;
      const delivery = await results.pull();
      this.openPulls--;
      if (!delivery && (this.openPulls > 0 || this.wasEmpty)) break;
      if (!delivery) continue;
      if (this.openPulls + this.receiving.size + 1 < RESULTS_AT_ONCE) void this.receiveResults();
      const name = results.nameOf(delivery);
      this.receiving.add(name);
      await results.holding(delivery, () => this.receive(delivery, name));
      this.receiving.delete(name);
    }
    this.receivers--;
  }

  private async receive(delivery: JsMsg, name: string): Promise<void> {
    const { results } = this.bus;
    try {
      const report = await results.read(delivery);
      // Before it is recorded, since runs that it leaves owed may go out again under the same name.
      this.tracked.delete(name);
      await this.listener.onReport(report);
    } catch (error) {
      if (this.closing.signal.aborted) return;
      const isRefused = error instanceof InputError;
      this.log.warn(
        { job: name.slice(0, 100), reason: messageOf(error) },
        isRefused ? 'refused a result' : 'will read a result again',
      );
      if (!isRefused) return;
    }
    await results.finish(delivery);
  }

  private async keepSweeping(): Promise<void> {
    const { signal } = this.closing;
    while (await sleep(SWEEP_MS, true, { signal }).catch(() => false)) {
      this.roster.dropSilent();
      try {
        if (!(await this.isStillEmpty())) await this.sweep();
        this.isHealthy = true;
      } catch (error) {
        if (this.isHealthy && !signal.aborted)
          this.log.warn({ reason: messageOf(error) }, 'cannot reach JetStream; retrying');
        this.isHealthy = false;
      }
      if (!this.wasEmpty) this.expectResults();
    }
  }

  /** Results can simply all be delivered again. A removed bundle is found missing at the next sweep. */
  private async freeStranded(jobs: string[], results: string[]): Promise<void> {
    for (const name of await this.stranded.jobs.look(jobs, this.roster.heldJobs())) await this.bus.jobs.remove(name);
    if ((await this.stranded.results.look(results, this.receiving)).length > 0)
      await this.bus.results.resetConsumer(this.ackSeconds);
  }

  /** One question in place of a sweep's ten. A consumer that is gone, or short of replicas, calls for the sweep. */
  private async isStillEmpty(): Promise<boolean> {
    if (!this.wasEmpty || ++this.skippedSweeps > MOST_SKIPPED_SWEEPS) return false;
    const info = await this.bus.jobs.consumerInfo().catch(unlessMissing('StreamNotFound', 'ConsumerNotFound'));
    return this.wasEmpty && info?.num_pending === 0 && info.num_ack_pending === 0 && hasAllReplicas(info);
  }

  private async sweep(): Promise<void> {
    [this.wasEmpty, this.skippedSweeps] = [false, 0];
    await createStreams(this.bus, this.ackSeconds);
    const published = [...this.tracked].filter(([, isPublished]) => isPublished).map(([name]) => name);
    const removeObjects = await this.bus.objects.survey();
    const { jobs, results, held } = await this.listNames();
    for (const name of published) {
      const span = parseSpanName(name);
      if (!span || held.has(name) || !this.tracked.has(name)) continue;
      this.log.warn({ job: name }, 'a job is missing from NATS; submitting it again');
      this.tracked.delete(name);
      this.listener.onLost(span);
    }
    // One that has just been answered is untracked too, and its worker is about to acknowledge it.
    const untracked = jobs.filter((name) => !this.tracked.has(name) && !/[*>]/.test(name));
    for (const name of untracked)
      if (this.unwanted.has(name) && !this.tracked.has(name)) await this.bus.jobs.remove(name);
    this.unwanted = new Set(untracked);
    await removeObjects((name) => this.tracked.has(name) || held.has(name));
    await this.freeStranded(
      jobs.filter((name) => this.tracked.has(name)),
      results.filter(parseSpanName),
    );
    this.wasEmpty = held.size + this.tracked.size === 0 && this.bus.objects.wasEmpty;
  }
}
