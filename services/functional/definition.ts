import type { ScaledWell } from './well.ts';

export interface Parameter {
  meaning: string;
  range: 'positive' | 'non-negative' | 'any';
  /** For a pair of numbers, such as "A,B". A single number can be swept; a pair cannot. */
  pair?: string;
  /** The pair's two numbers differ, and their order means nothing. */
  isInterval?: boolean;
  default?: number | number[];
}

/** The quadratic part is ½ ∫ c S c, where S multiplies a wave of number k by the sum of coefficient·(k²)^power. */
export type FourierSymbol = { power: number; coefficient: number }[];

export interface Scales {
  /** The shortest length in a steady state, on the scale of ε in tanh(x/√2ε). It sets the grid and the tolerance. */
  width: number;
  /** The wave number of its patterns, if they have a size of their own. It sets the starts. */
  wave?: number;
}

/** What people are told of a free energy, built in or typed. */
export type Description = Pick<
  Functional<Record<string, unknown>>,
  'name' | 'title' | 'variable' | 'formula' | 'parameters' | 'phaseNames' | 'mass' | 'otherVariable'
>;

/** A free energy: a quadratic part with a Fourier symbol, plus a pointwise well, at a fixed mean. */
export interface Functional<Values = never> {
  name: string;
  title: string;
  /** The field's letter in `formula`. */
  variable: string;
  /** The energy density, as plain text. */
  formula: string;
  /** The same as a user would type it. A pair such as `chains` is `chains1` and `chains2` there. */
  typed: string;
  /** In the order that problem ids depend on. Raising the first widens the interfaces. */
  parameters: Record<string, Parameter>;
  /** For the low phase and the high one, in the names of states. */
  phaseNames: [string, string];
  /** The open interval that the mean lies in, and its value when none is given. */
  mass(values: Values): { above: number; below: number; usual: number };
  symbol(values: Values): FourierSymbol;
  well(values: Values & { mass: number }): ScaledWell;
  scales(values: Values, well: ScaledWell): Scales;
  /** Why these values cannot be computed with, and the remedy. */
  refusal?(values: Values, well: ScaledWell): string | undefined;
  /** Where many codes use another variable: this one is `scale` times theirs. */
  otherVariable?: { scale: number; meaning: string };
  /** The preset that bears its name. */
  example: Partial<Values> & { dim: number; mass?: number; lengths?: number[]; runs: number };
}
