import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Appearance } from './appearance.ts';

/** A field that is being sized up. */
export interface Subject {
  problem: Problem;
  /** In the reduced variable. It has walls wherever its faces do not meet. */
  field: ReducedField;
  appearance: Appearance;
  /** Whether it nearly obeys the steady equation, which settles most doubts. */
  isBalanced: boolean;
  /** Whether the box is only the default one. */
  isBoxAssumed: boolean;
  /** From the reduced variable back to the file's own numbers. */
  inFile(value: number): number;
}

/** A doubt stops an import, and a warning goes with its result. */
export interface Judgement {
  doubt?: string;
  warning?: string;
}

/** To so many digits, as a message gives it. */
export function about(value: number, digits: number = 3): number {
  return Number(value.toPrecision(digits));
}

export function spacingsOf({ shape, lengths }: ReducedField): number[] {
  return lengths.map((length, axis) => length / shape[axis]);
}

/** The largest over the smallest. */
export function spreadOf(numbers: readonly number[]): number {
  return Math.max(...numbers) / Math.min(...numbers);
}
