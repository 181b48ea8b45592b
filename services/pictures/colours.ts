// The dashboard imports this too, so it must not need Node.
import { interfaceLevel, meanOf, rangeOf } from '../field/statistics.ts';

export type Rgb = [red: number, green: number, blue: number];

/** Blue through white to orange, which stay apart under the common kinds of colour blindness. */
export const DIVERGING: readonly Rgb[] = [
  [33, 86, 165],
  [84, 144, 208],
  [168, 205, 232],
  [246, 244, 240],
  [250, 206, 150],
  [238, 146, 66],
  [196, 84, 20],
];

/** `position` runs from −1 to 1. */
export function divergingColour(position: number): Rgb {
  const scaled = ((Math.max(-1, Math.min(1, position)) + 1) / 2) * (DIVERGING.length - 1);
  const below = Math.min(Math.floor(scaled), DIVERGING.length - 2);
  return DIVERGING[below].map(
    (part, channel) => part + (scaled - below) * (DIVERGING[below + 1][channel] - part),
  ) as Rgb;
}

/** The value at the end of the colour map: 1, unless the field goes well past it. */
export function colourLimit(values: Float64Array): number {
  const { min, max } = rangeOf(values);
  const largest = Math.max(max, -min);
  return largest < 1.2 ? 1 : largest;
}

/** The region that a 3D picture shows as a solid: where sign·(u − level) > 0. */
export interface Solid {
  level: number;
  sign: number;
}

/** The smaller phase, which is the one that a droplet or a tube encloses. */
export function solidOf(values: Float64Array): Solid {
  const level = interfaceLevel(values);
  return { level, sign: meanOf(values) < level - 1e-6 ? 1 : -1 };
}

export function isFlat(values: Float64Array): boolean {
  const { min, max } = rangeOf(values);
  return max - min < 1e-6;
}
