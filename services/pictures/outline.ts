// Pictures of a field that fills only a part of its box. The dashboard imports this too.
import { depthsOn, levelsAt } from '../functional/outline.ts';
import type { Field, Problem } from '../model/problem.ts';
import { hasShape } from '../model/walls.ts';
import { TO_EYE } from './camera.ts';
import { isFlat, type Rgb } from './colours.ts';
import type { Body, Paint } from './paint.ts';
import { placeOf } from './samples.ts';

/** With a shape, `depths` says how far each sample lies within its rim. */
export type Outlined = Field & { depths?: Float64Array };

const GLASS = { colour: [150, 160, 178] as Rgb, opacity: 0.16 };
/** The quarter nearest the eye is cut away if its share of solid is within this of the whole's. It then shows nothing new. */
const ALIKE = 0.3;

export function outlined(problem: Problem, field: Field): Outlined {
  return hasShape(problem) ? { ...field, depths: depthsOn(problem, field.shape) } : field;
}

/** What lies outside a shape means nothing. */
export function valuesWithin({ values, depths }: Outlined): Float64Array {
  return depths ? values.filter((_, at) => depths[at % depths.length] >= 0) : values;
}

/** A shape's box is not its wall. */
export function wallsShown({ walls, depths }: Outlined): boolean[] | undefined {
  return depths ? undefined : walls;
}

/** For each sample, how far it lies outside that quarter. */
function beyondQuarter(field: Field): Float64Array {
  const places = field.shape.map((side, axis) =>
    Array.from({ length: side }, (_, index) => placeOf(field, axis, index)),
  );
  const beyond = (position: readonly number[], axis: number): number =>
    Math.sign(TO_EYE[axis]) * (field.lengths[axis] / 2 - position[axis]);
  return levelsAt((position) => Math.max(beyond(position, 0), beyond(position, 1)), places);
}

function solidShare({ field, level, sign }: Body, isCounted: (at: number) => boolean): number {
  const counted = field.values.filter((_, at) => isCounted(at));
  return counted.filter((value) => sign * (value - level) > 0).length / counted.length;
}

function clipped(body: Body, depths: Float64Array): Body {
  const { field, level, sign } = body;
  const [steepness, isWhole] = [(0.4 * field.shape[0]) / field.lengths[0], isFlat(field.values)];
  // Half a cell in, so that a solid never lies on the glass or on the box.
  const rimAt = (at: number): number => steepness * depths[at] - 0.2;
  const values = field.values.map(
    (value, at) => level + sign * Math.min(isWhole ? 1 : sign * (value - level), rimAt(at)),
  );
  return { ...body, field: { ...field, values } };
}

/** Solids end at the rim, which is drawn as glass. Those that would hide their inside are cut open. */
export function inShape(paint: Paint): Paint {
  return {
    ...paint,
    bodiesLike(reference: Outlined): (field: Outlined) => Body[] {
      const { depths } = reference;
      if (!depths || reference.shape.length !== 3) return paint.bodiesLike(reference);
      const [bodiesOf, beyond] = [paint.bodiesLike(reference), beyondQuarter(reference)];
      const isOpened = bodiesOf(reference).every((body) => {
        const near = solidShare(body, (at) => depths[at] > 0 && beyond[at] < 0);
        return Math.abs(near / solidShare(body, (at) => depths[at] > 0) - 1) < ALIKE;
      });
      return (field) => {
        const own = field.depths as Float64Array;
        const kept = isOpened ? beyondQuarter(field).map((each, at) => Math.min(each, own[at])) : own;
        const { colour, opacity } = GLASS;
        const shell = {
          ...field,
          values: own.map((depth) => (depth * field.shape[0]) / field.lengths[0]),
        };
        const glass = { field: shell, level: 0, sign: 1, surface: colour, cut: colour, opacity };
        return [...bodiesOf(field).map((body) => clipped(body, kept)), glass];
      };
    },
  };
}
