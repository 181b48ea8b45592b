import type { Rgb } from '../colours.ts';

/** A colour, and the drawn values of the fields that it stands for. */
export interface Swatch {
  colour: Rgb;
  label: string;
  /** Absent if it stands for no one mixture. */
  at?: readonly number[];
  /** Where there is any of it, a 3D picture shows it alone. */
  isDefect?: boolean;
}

export type Mixture = Swatch & { at: readonly number[] };

/** Colours for several fields at once, with the key to them. */
export interface Palette {
  swatches: Swatch[];
  colourAt(point: ArrayLike<number>): Rgb;
}

/** One for each field. The first seven are Okabe and Ito's, which stay apart under colour blindness. */
export const FIELD_COLOURS: readonly Rgb[] = [
  [230, 159, 0],
  [0, 114, 178],
  [0, 158, 115],
  [204, 121, 167],
  [86, 180, 233],
  [213, 94, 0],
  [240, 228, 66],
  [120, 94, 160],
];
export const PALE: Rgb = [226, 231, 238];
export const DARK: Rgb = [44, 40, 66];

/** The weights need not add up to 1. */
export function blend(swatches: readonly Swatch[], weights: ArrayLike<number>): Rgb {
  let [red, green, blue, total] = [0, 0, 0, 0];
  for (let index = 0; index < swatches.length; index++) {
    const { colour } = swatches[index];
    red += weights[index] * colour[0];
    green += weights[index] * colour[1];
    blue += weights[index] * colour[2];
    total += weights[index];
  }
  return [red / total, green / total, blue / total];
}

export function squaredDistance(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < one.length; index++) sum += (one[index] - other[index]) ** 2;
  return sum;
}
