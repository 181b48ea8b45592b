import { gridFor } from '../functional/grid.ts';
import { messageOf } from '../model/errors.ts';
import { peakBytes } from '../model/grid.ts';
import type { Job } from '../model/jobs.ts';
import { runSeed } from '../model/random.ts';
import type { Bundle, Report } from '../model/trail.ts';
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
  return Math.max(...problems.map(({ problem }) => peakBytes(gridFor(problem, settings))));
}

/** Spreads the runs of bundles over one process's slots. */
export class Crew {
  private readonly waiting: Order[] = [];
  private running = 0;
  /** Of the last run started, as a guess at the next bundle's. */
  private lastBytes = 0;
  private wake?: () => void;

  constructor(
    private readonly activity: Activity,
    private readonly known: KnownStates,
  ) {}

  get hasRoom(): boolean {
    return this.waiting.length === 0 && this.hasRoomFor(this.lastBytes);
  }

  /** Resolves when a run next ends. It serves one caller. */
  nextEnding(): Promise<void> {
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

  private hasRoomFor(bytes: number): boolean {
    const { executor } = this.activity;
    return this.running < executor.slots && executor.hasRoomFor(bytes);
  }

  private fillSlots(): void {
    while (this.waiting.length > 0) {
      const [order] = this.waiting;
      if (!order.signal.aborted && !this.hasRoomFor(order.bytes)) return;
      const place = order.started++;
      if (order.started === order.bundle.count) this.waiting.shift();
      this.lastBytes = order.bytes;
      if (!order.signal.aborted) void this.perform(order, place);
      else if (--order.unfinished === 0) order.finish();
    }
  }

  private async perform(order: Order, place: number): Promise<void> {
    const { bundle, report, signal } = order;
    const { settings, task, edition, descents, isEager, mostBytes } = bundle;
    const { id: problemId, problem } = bundle.problems[bundle.places[place]];
    const runIndex = bundle.key.runIndex + place;
    const job: Job = {
      key: { ...bundle.key, runIndex },
      problem,
      settings,
      task,
      seed: runSeed(bundle.seed, runIndex),
    };
    const pursuit = { problemId, edition, descents, isEager, mostBytes };
    this.running++;
    try {
      report.trails.push(await this.activity.pursue(job, pursuit, this.known.lookupsFor(problem, pursuit), signal));
    } catch (error) {
      report.crashes.push({ runIndex, reason: messageOf(error).replaceAll('\0', '').slice(0, 500) });
    }
    this.running--;
    if (--order.unfinished === 0) order.finish();
    this.fillSlots();
    this.wake?.();
  }
}
