// Wording that the command line and the dashboard share.
import type { Campaign, State } from './catalog.ts';
import type { Problem } from './problem.ts';

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}m ${whole % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

export function describeProblem({ dim, epsilon, mass, lengths }: Problem): string {
  const box = lengths.every((length) => length === 1) ? '' : `, box ${lengths.join('×')}`;
  return `${dim}D, epsilon ${epsilon}, mass ${mass}${box}`;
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
