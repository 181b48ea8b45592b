// Several fields in 3D: a solid for each phase but the one that surrounds them.
import { rangeOf } from '../../field/statistics.ts';
import { componentCount, type Field, product } from '../../model/problem.ts';
import { isFlat, type Rgb } from '../colours.ts';
import type { Body } from '../paint.ts';
import { componentOf } from '../samples.ts';
import type { Mixture, Palette } from './swatches.ts';

const SEE_THROUGH = 0.4;
/** A phase is hidden if less than this share of its surface faces the surrounding one, or is cut by the box. */
const LEAST_EXPOSED = 0.15;

function distancesTo(field: Field, { at }: Mixture): Float64Array {
  const distances = new Float64Array(product(field.shape));
  for (const [index, value] of at.entries()) {
    const { values } = componentOf(field, index);
    for (let point = 0; point < values.length; point++) distances[point] += (values[point] - value) ** 2;
  }
  return distances.map(Math.sqrt);
}

/** How much nearer each point is to one mixture than to any other. */
function leadOf(distances: readonly Float64Array[], own: number): Float64Array {
  const lead = new Float64Array(distances[own].length).fill(Number.POSITIVE_INFINITY);
  for (const other of distances.toSpliced(own, 1))
    for (let point = 0; point < lead.length; point++)
      lead[point] = Math.min(lead[point], other[point] - distances[own][point]);
  return lead;
}

/** Counts of samples, by the mixture that each is nearest. */
interface Census {
  volumes: number[];
  /** Those on the faces of the box. */
  cuts: number[];
  /** `[one][other]` counts the neighbouring pairs. */
  contacts: number[][];
}

function censusOf({ shape }: Field, distances: readonly Float64Array[]): Census {
  const nearest = new Uint16Array(distances[0].length);
  for (const [index, each] of distances.entries())
    for (let point = 0; point < each.length; point++)
      if (each[point] < distances[nearest[point]][point]) nearest[point] = index;
  const contacts = distances.map(() => distances.map(() => 0));
  const [volumes, cuts] = [distances.map(() => 0), distances.map(() => 0)];
  for (const own of nearest) volumes[own]++;
  for (const [axis, side] of shape.entries()) {
    const stride = product(shape.slice(axis + 1));
    for (let point = 0; point < nearest.length; point++) {
      const [one, other] = [nearest[point], nearest[point + stride]];
      const place = Math.floor(point / stride) % side;
      if (place === 0 || place === side - 1) cuts[one]++;
      if (one === other || place === side - 1) continue;
      contacts[one][other]++;
      contacts[other][one]++;
    }
  }
  return { volumes, cuts, contacts };
}

interface Choice {
  index: number;
  level: number;
  opacity: number;
}

function chooseSolids(reference: Field, mixtures: readonly Mixture[]): Choice[] {
  const distances = mixtures.map((mixture) => distancesTo(reference, mixture));
  const { volumes, cuts, contacts } = censusOf(reference, distances);
  const around = volumes.indexOf(Math.max(...volumes));
  const others = [...mixtures.keys()].filter((index) => index !== around);
  const present = others.filter((index) => volumes[index] > 0);
  if (present.length === 0) {
    // A weak pattern reaches no second phase, so the solid is its half that comes closest to one.
    const ranges = others.map((index) => ({ index, ...rangeOf(leadOf(distances, index)) }));
    const [{ index, min, max }] = ranges.sort((a, b) => b.max - a.max);
    return [{ index, level: (min + max) / 2, opacity: 1 }];
  }
  const defects = present.filter((index) => mixtures[index].isDefect);
  const shown = defects.length > 0 ? defects : present;
  const surfaceOf = (index: number): number => contacts[index].reduce((sum, each) => sum + each, cuts[index]);
  const hidden = shown.filter((index) => contacts[index][around] + cuts[index] < LEAST_EXPOSED * surfaceOf(index));
  const hides = (index: number): boolean => !hidden.includes(index) && hidden.some((each) => contacts[index][each] > 0);
  return shown.map((index) => ({ index, level: 0, opacity: hides(index) ? SEE_THROUGH : 1 }));
}

export function phaseBodiesLike(palette: Palette, reference: Field): (field: Field) => Body[] {
  const mixtures = palette.swatches.filter((swatch): swatch is Mixture => swatch.at !== undefined);
  const choices = chooseSolids(reference, mixtures);
  return (field) => {
    const components = Array.from({ length: componentCount(field) }, (_, index) => componentOf(field, index));
    if (components.every(({ values }) => isFlat(values))) {
      const colour = palette.colourAt(components.map(({ values }) => values[0]));
      return [{ field: components[0], level: 0, sign: 1, surface: colour, cut: colour, opacity: 1 }];
    }
    const distances = mixtures.map((mixture) => distancesTo(field, mixture));
    return choices
      .map(({ index, level, opacity }) => {
        const { colour, label } = mixtures[index];
        const cut = colour.map((part) => part + 0.25 * (255 - part)) as Rgb;
        const lead = { ...field, values: leadOf(distances, index) };
        const words = level === 0 ? label : `the half of this weak pattern that comes ${label}`;
        return { field: lead, level, sign: 1, surface: colour, cut, opacity, label: words };
      })
      .filter(({ field: { values }, level }) => rangeOf(values).max > level);
  };
}
