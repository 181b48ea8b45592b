import { describeProblem } from '../../services/functional/describe.ts';
import { PARAMETERS } from '../../services/functional/registry.ts';
import { relativeGap } from '../../services/model/catalog.ts';
import { describeGap } from '../../services/model/describe.ts';
import type { Problem } from '../../services/model/problem.ts';
import { axesOf, type Scope } from '../../services/model/sweep.ts';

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

/** As a difference where a share of the lowest energy would say nothing, since that is zero or nearly so. */
export function gap(energy: number, lowest: number): string {
  if (energy === lowest) return 'lowest';
  const share = relativeGap(lowest, energy);
  if (lowest === 0 || share >= 100) return `+${number(energy - lowest, 3)}`;
  return share < 1 ? describeGap(lowest, energy) : `+${(100 * share).toFixed(0)}%`;
}

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** The letter that a parameter's meaning opens with, or else its name. */
export function parameterSymbol(name: string): string {
  return /^(\S+), /.exec(PARAMETERS[name]?.meaning ?? '')?.[1] ?? name;
}

export function problemTitle(problem: Problem, scope?: Scope): string {
  return describeProblem(problem, scope)
    .split(', ')
    .map((part) => part.replace(/^\S+(?= )/, parameterSymbol).replace(/(?<=[ ,])-/g, '−'))
    .join(' · ');
}

/** Only what tells a problem from the others of its sweep. */
export function pointTitle(problem: Problem, scope: Scope): string {
  return axesOf(scope)
    .filter(({ values }) => values.length > 1)
    .map(({ name }) => `${parameterSymbol(name)} ${String(problem[name]).replace(/^-/, '−')}`)
    .join(' · ');
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function moment(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
