import { describeProblem } from '../../services/functional/describe.ts';
import type { Problem } from '../../services/model/problem.ts';
import type { Scope } from '../../services/model/sweep.ts';

/** With a true minus sign, and an exponent only for very small or large values. */
export function number(value: number, digits: number = 4): string {
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 10 ** digits);
  return (value === 0 ? '0' : isPlain ? value.toPrecision(digits) : value.toExponential(digits - 1)).replaceAll(
    '-',
    '−',
  );
}

/** For axes: no trailing zeros. */
export function tick(value: number): string {
  return number(value, 6)
    .replace(/(\.\d*?)0+(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '');
}

export { percent } from '../../services/model/describe.ts';

export function gap(energy: number, lowest: number): string {
  return energy === lowest ? 'lowest' : `+${(100 * (energy / lowest - 1)).toFixed(energy < 2 * lowest ? 2 : 0)}%`;
}

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function problemTitle(problem: Problem, scope?: Scope): string {
  return describeProblem(problem, scope).replace('epsilon', 'ε').replaceAll(', ', ' · ').replaceAll(' -', ' −');
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function moment(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
