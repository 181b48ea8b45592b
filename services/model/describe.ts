// Wording that the command line and the dashboard share.

import type { Campaign, State } from './catalog.ts';
import type { Basin, Coverage } from './findings.ts';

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

export function describeStatus({ status, active, waitingForWorkers }: Campaign): string {
  if (waitingForWorkers) return 'waiting for workers';
  return status === 'running' && !active ? 'interrupted' : status;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0)}%`;
}

export function describeShare({ share, low, high }: Basin): string {
  return `${percent(share)} (${percent(low).slice(0, -1)}–${percent(high)})`;
}

/** For a table. An estimate of 0 only means that the chance is too small for these runs to show. */
export function describeUnseen({ runs, unseenChance }: Pick<Coverage, 'runs' | 'unseenChance'>): string {
  if (runs === 0) return '';
  return unseenChance > 0 ? percent(unseenChance) : `< 1 in ${runs}`;
}

export function describeCoverage({ runs, basins, unseenChance, estimatedStates }: Coverage): string {
  const chance = unseenChance > 0 ? `about ${percent(unseenChance)}` : `below about 1 in ${runs}`;
  const estimate =
    estimatedStates === undefined ? '' : `, of an estimated ${estimatedStates.toFixed(1)} within their reach`;
  return `${plural(runs, 'random start')} ended on ${plural(basins.length, 'state')}${estimate}.\nThe chance that one more finds something new is ${chance}.`;
}
