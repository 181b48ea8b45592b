import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from 'nats';
import { checkGridFits } from '../../input/limits.ts';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import { failedResult, type Job, type JobResult } from '../../model/jobs.ts';
import type { Log } from '../../model/log.ts';
import { PROTOCOL_VERSION } from '../../wire/messages.ts';
import { memoryBytes } from '../../worker/capacity.ts';
import type { Activity } from '../activity.ts';
import { type Bus, HEARTBEAT_MS, type Heartbeat, type HeartbeatReply } from './bus.ts';

const MAX_TRIES = 4;
/** From this try on a job runs alone, so that one which kills its worker cannot use up the tries of others. */
const TRY_ALONE = 3;

/** Pulls one job for each free slot, and returns the results. */
export class NatsWorker {
  private readonly held = new Map<string, { abort: AbortController; done: Promise<void> }>();
  private busyAt = performance.now();
  private isAccepted = false;
  private refusal?: string;
  private stopPulling: () => void = () => {};

  constructor(
    private readonly bus: Bus,
    private readonly activity: Activity,
    private readonly log: Log,
    private readonly idleSeconds: number = Number.POSITIVE_INFINITY,
  ) {}

  get isReady(): boolean {
    return this.isAccepted && !this.activity.isDraining;
  }

  /** Resolves once drained. Rejects if the coordinator refuses this worker, or NATS does for good. */
  async run(): Promise<void> {
    const stopped = new Promise<void>((resolve) => {
      this.stopPulling = resolve;
    });
    await this.beat();
    if (!this.isAccepted && !this.refusal) this.log.info({}, 'waiting for a coordinator');
    const heart = setInterval(() => void this.beat(), HEARTBEAT_MS);
    void this.bus.connection
      .closed()
      .then((error) => error && this.quit(`NATS closed the connection: ${messageOf(error)}`));
    await Promise.race([this.pullJobs(), stopped]);
    await Promise.all(this.pending());
    clearInterval(heart);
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

  private async beat(): Promise<void> {
    const heartbeat: Heartbeat = {
      protocol: PROTOCOL_VERSION,
      worker: this.activity.report(),
      jobs: [...this.held.keys()],
    };
    const held = new Map(this.held);
    try {
      const answer = await this.bus.connection.request(this.bus.heartbeatSubject, JSON.stringify(heartbeat), {
        timeout: 2 * HEARTBEAT_MS,
      });
      const reply = answer.json<HeartbeatReply>();
      if (reply.refusal) return this.quit(String(reply.refusal));
      if (!this.isAccepted) this.log.info({}, 'joined the coordinator');
      this.isAccepted = true;
      for (const name of reply.stop) held.get(name)?.abort.abort('unwanted');
    } catch {
      // With no coordinator the jobs in hand still count: their results wait in NATS.
    }
  }

  private async pullJobs(): Promise<void> {
    const { jobs } = this.bus;
    while (!this.activity.isDraining) {
      if (this.held.size === 0 && performance.now() - this.busyAt > 1000 * this.idleSeconds) this.drain();
      else if (!this.isAccepted) await sleep(HEARTBEAT_MS / 10);
      else if (this.held.size >= this.activity.executor.slots) await Promise.race(this.pending());
      else {
        const delivery = await jobs.pull();
        if (delivery) await this.take(delivery);
      }
    }
  }

  private async take(delivery: JsMsg): Promise<void> {
    const { jobs } = this.bus;
    const name = jobs.nameOf(delivery);
    // A job that timed out while this worker was frozen can come back to it.
    if (this.held.has(name)) return;
    const isAlone = delivery.info.deliveryCount >= TRY_ALONE;
    if (isAlone) await jobs.holding(delivery, () => Promise.all(this.pending()));
    if (this.activity.isDraining) return this.handBack(delivery);
    const abort = new AbortController();
    const done = jobs
      .holding(delivery, () => this.work(delivery, abort.signal))
      .finally(() => {
        this.held.delete(name);
        this.busyAt = performance.now();
      });
    this.held.set(name, { abort, done });
    if (isAlone) await done;
  }

  private handBack(delivery: JsMsg): void {
    if (!this.bus.connection.isClosed()) delivery.nak();
  }

  private async work(delivery: JsMsg, signal: AbortSignal): Promise<void> {
    const { jobs } = this.bus;
    const details = { job: jobs.nameOf(delivery).slice(0, 100), try: delivery.info.deliveryCount };
    try {
      const job = await jobs.read(delivery);
      // The coordinator must hear of a retry before it can crash, or it would take the job for stranded.
      if (details.try > 1) await this.beat();
      this.log.info({ ...details, task: job.task.kind }, 'job started');
      const result = await this.execute(job, details.try, signal);
      await this.deliver(result, signal);
      this.log.info({ ...details, outcome: result.outcome.kind, seconds: result.seconds }, 'job finished');
    } catch (error) {
      // A job that is dropped but still owed is published again by the coordinator.
      const isDropped = signal.reason === 'unwanted' || error instanceof InputError;
      this.log.warn(
        { ...details, reason: signal.reason ?? messageOf(error) },
        isDropped ? 'job dropped' : 'job handed back',
      );
      if (!isDropped) return this.handBack(delivery);
    }
    await jobs.finish(delivery);
  }

  private async execute(job: Job, attempt: number, signal: AbortSignal): Promise<JobResult> {
    if (attempt > MAX_TRIES) {
      return failedResult(
        job.key,
        `its worker died or stopped answering ${MAX_TRIES} times. Check the workers' logs and memory limits.`,
      );
    }
    try {
      checkGridFits(job.problem, job.settings, memoryBytes());
      return await this.activity.run(job, signal);
    } catch (error) {
      if (signal.aborted || attempt < MAX_TRIES) throw new Error(messageOf(error));
      return failedResult(job.key, `the run crashed ${MAX_TRIES} times, the last with: ${messageOf(error)}`);
    }
  }

  /** Keeps a finished result until NATS takes it. */
  private async deliver(result: JobResult, signal: AbortSignal): Promise<void> {
    for (;;) {
      try {
        return await this.bus.results.publish(result);
      } catch (error) {
        if (error instanceof InputError)
          return this.deliver(failedResult(result.key, `its result cannot be sent. ${error.message}`), signal);
        this.log.warn({ reason: messageOf(error) }, 'NATS did not take a result; retrying');
        await sleep(1000, undefined, { signal });
      }
    }
  }
}
