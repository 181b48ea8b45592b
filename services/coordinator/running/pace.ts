import { MAX_BUNDLE } from '../../model/choices.ts';
import type { Trail } from '../../model/trail.ts';

const WINDOW_MS = 30_000;
const MARK_MS = 500;
/** However many workers there are, a campaign sends about this many bundles a second at most. */
const BUNDLES_A_SECOND = 100;
/** Every report costs a transaction, so bundles lengthen to this share of the campaign so far, up to so many seconds. */
const LENGTHENING = { share: 0.1, seconds: 1 };
/** The fields in a report are expected to stay below the first, and can never pass the second by much. */
const REPORT_BYTES = { usual: 8 * 2 ** 20, most: 128 * 2 ** 20 };
/** Workers certify without asking once this share of their unmatched landings prove to be new. */
const EAGER_FROM = 0.3;
/** Roughly what it costs the coordinator to take in, store and match a field that a worker sent. */
const FIELD_SECONDS = { each: 0.002, aByte: 0.04 / 2 ** 20 };
/** The fewer slots there are below this, the less they lose while the coordinator works through their fields. */
const SMALL_CLUSTER = 100;
const FEWEST_WAITING = 16;

/** What a campaign's runs have been like lately, and how to feed workers accordingly. */
export class Pace {
  private readonly marks: { at: number; finished: number }[] = [{ at: performance.now(), finished: 0 }];
  private finished = 0;
  private reported = 0;
  private founded = 0;
  private runSeconds?: number;
  private firstSentAt?: number;
  private firstReportAt?: number;
  /** The share of runs that send a field back. */
  private unmatched = 1;
  /** The share of those that no earlier run explains. */
  private novel = 0;

  get isEager(): boolean {
    return this.novel > EAGER_FROM;
  }

  noteStart({ stops }: Trail): void {
    this.firstReportAt ??= performance.now();
    this.reported++;
    const seconds = stops.reduce((total, stop) => total + stop.seconds, 0);
    this.runSeconds = this.runSeconds === undefined ? seconds : this.runSeconds + (seconds - this.runSeconds) / 16;
    this.unmatched += (Number(stops.some(({ kind }) => kind === 'landed')) - this.unmatched) / 16;
  }

  noteVerdict(isNovel: boolean): void {
    this.founded += Number(isNovel);
    this.novel += (Number(isNovel) - this.novel) / 16;
  }

  noteFinished(runs: number): void {
    const at = performance.now();
    this.finished += runs;
    if (at - this.marks[this.marks.length - 1].at >= MARK_MS) this.marks.push({ at, finished: this.finished });
    while (this.marks.length > 8 && at - this.marks[1].at > WINDOW_MS) this.marks.shift();
  }

  /** From the pace of the latest runs; unknown until a few have ended. */
  secondsFor(runs: number): number | undefined {
    const [{ at, finished }] = this.marks;
    return this.finished < 3
      ? undefined
      : (runs * (performance.now() - at)) / Math.max(1, this.finished - finished) / 1000;
  }

  /** `slots` has an entry for each worker. */
  bundleSize(slots: readonly number[], bundleSeconds: number, fieldBytes: number): number {
    if (this.runSeconds === undefined) return 1;
    const typical = slots.toSorted((a, b) => a - b)[slots.length >> 1];
    const age = (performance.now() - (this.firstReportAt ?? 0)) / 1000;
    const seconds = Math.max(bundleSeconds, Math.min(LENGTHENING.seconds, LENGTHENING.share * age));
    const work = Math.max(typical * seconds, slots.reduce((a, b) => a + b, 0) / BUNDLES_A_SECOND);
    const limits = [
      work / Math.max(this.runSeconds, 1e-4),
      REPORT_BYTES.usual / (2 * fieldBytes * this.unmatched),
      REPORT_BYTES.most / (2 * fieldBytes),
      // Nor should all the reports that are owed hold much more, or they would pile up in NATS.
      REPORT_BYTES.most / (2 * fieldBytes * this.unmatched * 3 * slots.length),
      // Until a new state is in the catalog, every run that finds it sends its field.
      this.isEager ? MAX_BUNDLE : 1 / this.unmatched,
    ];
    return Math.max(1, Math.floor(Math.min(MAX_BUNDLE, ...limits)));
  }

  /** For each run of a bundle. */
  trailBytes(count: number): number {
    return Math.floor(REPORT_BYTES.most / 2 / count);
  }

  /**
   * How many runs may be out, with `waiting` landings not yet in the catalog. Until a state is there, every run that
   * finds it sends its field, so a large cluster would bury the coordinator in copies of the same few. So only as many
   * go out as are likely to bring the fields that it has room for. That grows severalfold with each wave that finds
   * nothing new.
   */
  mostAtOnce(slots: number, fieldBytes: number, waiting: number): number {
    const most = this.mostWaiting(slots, fieldBytes);
    // Never none, or the few copies of a rare state would stop the whole cluster while it is certified.
    const room = Math.max(most - waiting, most / 32);
    const unmatchedShare = Math.min(1, (waiting + this.founded + 1) / (this.reported + 1));
    // Where most fields are new states, they have to be sent anyway.
    return Math.max(room / unmatchedShare, this.isEager ? 4 * this.reported : 0);
  }

  /** A second's work for the coordinator, or more where that is little beside a run, or beside the campaign so far. */
  private mostWaiting(slots: number, fieldBytes: number): number {
    this.firstSentAt ??= performance.now();
    const { firstSentAt } = this;
    const secondsTo = (at: number = performance.now()): number => Math.max(0, at - firstSentAt) / 1000;
    const seconds = Math.max(1, this.runSeconds ?? 0, secondsTo() / 10) * Math.max(1, SMALL_CLUSTER / slots);
    const fields = seconds / (FIELD_SECONDS.each + FIELD_SECONDS.aByte * fieldBytes);
    // Runs that take long to report would leave the cluster idle for too long, so the limit rises until one does.
    return Math.max(FEWEST_WAITING, fields, secondsTo(this.firstReportAt) ** 2);
  }
}
