import type { CampaignPlan } from '../model/plan.ts';
import type { Bundle, Report, Span, StateSource } from '../model/trail.ts';
import type { Worker } from '../model/worker.ts';

/** What a campaign asks of a worker. */
export interface Demand {
  campaignId: string;
  /** Of its largest run. */
  peakBytes: number;
}

export interface QueueListener {
  readonly states: StateSource;
  /** Resolves once the report is recorded or known to be stale. It may be given one report twice. */
  onReport(report: Report): Promise<void>;
  /** A submitted bundle will bring no report, and must be submitted again. */
  onLost(span: Span): void;
  onCapacityChange(): void;
  /** Counts a bundle that an earlier coordinator left in the queue as submitted, if it is still wanted. */
  adopt(span: Span): boolean;
  demands(): Demand[];
}

/** Carries bundles out and reports back. The database, not the queue, is the record of what is owed. */
export interface JobQueue {
  /** How long a bundle should keep a worker busy. */
  readonly bundleSeconds: number;
  start(listener: QueueListener): Promise<void>;
  /** Throws if this queue's workers could never run the campaign. */
  check(plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<void>;
  /** For each worker that can serve the demand, how many of its runs it can take at once. */
  slotsFor(demand: Demand): number[];
  workers(): Worker[];
  isConnected(): boolean;
  /** Why it will never carry anything again, if that is so. */
  whyStuck?(): string | undefined;
  submit(bundle: Bundle): Promise<void>;
  /** Drops a campaign's waiting bundles and stops its running ones. */
  withdraw(campaignId: string): Promise<void>;
  close(): Promise<void>;
}
