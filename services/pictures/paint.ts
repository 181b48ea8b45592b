// The dashboard imports this too, so it must not need Node.
import type { Field } from '../model/problem.ts';
import { divergingColour, isFlat, type Rgb, type Solid, solidOf } from './colours.ts';

/** One solid of a 3D picture. If its field is flat, it fills the box. */
export interface Body extends Solid {
  field: Field;
  surface: Rgb;
  /** Where the box cuts it. */
  cut: Rgb;
  opacity: number;
  /** The phase that it is, if several fields are drawn together. */
  label?: string;
}

/** How drawn values become colours. */
export interface Paint {
  /** Of one value for each drawn field. */
  colourAt(point: ArrayLike<number>): Rgb;
  /** The reference decides which parts are solid, so that a film or a section keeps to one choice. */
  bodiesLike(reference: Field): (field: Field) => Body[];
}

const RAMP = Array.from({ length: 511 }, (_, index) => divergingColour(index / 255 - 1));

/** One field, from blue at −limit to orange at +limit. */
export function rampPaint(limit: number): Paint {
  return {
    colourAt: (point) => RAMP[Math.round(255 * (1 + Math.max(-1, Math.min(1, point[0] / limit))))],
    bodiesLike(reference: Field): (field: Field) => Body[] {
      const solid = solidOf(reference.values);
      const surface = divergingColour(0.72 * solid.sign);
      return (field) => {
        const cut = divergingColour(isFlat(field.values) ? field.values[0] : 0.42 * solid.sign);
        return [{ ...solid, field, surface, cut, opacity: 1 }];
      };
    },
  };
}
