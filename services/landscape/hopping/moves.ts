// What a hop puts inside its ball.
import { isNearlyUniform } from '../../energy/uniform.ts';
import { fourierOf } from '../../field/fourier.ts';
import { rearranged, stridesOf, wrap } from '../../field/indexing.ts';
import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { rangeOf, spreadOf } from '../../field/statistics.ts';
import type { ReducedField } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import type { Site, Terrain } from './terrain.ts';

/** A field over the whole box, of which the hop takes the part inside the ball. */
export type Move = (site: Site, random: Random) => Float64Array;

/** The half-width of the noise's shell, as a share of the leading wave. */
const SHELL = 0.15;
/** In periods: the reach of the patch whose order is spread, and the usual length of a slide. */
const SEED_REACH = 1.5;
const SLIDE = 0.4;
/** A filling a little weaker than the pattern gives way to it at the rim. */
const FILLING_STRENGTH = 0.8;

/** Each point takes the value from so many cells further on. A wall is a mirror. */
function shifted({ shape, walls, values }: ReducedField, cells: readonly number[]): Float64Array {
  const strides = stridesOf(shape);
  return rearranged(values, shape, (axis, index) => {
    const from = wrap(index + cells[axis], (walls?.[axis] ? 2 : 1) * shape[axis]);
    return Math.min(from, 2 * shape[axis] - 1 - from) * strides[axis];
  });
}

function broughtFrom(place: readonly number[], { terrain, centre }: Site): Float64Array {
  return shifted(
    terrain.field,
    place.map((index, axis) => index - centre[axis]),
  );
}

/** The strongest waves around a place, carried on in phase as far as they go, and at the pattern's strength. */
function orderAround(terrain: Terrain, place: readonly number[], reach: number): Float64Array {
  const { field, mass } = terrain;
  const patch = terrain.squaredDistances(place);
  for (let at = 0; at < patch.length; at++)
    patch[at] = (field.values[at] - mass) * Math.exp(-patch[at] / (2 * reach ** 2));
  const fourier = fourierOf(field.shape);
  fourier.forward(patch);
  const { re, im } = fourier;
  const powers = re.map((real, at) => real * real + im[at] * im[at]);
  const strongest = rangeOf(powers).max || 1;
  for (let at = 0; at < re.length; at++) {
    re[at] *= powers[at] / strongest;
    im[at] *= powers[at] / strongest;
  }
  const waves = fourier.inverse();
  const local = terrain.localPower(waves);
  const floor = 1e-4 * rangeOf(local).max || 1;
  const strength = FILLING_STRENGTH * spreadOf(field.values);
  return waves.map((value, at) => mass + (strength * value) / Math.sqrt(Math.abs(local[at]) + floor));
}

/** Noise of the pattern's own wavelength. In a uniform state it is strong enough to cross a barrier. */
const redraw: Move = ({ terrain: { field, mass, period } }, random) => {
  const { min, max } = rangeOf(field.values);
  const strength = isNearlyUniform(field) ? 1 : (max - min) / 3;
  return shellRandomValues(field, period, SHELL, random).map((value) => mass + strength * value);
};

/** A copy of a part that is in order. */
const graft: Move = (site, random) => broughtFrom(site.terrain.placeWhere('strong', random), site);

/** The same part, moved by a fraction of a period, which lets dislocations glide. */
const slide: Move = ({ terrain: { field, period } }, random) =>
  shifted(
    field,
    field.shape.map((side, axis) => Math.round((SLIDE * random.normal() * period * side) / field.lengths[axis])),
  );

/** The order that prevails in and around the ball, without its defects. */
const heal: Move = ({ terrain, centre, radius }) => orderAround(terrain, centre, radius + terrain.period);

/** The order of a good grain elsewhere, which so grows at the others' cost. */
const spread: Move = ({ terrain }, random) =>
  orderAround(terrain, terrain.placeWhere('strong', random), SEED_REACH * terrain.period);

/** One phase. That nucleates a domain, removes one, or joins two. */
const paint: Move = ({ terrain: { field } }, random) =>
  new Float64Array(field.values.length).fill(random.uniform() < 0.5 ? -1 : 1);

/** What lies somewhere else, such as a droplet that would do better on a wall. */
const carry: Move = (site, random) => broughtFrom(site.terrain.anyPlace(random), site);

const reshape: Move = ({ terrain: { field, mass } }, random) =>
  smoothRandomValues(field, Math.max(...field.lengths), random).map((value) => Math.tanh(2 * value + 3 * mass));

/** For patterns with a size of their own. */
export const PATTERN_MOVES: readonly Move[] = [redraw, graft, slide, heal, spread];
/** For phases that coarsen until the box stops them. */
export const DOMAIN_MOVES: readonly Move[] = [paint, carry, reshape];
