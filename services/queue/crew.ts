import { messageOf } from '../model/errors.ts';
import type { Job } from '../model/jobs.ts';
import { runSeed } from '../model/random.ts';
import type { Bundle, Report } from '../model/trail.ts';
import { runBytes } from '../regimes/memory.ts';
import type { KnownStates } from '../worker/known-states.ts';
import type { Activity } from './activity.ts';

interface Order {
  bundle: Bundle;
  signal: AbortSignal;
  report: Report;
  /** The most that one of its runs holds. */
  bytes: number;
  started: number;
  unfinished: number;
  finish(): void;
}

export function peakBytesOf({ problems, settings }: Pick<Bundle, 'problems' | 'settings'>): number {
  return Math.max(...problems.map(({ problem }) => runBytes(problem, settings)));
}

function jobAt({ key, problems, places, settings, task, seed }: Bundle, place: number): Job {
  const runIndex = key.runIndex + place;
  const { problem } = problems[places[place]];
  return { key: { ...key, runIndex }, problem, settings, task, seed: runSeed(seed, runIndex) };
}

/** Spreads the runs of bundles over one process's slots. */
export class Crew {
  private readonly waiting: Order[] = [];
  private running = 0;
  /** Of the last run started, as a guess at the next bundle's. */
  private last: { bytes: number; job?: Job } = { bytes: 0 };
  private wake?: () => void;

  constructor(
    private readonly activity: Activity,
    private readonly known: KnownStates,
  ) {
    // The job that brings the news may still be starting.
    activity.executor.events?.on('batching', () => queueMicrotask(() => this.offerRoom()));
  }

  get hasRoom(): boolean {
    return this.waiting.length === 0 && this.hasRoomFor(this.last);
  }

  /** Resolves when there may be room again. It serves one caller. */
  nextRoom(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  /** Rejects only if `signal` aborts. */
  async run(bundle: Bundle, signal: AbortSignal): Promise<Report> {
    const { key, count, task } = bundle;
    const report: Report = { key, count, workerId: this.activity.id, trails: [], crashes: [] };
    const bytes = peakBytesOf(bundle);
    await new Promise<void>((finish) => {
      const order = { bundle, signal, report, bytes, started: 0, unfinished: count, finish };
      // Later runs may be waiting for a verdict on this one.
      const firstStart = this.waiting.findIndex((other) => other.bundle.task.kind === 'start');
      this.waiting.splice(task.kind !== 'start' && firstStart >= 0 ? firstStart : this.waiting.length, 0, order);
      this.fillSlots();
    });
    signal.throwIfAborted();
    return report;
  }

  private hasRoomFor({ bytes, job }: Crew['last']): boolean {
    const { executor } = this.activity;
    return this.running < executor.slots && executor.hasRoomFor(bytes, job);
  }

  private fillSlots(): void {
    while (this.waiting.length > 0) {
      const [order] = this.waiting;
      const next = { bytes: order.bytes, job: jobAt(order.bundle, order.started) };
      if (!order.signal.aborted && !this.hasRoomFor(next)) return;
      const place = order.started++;
      if (order.started === order.bundle.count) this.waiting.shift();
      this.last = next;
      if (!order.signal.aborted) void this.perform(order, place, next.job);
      else if (--order.unfinished === 0) order.finish();
    }
  }

  private async perform(order: Order, place: number, job: Job): Promise<void> {
    const { bundle, report, signal } = order;
    const { edition, descents, isEager, mostBytes } = bundle;
    const { id: problemId, problem } = bundle.problems[bundle.places[place]];
    const { runIndex } = job.key;
    const pursuit = { problemId, edition, descents, isEager, mostBytes };
    this.running++;
    try {
      report.trails.push(await this.activity.pursue(job, pursuit, this.known.lookupsFor(problem, pursuit), signal));
    } catch (error) {
      report.crashes.push({ runIndex, reason: messageOf(error).replaceAll('\0', '').slice(0, 500) });
    }
    this.running--;
    if (--order.unfinished === 0) order.finish();
    this.offerRoom();
  }

  private offerRoom(): void {
    this.fillSlots();
    this.wake?.();
  }
}
