import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from '@nats-io/jetstream';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { failedTrail } from '../../model/run-life.ts';
import { type Bundle, PROTOCOL_VERSION, type Report, type Trail } from '../../model/trail.ts';
import { KnownStates } from '../../worker/known-states.ts';
import type { Activity } from '../activity.ts';
import { Crew } from '../crew.ts';
import { type Bus, HEARTBEAT_MS, type Heartbeat, type HeartbeatReply, IDLE_BEATS } from './bus.ts';
import { Fitness } from './fitness.ts';
import { statesOver } from './state-service.ts';

/** A run fails once it has been the last that so many workers held. */
const MOST_CASUALTIES = 3;
/** From this many on a run goes alone, so that one which kills its worker cannot take others with it. */
const ALONE_FROM = 2;
/** How often at most the copy of a problem's states is brought up to date. */
const FRESH_MS = 100;
/** Long enough for a fit worker to get a bundle that this one has handed back. */
const YIELD_MS = 500;

/** Pulls a bundle whenever a slot would otherwise be idle, and returns the reports. */
export class NatsWorker {
  private readonly held = new Map<string, { abort: AbortController; done: Promise<void> }>();
  private readonly crew: Crew;
  private readonly fitness: Fitness;
  private busyAt = performance.now();
  private isAccepted = false;
  private beatsToSkip = 0;
  private refusal?: string;
  private stopPulling: () => void = () => {};

  constructor(
    private readonly bus: Bus,
    private readonly activity: Activity,
    private readonly log: Log,
    private readonly idleSeconds: number = Number.POSITIVE_INFINITY,
  ) {
    this.crew = new Crew(activity, new KnownStates(statesOver(bus.connection, bus.statesSubject), FRESH_MS));
    this.fitness = new Fitness(activity.memoryBytes);
    // The device waits only a moment for the rest of its first batch.
    activity.executor.events?.on('batching', () => void this.beat());
  }

  get isReady(): boolean {
    return this.isAccepted && !this.activity.isDraining;
  }

  /** Resolves once drained. Rejects if the coordinator refuses this worker, or NATS does for good. */
  async run(): Promise<void> {
    const stopped = new Promise<void>((resolve) => {
      this.stopPulling = resolve;
    });
    const { connection, rollCallSubject } = this.bus;
    const rollCall = connection.subscribe(rollCallSubject, { callback: (error) => void (error ?? this.beat()) });
    await this.beat();
    if (!this.isAccepted && !this.refusal) this.log.info({}, 'waiting for a coordinator');
    const heart = setInterval(() => this.beatsToSkip-- > 0 || this.beat(), HEARTBEAT_MS);
    void connection.closed().then((error) => error && this.quit(`NATS closed the connection: ${messageOf(error)}`));
    await Promise.race([this.pullJobs(), stopped]);
    await Promise.all(this.pending());
    clearInterval(heart);
    rollCall.unsubscribe();
    if (this.refusal) throw new UnavailableError(this.refusal);
    await this.beat();
  }

  /** Takes no more jobs, and finishes those it has. */
  drain(): void {
    this.activity.isDraining = true;
    this.stopPulling();
  }

  /** Hands its jobs back unfinished. */
  abandon(): void {
    this.drain();
    for (const { abort } of this.held.values()) abort.abort('abandoned');
  }

  private quit(refusal: string): void {
    this.refusal = refusal;
    this.abandon();
  }

  private pending(): Promise<void>[] {
    return [...this.held.values()].map(({ done }) => done);
  }

  /** Gives nothing if there is no coordinator to answer. */
  private async beat(): Promise<HeartbeatReply | undefined> {
    this.beatsToSkip = 0;
    const held = new Map(this.held);
    const worker = this.activity.report(this.fitness.objections());
    const { batching } = this.activity.executor;
    const heartbeat: Heartbeat = { protocol: PROTOCOL_VERSION, worker, jobs: [...held.keys()], batching };
    try {
      const answer = await this.bus.connection.request(this.bus.heartbeatSubject, JSON.stringify(heartbeat), {
        timeout: 2 * HEARTBEAT_MS,
      });
      const reply = answer.json<HeartbeatReply>();
      if (reply.refusal) return void this.quit(String(reply.refusal));
      if (!this.isAccepted) this.log.info({}, 'joined the coordinator');
      this.isAccepted = true;
      for (const name of reply.stop) held.get(name)?.abort.abort('unwanted');
      this.fitness.hear(reply.demands);
      if (reply.demands.length + held.size + this.held.size === 0) this.beatsToSkip = IDLE_BEATS - 1;
      for (const { campaignId, reason } of this.fitness.objections()) {
        if (!worker.unfit.some((each) => each.campaignId === campaignId))
          this.log.warn({ campaign: campaignId, reason }, 'cannot run a campaign');
      }
      return reply;
    } catch {
      // The bundles in hand still count: their reports wait in NATS.
      return undefined;
    }
  }

  private async pullJobs(): Promise<void> {
    const { jobs } = this.bus;
    while (!this.activity.isDraining) {
      if (this.held.size === 0 && performance.now() - this.busyAt > 1000 * this.idleSeconds) this.drain();
      else if (!this.crew.hasRoom) await this.crew.nextRoom();
      // Reports that NATS does not take must not pile up.
      else if (this.held.size > 2 * this.activity.executor.slots + 2) await Promise.race(this.pending());
      else if (!this.isAccepted || this.fitness.isFitForNone) await sleep(HEARTBEAT_MS / 10);
      else {
        const delivery = await jobs.pull();
        if (delivery) await this.take(delivery);
      }
    }
  }

  /** Resolves once the bundle's runs are with the crew, or it has been let go. */
  private take(delivery: JsMsg): Promise<void> {
    const { jobs } = this.bus;
    const name = jobs.nameOf(delivery);
    // A bundle that timed out while this worker was frozen can come back to it.
    if (this.held.has(name)) return Promise.resolve();
    this.beatsToSkip = 0;
    const others = this.pending();
    const abort = new AbortController();
    setMaxListeners(0, abort.signal);
    return new Promise((onTaken) => {
      const done = jobs
        .holding(delivery, () => this.work(delivery, abort.signal, others, onTaken))
        .finally(() => {
          this.held.delete(name);
          onTaken();
        });
      this.held.set(name, { abort, done });
    });
  }

  private handBack(delivery: JsMsg, delayMs?: number): void {
    if (!this.bus.connection.isClosed()) delivery.nak(delayMs);
  }

  private async work(
    delivery: JsMsg,
    signal: AbortSignal,
    others: Promise<void>[],
    onTaken: () => void,
  ): Promise<void> {
    const { jobs } = this.bus;
    const { fitness } = this;
    const details = { job: jobs.nameOf(delivery).slice(0, 100), try: delivery.info.deliveryCount };
    try {
      const bundle = await jobs.read(delivery);
      const { campaignId } = bundle.key;
      fitness.meet(bundle);
      if (this.activity.isDraining) return this.handBack(delivery);
      if (fitness.objectionTo(campaignId)) return this.handBack(delivery, fitness.isFitForNone ? undefined : YIELD_MS);
      // The coordinator must hear of a retry before it can crash, both to count it and not to take it for stranded.
      const casualties = details.try > 1 ? ((await this.beat())?.casualties[details.job] ?? 0) : 0;
      const verdict = this.verdictOn(bundle, casualties, details.try);
      const isAlone = !verdict && casualties >= ALONE_FROM;
      if (isAlone) await Promise.all(others);
      this.log.info({ ...details, task: bundle.task.kind, runs: bundle.count }, 'job started');
      const running = verdict ?? this.crew.run(bundle, signal);
      if (!isAlone) onTaken();
      const report = await running;
      fitness.note(report);
      if (report.crashes.length > 0) this.log.warn({ ...details, reason: report.crashes[0].reason }, 'a run crashed');
      await this.deliver({ ...report, isUnfit: fitness.objectionTo(campaignId) !== undefined }, signal);
      this.log.info({ ...details, runs: report.trails.length }, 'job finished');
      this.busyAt = performance.now();
    } catch (error) {
      // A bundle that is dropped but still owed is published again by the coordinator.
      const isDropped = signal.reason === 'unwanted' || error instanceof InputError;
      this.log.warn(
        { ...details, reason: signal.reason ?? messageOf(error) },
        isDropped ? 'job dropped' : 'job handed back',
      );
      if (!isDropped) return this.handBack(delivery, signal.aborted ? undefined : YIELD_MS);
    }
    await jobs.finish(delivery);
  }

  /** The report for a bundle that should not be run. One that says nothing has its runs sent again, one by one. */
  private verdictOn({ key, count }: Bundle, casualties: number, tries: number): Report | undefined {
    const report = { key, count, workerId: this.activity.id, trails: [], crashes: [] };
    if (count > 1) return casualties >= ALONE_FROM ? report : undefined;
    if (casualties < MOST_CASUALTIES || tries <= MOST_CASUALTIES + 1) return undefined;
    const reason = `its worker died or stopped answering ${tries - 1} times. Check the workers' logs and memory limits.`;
    return { ...report, trails: [failedTrail(key.runIndex, reason)] };
  }

  /** Keeps a report until NATS takes it. */
  private async deliver(report: Report, signal: AbortSignal): Promise<void> {
    for (;;) {
      try {
        return await this.bus.results.publish({ ...report, trails: report.trails.map(inSinglePrecision) });
      } catch (error) {
        if (error instanceof InputError) {
          const trails =
            report.count > 1 ? [] : [failedTrail(report.key.runIndex, `its result cannot be sent. ${error.message}`)];
          return this.deliver({ ...report, trails }, signal);
        }
        this.log.warn({ reason: messageOf(error) }, 'NATS did not take a result; retrying');
        await sleep(1000, undefined, { signal });
      }
    }
  }
}

/** Weights are stored in float32, and a packet gives them back as float64. */
function inSinglePrecision(trail: Trail): Trail {
  const { training } = trail;
  if (!training?.network) return trail;
  const weights = new Float32Array(training.network.weights) as unknown as Float64Array;
  return { ...trail, training: { ...training, network: { ...training.network, weights } } };
}
