// Fields that turn into each other at no cost have a ring or a sphere of phases, which no list of colours covers.
import { valueAt } from '../../formula/point.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import type { Problem } from '../../model/problem.ts';
import type { Rgb } from '../colours.ts';
import { fromDrawn, readOut, type Variable } from '../scale.ts';
import { blend, DARK, FIELD_COLOURS, PALE, type Palette, type Swatch } from './swatches.ts';

/** For each component, its positive end and its negative one. Round a ring that is orange, pale, blue and dark. */
const ENDS: readonly Rgb[] = [FIELD_COLOURS[0], FIELD_COLOURS[1], PALE, DARK, ...FIELD_COLOURS.slice(2)];
const CORE: Rgb = [150, 60, 110];
/** In radians, so that neither is a whole share of a turn. */
const TRIAL_ANGLES = [0.7, 2.3];

/** The fields that the energy of a uniform mixture lets turn into each other, about zero. */
function turningFields(problem: Problem, phases: readonly number[][]): number[] {
  const { density } = sourceOf(problem);
  // Off the phases too, since a phase at the origin turns into itself.
  const points = phases.flatMap((phase) => [phase, phase.map((value, index) => 0.6 * value + 0.01 * (index + 1))]);
  const isAlike = (one: number[], other: number[]): boolean => {
    const [before, after] = [one, other].map((field) => valueAt(density, { field }));
    return Math.abs(after - before) <= 1e-9 * Math.abs(before) + 1e-14;
  };
  const moved = (field: number[], [one, other]: number[], angle: number, stretch: number = 1): number[] => {
    const [cos, sin] = [stretch * Math.cos(angle), stretch * Math.sin(angle)];
    return field.with(one, cos * field[one] - sin * field[other]).with(other, sin * field[one] + cos * field[other]);
  };
  // Fields that only their slopes matter to, such as displacements, turn too, but have no ring.
  const turns = (...pair: number[]): boolean =>
    points.every((field) => TRIAL_ANGLES.every((angle) => isAlike(field, moved(field, pair, angle)))) &&
    !points.every((field) => isAlike(field, moved(field, pair, 0, 0.5)));
  const indices = [...problem.fields.keys()];
  const groups = indices.map((one) => indices.filter((other) => other === one || turns(one, other)));
  return groups.find(({ length }) => length > 1) ?? [];
}

/** The colour gives the direction of the vector that those fields make. Nothing if there is no such vector. */
export function paletteByDirection(
  problem: Problem,
  drawnPhases: readonly number[][],
  variables: readonly Variable[],
): Palette | undefined {
  const phases = drawnPhases.map((phase) => phase.map((value, index) => fromDrawn(variables[index], value)));
  const members = turningFields(problem, phases);
  const sizes = phases.map((phase) => Math.hypot(...members.map((index) => phase[index])));
  const radius = Math.max(...sizes);
  if (!members.some((index) => radius > 0.1 * variables[index].half)) return undefined;
  const swatchOf = (colour: Rgb, along?: number, sign: number = 0): Swatch => {
    const values = phases[sizes.indexOf(radius)].map((value, index) =>
      members.includes(index) ? Number(index === along) * sign * radius : value,
    );
    const words = members.map(
      (index) => `${variables[index].name} = ${readOut({ centre: 0, half: radius }, values[index] / radius)}`,
    );
    const at = values.map((value, index) => (value - variables[index].centre) / variables[index].half);
    return { colour, at, label: `nearest ${words.join(', ')}` };
  };
  const swatches = [
    ...members.flatMap((index, place) =>
      [1, -1].map((sign, end) => swatchOf(ENDS[(2 * place + end) % ENDS.length], index, sign)),
    ),
    { ...swatchOf(CORE), isDefect: true },
  ];
  const weights = new Float64Array(swatches.length);
  return {
    swatches,
    colourAt(point: ArrayLike<number>): Rgb {
      let [squares, sum] = [0, 0];
      for (const [place, index] of members.entries()) {
        const share = fromDrawn(variables[index], point[index]) / radius;
        weights[2 * place] = Math.max(0, share);
        weights[2 * place + 1] = Math.max(0, -share);
        squares += share ** 2;
        sum += Math.abs(share);
      }
      // The core's share of the colour falls from all at zero to none at the full length.
      const core = Math.max(0, 1 - squares) ** 2;
      weights[2 * members.length] = sum > 1e-6 ? (sum * core) / (1 - core) : 1;
      return blend(swatches, weights);
    },
  };
}
