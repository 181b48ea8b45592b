import { onAxes } from '../../field/axes.ts';
import { neighbours } from '../../field/indexing.ts';
import { interfaceLevel, rangeOf } from '../../field/statistics.ts';
import { mirrored } from '../../field/walls.ts';
import type { Pattern } from '../../model/pattern.ts';
import { product, type ReducedField } from '../../model/problem.ts';
import { pick } from '../../model/section.ts';
import type { Topology } from '../../model/topology.ts';
import { type Domain, domainsOf, shareOf } from './domains.ts';
import { readDroplets } from './droplets.ts';
import type { Plane } from './plane.ts';
import { readStripes } from './stripes.ts';

/** A field is constant along an axis if no step there changes it by this share of its range. */
const FLAT_STEP = 1e-4;
/** The least alignment of layers that have a common direction, which a zigzag of ±30° has, and of flat ones. */
const LEAST_ALIGNMENT = { common: 0.5, flat: 0.995 };
/** Parallel layers of one phase that differ in width by more than this factor are a patch, and do not fill the box. */
const MOST_UNEVEN = 2.5;
/** With more of either phase than this in whole droplets, stripes are mixed with droplets. */
const MOST_ROUND = 0.1;

function variesAlong({ shape, values }: ReducedField, axis: number, least: number): boolean {
  const stride = product(shape.slice(axis + 1));
  for (let at = stride; at < values.length; at++)
    if (Math.abs(values[at] - values[at - stride]) > least && at % (stride * shape[axis]) >= stride) return true;
  return false;
}

/** On those axes alone, and less the level that parts its phases. */
function sectionOn(field: ReducedField, axes: readonly number[]): ReducedField {
  const level = interfaceLevel(field.values);
  const walls = field.walls && pick(field.walls, axes);
  const values = onAxes(field, axes);
  for (let at = 0; at < values.length; at++) values[at] -= level;
  return {
    shape: pick(field.shape, axes),
    lengths: pick(field.lengths, axes),
    values,
    ...(walls?.includes(true) && { walls }),
  };
}

/** 1 if the field's gradients all lie along one line, and 0 if they favour none. */
function alignmentOf({ shape, lengths, values, walls }: ReducedField): number {
  const slopes = shape.map((side, axis) => {
    const [ahead, behind] = [1, -1].map((step) => neighbours(shape, axis, step));
    const isAtWall = (at: number): boolean => Boolean(walls?.[axis]) && ahead[at] < behind[at];
    return values.map((_, at) =>
      isAtWall(at) ? 0 : ((values[ahead[at]] - values[behind[at]]) * side) / lengths[axis],
    );
  });
  const tensor = slopes.map((one) => slopes.map((other) => one.reduce((sum, slope, at) => sum + slope * other[at], 0)));
  const trace = tensor.reduce((sum, row, axis) => sum + row[axis], 0);
  const purity = tensor.flat().reduce((sum, entry) => sum + (entry / trace) ** 2, 0);
  return Math.sqrt(Math.max(0, (shape.length * purity - 1) / (shape.length - 1)));
}

function isEvenlyLayered(line: ReducedField): boolean {
  const { values } = mirrored(line);
  const crossings = [...values.keys()].filter((at) => values[at] > 0 !== (values.at(at - 1) as number) > 0);
  const widths = crossings.map((at, place) => (crossings[place + 1] ?? crossings[0] + values.length) - at);
  return widths.every((width, place) =>
    widths.every((other, otherPlace) => (place - otherPlace) % 2 !== 0 || width <= MOST_UNEVEN * other),
  );
}

function readPlane(plane: Plane, topology: Topology, period: number): Omit<Pattern, 'axes'> | undefined {
  const { enclosed, count, phases } = topology;
  const [lesser] = phases.toSorted((a, b) => a.volumeFraction - b.volumeFraction);
  const sign = enclosed || lesser.sign;
  const domains = domainsOf(plane, sign);
  // Where domains all but touch, the samples alone can count them wrongly.
  const droplets = enclosed && domains.length === count ? readDroplets(plane, domains) : undefined;
  if (droplets || domains.every(({ isRound }) => isRound)) return droplets;
  const isMixed = (some: Domain[]): boolean => shareOf(some, ({ isRound, isCut }) => isRound && !isCut) > MOST_ROUND;
  if (isMixed(domains) || isMixed(domainsOf(plane, -sign))) return undefined;
  const marks = readStripes(plane, period, lesser.volumeFraction);
  return marks && { kind: alignmentOf(plane) >= LEAST_ALIGNMENT.common ? 'layers' : 'winding', spacing: period, marks };
}

/** The droplets or layers that fill a fixed box, with their defects. Nothing if it holds neither, or a mixture. */
export function readPattern(field: ReducedField, topology: Topology): Pattern | undefined {
  if (topology.morphology === 'uniform' || topology.hasJunctions) return undefined;
  const { min, max } = rangeOf(field.values);
  const axes = [...field.shape.keys()].filter((axis) => variesAlong(field, axis, FLAT_STEP * (max - min)));
  // A period of any layers has two interfaces.
  const period = (2 * product(field.lengths)) / topology.area;
  const rounded = (length: number): number => Number(length.toPrecision(6));
  if (axes.length === 2) {
    const read = readPlane(sectionOn(field, axes), topology, period);
    const marks = read?.marks.map(({ kind, at }) => ({ kind, at: at.map(rounded) })) ?? [];
    return read && { kind: read.kind, axes, spacing: rounded(read.spacing), marks };
  }
  if (topology.morphology !== 'lamellar') return undefined;
  const isPerfect =
    axes.length === 1
      ? isEvenlyLayered(sectionOn(field, axes))
      : topology.eulerCharacteristic === 0 && alignmentOf(field) >= LEAST_ALIGNMENT.flat;
  return isPerfect ? { kind: 'layers', axes, spacing: rounded(period), marks: [] } : undefined;
}
