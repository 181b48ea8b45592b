import type { Problem } from '../../model/problem.ts';
import type { Appearance } from './appearance.ts';
import type { Reading } from './reading.ts';

/** A field under one reading. */
export interface Subject extends Reading {
  /** In the reading's box, and at the field's mean. */
  problem: Problem;
  /** The sides of its cells. */
  spacings: number[];
  /** In the reduced variable. */
  appearance: Appearance;
  /** What is left of the steady equation, from 0 to 1. */
  imbalance: number;
  /** Whether it nearly obeys that equation, which excuses any look. */
  isBalanced: boolean;
  hasStrangeLevels?: boolean;
  /** Why its size does not suit the box, if it does not. */
  misfit?: 'cramped' | 'unequal cells' | 'width' | 'waves';
  /** From the reduced variable back to the file's own numbers, and the other way. */
  inFile(value: number): number;
  inReduced(value: number): number;
}

/** To so many digits, as a message gives it. */
export function about(value: number, digits: number = 3): number {
  return Number(value.toPrecision(digits));
}

/** The largest over the smallest. */
export function spreadOf(numbers: readonly number[]): number {
  return Math.max(...numbers) / Math.min(...numbers);
}
