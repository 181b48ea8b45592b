import { LRUCache } from 'lru-cache';
import type { Database } from '../../../db/database.ts';
import { admitState } from '../../../db/operations/admit-state.ts';
import { type Advance, advanceRuns, type Move, type Transition } from '../../../db/operations/advance-run.ts';
import {
  type PendingRun,
  readFirstUnlanded,
  readPendingRun,
  readWaitingRuns,
  type WaitingRun,
} from '../../../db/operations/read-work.ts';
import { energiesAgree } from '../../landscape/identity/match.ts';
import { InputError } from '../../model/errors.ts';
import { type JobKey, type JobResult, jobName } from '../../model/jobs.ts';
import type { Certificate, Landing } from '../../model/outcomes.ts';
import type { RunSettings } from '../../model/settings.ts';
import { Batcher } from './batcher.ts';
import type { LandingFields } from './landing-fields.ts';
import type { Match, Matcher } from './matcher.ts';

function transitionOn({ hit, isSaddle }: Match, run: PendingRun, settings: RunSettings, landing?: Landing): Transition {
  const goesOn = isSaddle && run.descents < settings.refine.maxDescents;
  return goesOn ? { to: 'descend', saddleId: hit.stateId, landing } : { to: 'converged', hit };
}

function looksAlike(a: WaitingRun, b: WaitingRun): boolean {
  return (
    a.problemId === b.problemId &&
    a.summary.signature === b.summary.signature &&
    energiesAgree(a.problem, a.summary, b.summary)
  );
}

/**
 * Turns results into catalog entries. A landing on a known state is a hit at once. Any other waits,
 * is certified by a job, and becomes a state only when every earlier run of its campaign has ended.
 * So each state is founded by its lowest-numbered run, whatever the order in which results arrive.
 */
export class Cataloguer {
  private readonly ruledOut = new LRUCache<string, { upTo: number }>({ max: 10_000 });
  private readonly writer = new Batcher((moves: Move[]) =>
    this.database.write((queries) => advanceRuns(queries, moves)),
  );

  constructor(
    private readonly database: Database,
    private readonly matcher: Matcher,
    private readonly landings: LandingFields,
    private readonly onAdvance: (campaignId: string, advance: Advance) => void,
  ) {}

  /** Safe to repeat, and to run beside other calls. `submitted` saves reading the run again, if it is at the result's step. */
  async record(result: JobResult, settings: RunSettings, submitted?: PendingRun): Promise<void> {
    const { key, outcome } = result;
    if (outcome.kind !== 'landed') return this.advance(key, { ...outcome, to: outcome.kind }, result);
    const run = submitted?.key.step === key.step ? submitted : await readPendingRun(this.database.queries, key);
    if (!run) return;
    const { landing } = outcome;
    if (
      String(landing.field.lengths) !== String(run.problem.lengths) ||
      (run.stage === 'certify') !== Boolean(landing.certificate)
    ) {
      throw new InputError('The result does not answer its job.');
    }
    const match = await this.matcher.find({ ...run, summary: landing.summary, loadField: async () => landing.field });
    return this.advance(key, match ? transitionOn(match, run, settings, landing) : { to: 'match', landing }, result);
  }

  /**
   * Moves every waiting landing as far as it can go, and says whether any run is still pending.
   * Only one call may run at a time, over all campaigns.
   */
  async settle(campaignId: string, settings: RunSettings): Promise<boolean> {
    const { queries } = this.database;
    // In this order, a run that lands between the two reads is seen by at least one.
    let firstUnlanded = await readFirstUnlanded(queries, campaignId);
    const earlier: WaitingRun[] = [];
    // Written together at the end. Until then a run stays where it is, and would be judged the same again.
    const moves: Move[] = [];
    for (const run of await readWaitingRuns(queries, campaignId)) {
      const { key } = run;
      const isInTurn = key.runIndex < firstUnlanded;
      let match = run.stage === 'match' ? await this.matchStored(run) : undefined;
      if (run.stage === 'match' && !match && isInTurn) {
        if (run.certificate && earlier.length === 0) match = await this.admit(run, run.certificate);
        else if (!run.certificate && !earlier.some((other) => looksAlike(other, run)))
          moves.push({ key, transition: { to: 'certify' } });
      }
      const transition = match && transitionOn(match, run, settings);
      if (transition) moves.push({ key, transition });
      else earlier.push(run);
      if (run.stage === 'descend' || transition?.to === 'descend')
        firstUnlanded = Math.min(firstUnlanded, key.runIndex);
    }
    await Promise.all(moves.map(({ key, transition }) => this.advance(key, transition)));
    return earlier.length > 0 || Number.isFinite(firstUnlanded);
  }

  private async admit(run: WaitingRun, certificate: Certificate): Promise<Match | undefined> {
    const field = await this.landings.read(run.key);
    if (!field) return undefined;
    const posed = await this.matcher.pose(run.problem, { field, summary: run.summary });
    try {
      const entry = await this.database.write((queries) =>
        admitState(queries, run.key, run.problem, { ...posed, certificate }),
      );
      if (entry) await this.matcher.remember(run.problemId, entry, posed.field);
    } catch (error) {
      // The write may have been committed all the same.
      this.matcher.forget(run.problemId);
      throw error;
    }
    return this.matchStored(run);
  }

  private matchStored(run: WaitingRun): Promise<Match | undefined> {
    const name = jobName(run.key);
    const ruledOut = this.ruledOut.get(name) ?? { upTo: 0 };
    this.ruledOut.set(name, ruledOut);
    return this.matcher.find({ ...run, ruledOut, loadField: () => this.landings.read(run.key) });
  }

  private async advance(key: JobKey, transition: Transition, result?: JobResult): Promise<void> {
    const move = { key, transition, result };
    const advance = await this.writer.request(move);
    this.landings.follow(move, advance);
    this.onAdvance(key.campaignId, advance);
  }
}
