// Wording that the command line and the dashboard share.

import { type Campaign, relativeGap, type State } from './catalog.ts';
import type { Basin, Coverage } from './findings.ts';
import type { InputReport } from './outcomes.ts';
import { NATS_AWAY } from './pulse.ts';
import type { Worker } from './worker.ts';

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}m ${whole % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

export function describeStability({
  stability,
  morseIndex,
  morseIndexIsLowerBound,
}: Pick<State, 'stability' | 'morseIndex' | 'morseIndexIsLowerBound'>): string {
  return stability === 'saddle' ? `saddle, index ${morseIndexIsLowerBound ? '≥ ' : ''}${morseIndex}` : stability;
}

/** What a state's figures were until they last improved. */
export function describeEarlier({ earlier }: Pick<State, 'earlier'>): string | undefined {
  const last = earlier?.at(-1);
  return last && `${last.energy.toPrecision(8)}, ${last.stability}, on ${last.grid.join('×')}`;
}

export function describeInput({ energy, residual, distance }: InputReport): string {
  return `its own energy is ${energy.toPrecision(8)} and its residual ${residual.toExponential(1)}, and refinement moved it by ${distance.toPrecision(2)} in L2`;
}

export function describeStatus({ status, active, waitingForWorkers, waitingReason, runs, isCapped }: Campaign): string {
  if (waitingForWorkers) return waitingReason === NATS_AWAY ? 'waiting for NATS' : 'waiting for workers';
  if (status === 'completed' && runs.total > 0 && runs.converged === 0) return 'completed, but no run converged';
  if (status === 'completed' && isCapped) return 'completed, but short of its stopping rule';
  return status === 'running' && !active ? 'interrupted' : status;
}

export function gigabytes(bytes: number): string {
  return bytes < 1e8 ? `${Number((bytes / 1e6).toPrecision(3))} MB` : `${Number((bytes / 1e9).toPrecision(3))} GB`;
}

export function describeWorker({ draining, unfit }: Worker): string {
  if (draining) return 'draining';
  return (
    unfit.map(({ campaignId, reason }) => `unfit for ${campaignId}: ${reason.replace(/\p{Cc}/gu, ' ')}`).join('; ') ||
    'ready'
  );
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0)}%`;
}

/** How far `energy` is above `base`: as a share of it, unless that is zero or nearly so. A small gap never reads as none. */
export function describeGap(base: number, energy: number): string {
  const gap = 100 * relativeGap(base, energy);
  if (base === 0 || gap >= 1e4) return `+${(energy - base).toPrecision(3)}`;
  return `+${gap >= 0.1 ? gap.toFixed(2) : gap.toPrecision(2)}%`;
}

export function describeShare({ share, low, high }: Basin): string {
  return `${percent(share)} (${percent(low).slice(0, -1)}–${percent(high)})`;
}

/** Rounded up, so that it stays a bound. */
function percentAtMost(share: number): string {
  const step = 10 ** Math.max(-6, Math.min(0, Math.floor(Math.log10(100 * share)) - 1));
  return `${Number((Math.ceil((100 * share) / step - 1e-9) * step).toPrecision(3))}%`;
}

/** For a table: the bound, since an estimate of 0 only means that these runs are too few to show the chance. */
export function describeUnseen({ runs, unseenBound }: Pick<Coverage, 'runs' | 'unseenBound'>): string {
  return runs === 0 ? '' : `≤ ${percentAtMost(unseenBound)}`;
}

export function describeCoverage({
  runs,
  basins,
  unseenChance,
  unseenBound,
  confidence,
  estimatedStates,
  missedStates,
}: Coverage): string {
  const seenOnce = basins.filter(({ hits }) => hits === 1).length;
  const estimate =
    estimatedStates === undefined ? '' : `, of an estimated ${estimatedStates.toFixed(1)} within their reach`;
  const rare =
    basins.length > 1 && 2 * seenOnce > basins.length
      ? ` ${seenOnce} were seen only once, so these runs cannot tell how many there are.`
      : '';
  const missed = missedStates
    ? ` They missed ${plural(missedStates, 'stable state')} that other kinds of start found, so they are no guide to the whole landscape.`
    : '';
  const bound = `at most ${percentAtMost(unseenBound)} with ${percent(confidence)} confidence`;
  const isBounded = percentAtMost(unseenBound) !== '100%';
  const chance = [unseenChance > 0 && `about ${percent(unseenChance)}`, isBounded && bound]
    .filter(Boolean)
    .join(', and ');
  const outlook =
    runs > 1 && seenOnce === runs
      ? 'Each ended on a state of its own, so one more is likely to find something new.'
      : chance && runs > 1
        ? `The chance that one more finds something new is ${chance}.`
        : 'That is too few to say how likely one more is to find something new. "ritzscape extend" adds more.';
  return `${plural(runs, 'random start')} ended on ${plural(basins.length, 'state')}${estimate}.${rare}${missed}\n${outlook}`;
}

export function describeEnergy({
  problem,
  energy,
  energyError,
}: Pick<State, 'problem' | 'energy' | 'energyError'>): string {
  if (energyError !== undefined) return `energy ${describeMeasured(energy, energyError)}`;
  return problem.cell ? `energy density ${energy.toPrecision(9)}` : `energy ${energy.toPrecision(8)}`;
}

/** To the digits that its standard error leaves. */
export function describeMeasured(energy: number, error: number): string {
  const digits = Math.max(3, Math.min(8, 1 + Math.ceil(Math.log10(Math.abs(energy) / error)) || 8));
  return `${energy.toPrecision(digits)} ± ${error > 1e-12 * Math.abs(energy) ? error.toExponential(0) : 0}`;
}
