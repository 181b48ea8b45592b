import { problemParts } from '../../services/functional/describe.ts';
import { type Campaign, relativeGap } from '../../services/model/catalog.ts';
import { describeGap } from '../../services/model/describe.ts';
import { type ProblemJson, valueIn } from '../../services/model/problem-json.ts';
import { axesOf, isSearch, type Scope } from '../../services/model/sweep.ts';
import { number, parameterSymbol, tick } from '../../services/pictures/axis.ts';

export { percent } from '../../services/model/describe.ts';
export { number, parameterSymbol, tick };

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

/** With every digit that the user gave. */
export function given(value: number | number[]): string {
  return [value].flat().join(', ').replaceAll('-', '−');
}

/** A formula's text stays as it was typed. */
export function problemTitle(problem: ProblemJson, scope?: Scope): string {
  const [energy, ...parts] = problemParts(problem, scope);
  const shown = parts.map((part) => part.replace(/^\S+(?= )/, parameterSymbol).replace(/(?<=[ ,])-/g, '−'));
  return [energy, ...shown].join(' · ');
}

/** Only what tells a problem from the others of its sweep. */
export function pointTitle(problem: ProblemJson, scope: Scope): string {
  return axesOf(scope)
    .filter(({ values }) => values.length > 1)
    .map(({ name }) => `${parameterSymbol(name)} ${String(valueIn(problem, name)).replace(/^-/, '−')}`)
    .join(' · ');
}

/** What a problem's energies are: under a relaxed cell, they are for each unit of volume. */
export function energyName({ cell }: Pick<ProblemJson, 'cell'>): string {
  return cell ? 'energy density' : 'energy';
}

export function sides(lengths: readonly number[]): string {
  return lengths.map((length) => number(length, 6)).join(' × ');
}

/** A symbol keeps its case: p2 is a plane group, and P2 a space group. */
export function capitalized(text: string): string {
  if (/^(bcc|fcc|hcp|[pc][\dmg]+)\b/.test(text)) return text;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

/** Such as P6₃/mmc, or Ia3̄d with its bar. */
export function typesetGroup(symbol: string): string {
  return symbol.replace(/_(\d)/g, (_, digit) => SUBSCRIPTS[digit]).replace(/-(\d)/g, '$1\u0305');
}

/** Its number cannot be taken for a rank, its directions do not break, and its group is set as in the Tables. */
export function typesetName(name: string): string {
  return name
    .replace(/ #(\d+)$/, ' (variant\u00a0$1)')
    .replace(/\[[-\d ]+\]/g, (direction) => direction.replaceAll(' ', '\u00a0').replaceAll('-', '−'))
    .replace(/^[PIFCRAB][\w/-]+(?=: )|(?<=^irregular \()P-1/, typesetGroup);
}

export function campaignTitle({ id, name, problem, scope }: Campaign): string {
  const kind = scope.following ? 'follow' : isSearch(scope) && scope.goal?.kind;
  return [name.length > 40 ? `${name.slice(0, 39)}…` : name, kind, problemTitle(problem, scope), id]
    .filter(Boolean)
    .join(' · ');
}

/** A name that opens with one of a formula's fields keeps its case. */
export function stateTitle(
  name: string,
  { fields = {}, define = {} }: Pick<ProblemJson, 'fields' | 'define'> = {},
): string {
  const [word] = name.split(/[^\p{L}\d_]/u);
  return Object.hasOwn(fields, word) || Object.hasOwn(define, word)
    ? typesetName(name)
    : capitalized(typesetName(name));
}

export function moment(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
