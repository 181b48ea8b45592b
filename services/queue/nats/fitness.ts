import { gigabytes } from '../../model/describe.ts';
import { messageOf } from '../../model/errors.ts';
import type { Bundle, Report } from '../../model/trail.ts';
import type { Worker } from '../../model/worker.ts';
import { peakBytesOf } from '../crew.ts';
import type { Demand } from '../queue.ts';

/** So many different runs crashing in a row are no coincidence. */
const TELLING_CRASHES = 3;
/** Whatever made them crash may have passed by then. */
const BAR_MS = 300_000;

/** Which of the coordinator's campaigns this worker cannot serve, and why. */
export class Fitness {
  private demands = new Map<string, number>();
  private readonly unknown = new Map<string, string>();
  private readonly crashes = new Map<string, { runs: Set<number>; reason: string; at: number }>();

  constructor(private readonly memoryBytes: number) {}

  /** Replaces what is known of the active campaigns. */
  hear(demands: readonly Demand[]): void {
    this.demands = new Map(demands.map(({ campaignId, peakBytes }) => [campaignId, peakBytes]));
    for (const [id, { at }] of this.crashes)
      if (!this.demands.has(id) || performance.now() - at > BAR_MS) this.crashes.delete(id);
  }

  /** A bundle can come before the heartbeat that tells of its campaign, and can name a functional that this worker lacks. */
  meet(bundle: Bundle): void {
    const { campaignId } = bundle.key;
    this.demands.set(campaignId, this.demands.get(campaignId) ?? 0);
    try {
      this.demands.set(campaignId, Math.max(peakBytesOf(bundle), this.demands.get(campaignId) ?? 0));
    } catch (error) {
      this.unknown.set(campaignId, messageOf(error));
    }
  }

  note({ key: { campaignId }, trails, crashes }: Report): void {
    if (trails.length > 0) this.crashes.delete(campaignId);
    if (trails.length > 0 || crashes.length === 0) return;
    const runs = new Set([...(this.crashes.get(campaignId)?.runs ?? []), ...crashes.map(({ runIndex }) => runIndex)]);
    this.crashes.set(campaignId, { runs, reason: crashes[0].reason, at: performance.now() });
  }

  objectionTo(campaignId: string): string | undefined {
    const needed = this.demands.get(campaignId) ?? 0;
    if (needed > this.memoryBytes)
      return `a run needs about ${gigabytes(needed)} of memory, and this worker has ${gigabytes(this.memoryBytes)}`;
    const crashed = this.crashes.get(campaignId);
    return crashed && crashed.runs.size >= TELLING_CRASHES
      ? `${crashed.runs.size} runs in a row crashed here, the last with: ${crashed.reason}`
      : this.unknown.get(campaignId);
  }

  objections(): Worker['unfit'] {
    return [...this.demands.keys()].flatMap((campaignId) => {
      const reason = this.objectionTo(campaignId);
      return reason ? [{ campaignId, reason }] : [];
    });
  }

  get isFitForNone(): boolean {
    return this.demands.size > 0 && this.objections().length === this.demands.size;
  }
}
