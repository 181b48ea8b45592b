import type { Database } from '../../../db/database.ts';
import { admitStates } from '../../../db/operations/admit-states.ts';
import { advanceRuns, type Change } from '../../../db/operations/advance-runs.ts';
import { readLandingField } from '../../../db/operations/read-work.ts';
import { writeWithFields } from '../../../db/stored-field.ts';
import { composed } from '../../field/symmetry.ts';
import { ownFigures } from '../../functional/describe.ts';
import { energiesAgree } from '../../landscape/identity/match.ts';
import type { Summary } from '../../model/outcomes.ts';
import type { Field } from '../../model/problem.ts';
import { parseRevisionName } from '../../model/revision.ts';
import { type LifeEvent, next } from '../../model/run-life.ts';
import { runId } from '../../model/run-names.ts';
import { STARTS } from '../../model/start.ts';
import type { Fit, Stop, Trail } from '../../model/trail.ts';
import type { ActiveCampaign } from './active-campaign.ts';
import { heldBytesOf, maxDescentsOf, type OpenRun } from './open-run.ts';
import type { StateBook } from './state-book.ts';

/** Beyond this, the later of a campaign's waiting runs leave their fields to the database, and are certified again. */
export const MOST_HELD_BYTES: number = 384 * 2 ** 20;

/** A run this short is cheaper to make again after a crash than to store while it waits its turn. */
const SHORT_SECONDS = 1;

/** It must need no job at its unwritten step, and have left no mark on the catalog. */
function canStayUnwritten({ stage, ahead, change }: OpenRun): boolean {
  if (!change?.landing || change.ending || change.saddles.length > 0) return false;
  return stage === 'match' && ahead.length > 0 && change.seconds < SHORT_SECONDS;
}

/**
 * Turns trails into catalog entries. A run that a worker matched ends at once. Any other waits, is matched here with
 * the states that its worker had not heard of, and founds or improves a state only when every earlier run of its campaign has
 * ended. So each state is founded by its lowest-numbered run, whatever the order in which trails arrive.
 */
export class Cataloguer {
  private readonly changed = new Map<OpenRun, ActiveCampaign>();

  constructor(
    private readonly database: Database,
    private readonly book: StateBook,
  ) {}

  /** The run must be at the trail's step, and the trail must answer its job. */
  accept(campaign: ActiveCampaign, run: OpenRun, { stops, training, input, tops }: Trail): void {
    run.ahead = [...stops];
    campaign.urgent.delete(run);
    if (run.stage === 'match' && stops[0].kind !== 'failed') return;
    Object.assign(this.changeOf(campaign, run), { training, input, tops });
    this.walk(campaign, run);
  }

  /** Moves each waiting run as far as it can go. Returns false if `deadline` came first. */
  async advance(campaign: ActiveCampaign, deadline: number): Promise<boolean> {
    const unlike = new Map<string, Summary[]>();
    let [isFirst, isBehindStart, heldBytes] = [true, false, 0];
    let unseen = campaign.waiting.size;
    for (const run of campaign.open.values()) {
      if (unseen <= 0) break;
      if (run.stage === 'match') unseen--;
      while (
        run.stage === 'match' &&
        campaign.open.has(run.index) &&
        (run.ruledOut < run.known.states.length || (isFirst && run.ahead.length > 0))
      ) {
        if (performance.now() > deadline) return false;
        await (run.ruledOut < run.known.states.length
          ? this.matchLanding(campaign, run)
          : this.takeCertified(campaign, run));
      }
      if (!campaign.open.has(run.index)) continue;
      isFirst = false;
      isBehindStart ||= run.stage === STARTS[run.start.kind].firstStage;
      if (run.stage !== 'match' || !run.landing) continue;

      if (heldBytes > MOST_HELD_BYTES) Object.assign(run, { ahead: [], landing: { summary: run.landing.summary } });
      heldBytes += heldBytesOf(run);
      // Certifying is wasted on a state that an earlier run will found.
      const { summary } = run.landing;
      const kind = `${run.problemId} ${summary.signature}`;
      const others = campaign.pace.isEager ? [] : (unlike.get(kind) ?? []);
      const mayRepeat =
        (isBehindStart && !campaign.pace.isEager) ||
        others.some((other) => energiesAgree(run.known.problem, other, summary));
      if (!mayRepeat && !campaign.pace.isEager) unlike.set(kind, [...others, summary]);
      if (
        !mayRepeat &&
        run.ahead.length === 0 &&
        heldBytes <= MOST_HELD_BYTES + heldBytesOf(run) &&
        !campaign.isSubmitted(run)
      ) {
        campaign.urgent.add(run);
        heldBytes += campaign.fieldBytes;
      }
    }
    campaign.heldBytes = heldBytes;
    return true;
  }

  /** Stores all that has changed, in one transaction, and returns the campaigns that it touched. After a failure, forget. */
  async write(active: ReadonlyMap<string, ActiveCampaign>): Promise<Set<ActiveCampaign>> {
    const { book, changed } = this;
    const due = [...changed].filter(
      ([run, campaign]) => !canStayUnwritten(run) || active.get(campaign.id) !== campaign,
    );
    const touched = new Set(due.map(([, campaign]) => campaign));
    if (due.length === 0) return touched;
    const changes = due.map(([run]): Change => ({ ...(run.change as Change), stage: run.stage }));
    const admitted = [...book.unwritten.values()];
    const landed = changes.flatMap(({ landing, ending }) => (landing && !ending ? [landing] : []));
    const fields = [...admitted, ...landed, ...changes.flatMap(({ points = [] }) => points)].map(({ field }) => field);
    await writeWithFields(this.database, fields, async (queries) => {
      await admitStates(queries, admitted, book.takenIds);
      await advanceRuns(queries, changes);
    });
    await book.publish();
    for (const campaign of touched)
      campaign.pace.noteFinished(changes.filter((each) => each.ending && each.key.campaignId === campaign.id).length);
    for (const [run] of due) {
      run.change = undefined;
      changed.delete(run);
    }
    return touched;
  }

  /** Call when a worker names a state that has gone or improved, or it would go on doing so. */
  noteStaleCopy(): void {
    this.book.renewEdition();
  }

  forget(): void {
    this.changed.clear();
  }

  async landingFieldOf(campaign: ActiveCampaign, run: OpenRun): Promise<Field> {
    const field =
      run.landing?.field ??
      run.change?.landing?.field ??
      (await readLandingField(this.database.queries, campaign.id, run.index));
    if (!field) throw new Error(`Run ${runId(campaign.id, run.index)} has lost its field.`);
    return field;
  }

  /** From its first change until that is written, a run is at its next step. */
  private changeOf(campaign: ActiveCampaign, run: OpenRun): Change {
    if (!run.change) {
      const key = { campaignId: campaign.id, runIndex: run.index, step: run.step++ };
      run.change = { key, origin: run.start.kind, stage: run.stage, saddles: [], refineSteps: 0, seconds: 0 };
      this.changed.set(run, campaign);
    }
    return run.change;
  }

  private takeStop(campaign: ActiveCampaign, run: OpenRun): Stop {
    const stop = run.ahead.shift() as Stop;
    const change = this.changeOf(campaign, run);
    change.refineSteps += stop.refineSteps;
    change.seconds += stop.seconds;
    return stop;
  }

  /** Returns false if the event ends the run. */
  private moveOn(campaign: ActiveCampaign, run: OpenRun, event: LifeEvent): boolean {
    const life = next(run, event, maxDescentsOf(run, campaign.rules.settings));
    if (!life || life.stage === 'ended') return false;
    Object.assign(run, life);
    return true;
  }

  /** Follows the stops ahead, until the run ends, lands on nothing known, or needs a job. */
  private walk(campaign: ActiveCampaign, run: OpenRun): void {
    campaign.fresh.delete(run);
    // Another campaign may have improved the state since the trail came, and changed its verdict.
    if (run.ahead[0]?.kind === 'known' && !run.known.get(run.ahead[0].stateId)) run.ahead = [];
    if (run.ahead.length === 0) return void campaign.urgent.add(run);
    const stop = this.takeStop(campaign, run);
    if (stop.kind === 'known') this.arrive(campaign, run, stop.stateId, stop.fit);
    else if (stop.kind === 'landed') {
      this.moveOn(campaign, run, stop);
      Object.assign(run, { landing: stop.landing, ruledOut: run.known.covered(stop.ruledOut) });
      this.changeOf(campaign, run).landing = stop.landing;
      campaign.waiting.add(run);
    } else if (stop.kind === 'followed') {
      const { points } = stop;
      Object.assign(this.changeOf(campaign, run), {
        points,
        ending: { status: 'converged', energy: points.at(-1)?.energy },
      });
      campaign.close(run);
    } else if (stop.kind !== 'certified') {
      const { kind, reason, energy, residual } = stop;
      this.changeOf(campaign, run).ending = { status: kind, reason, energy, residual };
      campaign.close(run);
    }
  }

  private arrive(campaign: ActiveCampaign, run: OpenRun, name: string, fit: Fit): void {
    const { stateId, revision } = parseRevisionName(name);
    const change = this.changeOf(campaign, run);
    const isSaddle = run.known.get(name)?.certificate.stability === 'saddle';
    if (!this.moveOn(campaign, run, { kind: 'known', isSaddle })) {
      change.ending = { ...fit, status: 'converged', stateId, stateRevision: revision || undefined };
      campaign.close(run);
      return;
    }
    change.saddles.push(stateId);
    campaign.waiting.delete(run);
    campaign.urgent.delete(run);
    this.walk(campaign, run);
  }

  private async matchLanding(campaign: ActiveCampaign, run: OpenRun): Promise<void> {
    const { known } = run;
    const { summary } = run.landing as { summary: Summary };
    const candidates = known.candidates(summary, run.ruledOut);
    run.ruledOut = known.states.length;
    const match =
      candidates.length > 0 &&
      (await this.book.match(campaign.regime, known.problem, await this.landingFieldOf(campaign, run), candidates));
    if (!match) return;
    campaign.pace.noteVerdict(false);
    // Its certificate is not needed after all, but a descent beyond it holds.
    run.ahead.shift();
    const { distance, alignment } = match;
    this.arrive(campaign, run, match.id, { ...ownFigures(known.problem, summary), distance, alignment });
  }

  /** For the first pending run, whose landing is no known state. */
  private async takeCertified(campaign: ActiveCampaign, run: OpenRun): Promise<void> {
    campaign.pace.noteVerdict(true);
    const [stop] = run.ahead;
    if (stop.kind !== 'certified') return this.walk(campaign, run);
    this.takeStop(campaign, run);
    const { known, problemId } = run;
    const { landing, fit } = stop;
    const candidates = known.candidates(landing.summary, known.covered(stop.ruledOut));
    const match = await this.book.match(campaign.regime, known.problem, landing.field, candidates);
    if (match)
      this.arrive(campaign, run, match.id, {
        ...fit,
        distance: match.distance,
        alignment: match.alignment && fit.alignment && composed(match.alignment, fit.alignment),
      });
    else {
      const name = await this.book.enter(campaign.regime, problemId, landing, runId(campaign.id, run.index));
      this.arrive(campaign, run, name, fit);
    }
  }
}
