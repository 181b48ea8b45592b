// What a report means for each of its runs.

import type { Landing } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import { failedTrail, type Life, next } from '../../model/run-life.ts';
import { indexesIn } from '../../model/run-names.ts';
import type { Report, Trail } from '../../model/trail.ts';
import type { Regime } from '../../regimes/regime.ts';
import type { ActiveCampaign } from './active-campaign.ts';
import type { Cataloguer } from './cataloguer.ts';
import { maxDescentsOf, type OpenRun } from './open-run.ts';

const MOST_CRASHES = 3;

function isInItsBox(regime: Regime, problem: Problem, { field, summary }: Landing): boolean {
  return (
    field.lengths.length === problem.domain.dim && String(field.lengths) === String(regime.sidesOf(problem, summary))
  );
}

/** Whether each stop can follow the last. A worker with an old copy of the catalog may name a state that has gone or improved. */
function answersJob({ regime, rules }: ActiveCampaign, run: OpenRun, { stops }: Trail): boolean {
  const maxDescents = maxDescentsOf(run, rules.settings);
  let life: Life | undefined = run;
  for (const stop of stops) {
    if ('landing' in stop && !isInItsBox(regime, run.known.problem, stop.landing)) return false;
    const state = stop.kind === 'known' ? run.known.get(stop.stateId) : stop.kind === 'certified' ? stop.landing : null;
    if (state === undefined) return false;
    life = life && next(life, { kind: stop.kind, isSaddle: state?.certificate.stability === 'saddle' }, maxDescents);
  }
  // A run that goes on needs a field to go on from.
  return life !== undefined && (life.stage === 'ended' || 'landing' in stops[stops.length - 1]);
}

/** The trail that fails the run, once its crashes cannot be one worker's fault. */
function noteCrash(run: OpenRun, workerId: string, reason: string, workers: number): Trail | undefined {
  run.crashes = [...(run.crashes ?? []), workerId];
  run.notBefore = performance.now() + 1000 * Math.min(run.crashes.length, MOST_CRASHES) ** 2;
  const isProven = run.crashes.length >= MOST_CRASHES && new Set(run.crashes).size >= Math.min(2, workers);
  return isProven
    ? failedTrail(run.index, `the run crashed ${run.crashes.length} times, the last with: ${reason}`)
    : undefined;
}

/** `workers` is how many could run the campaign. Returns false if a trail had to be thrown away. */
export function receive(cataloguer: Cataloguer, campaign: ActiveCampaign, report: Report, workers: number): boolean {
  const { key, workerId, crashes, isUnfit } = report;
  const trails = new Map(report.trails.map((trail) => [trail.runIndex, trail]));
  let isSound = true;
  for (const index of indexesIn(report)) {
    const run = campaign.open.get(index);
    if (run?.step !== key.step) continue;
    const crash = crashes.find(({ runIndex }) => runIndex === index);
    const trail =
      trails.get(index) ?? (crash && !isUnfit ? noteCrash(run, workerId, crash.reason, workers) : undefined);
    if (!trail) run.travelsAlone = true;
    else if (!answersJob(campaign, run, trail)) isSound = false;
    else {
      if (run.stage === 'start') campaign.pace.noteStart(trail);
      cataloguer.accept(campaign, run, trail);
    }
  }
  if (isUnfit)
    for (const run of campaign.open.values()) run.crashes &&= run.crashes.filter((each) => each !== workerId);
  if (!isSound) cataloguer.noteStaleCopy();
  campaign.release(report);
  return isSound;
}
