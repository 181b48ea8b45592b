// The numbers and names along an axis. The dashboard imports this too, so it must not need Node.
import { PARAMETERS } from '../functional/registry.ts';
import type { ProblemJson } from '../model/problem-json.ts';
import { letterFor } from './letters.ts';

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

/** Round values that span `low` to `high` in about `steps` steps. */
export function roundTicks(low: number, high: number, steps: number): number[] {
  const rough = (high - low || Math.abs(high) / 10 || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.floor(low / step - 1e-9);
  const last = Math.max(first + 1, Math.ceil(high / step + 1e-9));
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** Values such as 0.02, 0.05 and 0.1 that span `low` to `high`, both positive. */
export function logarithmicTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => 10 ** (first + index));
  const ticks = powers.flatMap((power) => (powers.length > 4 ? [1] : [1, 2, 3, 5]).map((digit) => digit * power));
  return ticks.slice(
    ticks.findLastIndex((each) => each <= low),
    ticks.findIndex((each) => each >= high) + 1,
  );
}

/** Short, for titles and keys. */
export function parameterSymbol(name: string): string {
  return letterFor(name);
}

/** For an axis. A formula's names mean nothing that a built-in energy's do. */
export function parameterTitle(name: string, problem?: ProblemJson): string {
  if (problem?.fields) return Object.hasOwn(problem.fields, name) ? `the mean of ${letterFor(name)}` : letterFor(name);
  return name === 'mass' ? 'm, the mass' : (PARAMETERS[name]?.meaning ?? name);
}
