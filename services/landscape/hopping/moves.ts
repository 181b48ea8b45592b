// What a hop puts inside its ball.
import { isNearlyUniform } from '../../energy/uniform.ts';
import { fourierOf } from '../../field/fourier.ts';
import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { rangeOf, spreadOf } from '../../field/statistics.ts';
import type { Random } from '../../model/random.ts';
import { shifted, turned } from './displace.ts';
import type { Site, Terrain } from './terrain.ts';

/** A field over the whole box. The hop takes the part inside the ball. */
type Filling = (site: Site, random: Random) => Float64Array;

export interface Move {
  filling: Filling;
  /** Set if the hop takes all of it. */
  fillsBox?: boolean;
}

/** The half-width of the noise's shell, as a share of the leading wave. */
const SHELL = 0.15;
/** In periods: the reach of the patch whose order is spread, and the usual length of a slide. */
const SEED_REACH = 1.5;
const SLIDE = 0.4;
/** The usual change of a turned pattern's spacing, as a share of it. */
const STRETCH = 0.03;
/** A filling a little weaker than the pattern gives way to it at the rim. */
const FILLING_STRENGTH = 0.8;

function broughtFrom(place: readonly number[], { terrain, centre }: Site): Float64Array {
  return shifted(
    terrain.field,
    place.map((index, axis) => index - centre[axis]),
  );
}

/** The strongest waves around a place, carried on in phase as far as they go, and at the pattern's strength. */
function orderAround(
  terrain: Terrain,
  place: readonly number[],
  reach: number,
  values: Float64Array = terrain.field.values,
): Float64Array {
  const { field, mass } = terrain;
  const patch = terrain.squaredDistances(place);
  for (let at = 0; at < patch.length; at++) patch[at] = (values[at] - mass) * Math.exp(-patch[at] / (2 * reach ** 2));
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
const redraw: Filling = ({ terrain }, random) => {
  const { field, mass, period } = terrain;
  const { min, max } = rangeOf(field.values);
  const strength = terrain.anyContrast(random).half * (isNearlyUniform(field) ? 1 : (max - min) / 3);
  return shellRandomValues(field, period, SHELL, random).map((value) => mass + strength * value);
};

/** A copy of a part that is in order. */
const graft: Filling = (site, random) => broughtFrom(site.terrain.placeWhere('strong', random), site);

/** The same part, moved by a fraction of a period, which lets dislocations glide. */
const slide: Filling = ({ terrain: { field, period } }, random) =>
  shifted(
    field,
    field.shape.map((side, axis) => Math.round((SLIDE * random.normal() * period * side) / field.lengths[axis])),
  );

/** The order that prevails in and around the ball, without its defects. */
const heal: Filling = ({ terrain, centre, radius }) => orderAround(terrain, centre, radius + terrain.period);

/** The order of a good grain elsewhere, which so grows at the others' cost. */
const spread: Filling = ({ terrain }, random) =>
  orderAround(terrain, terrain.placeWhere('strong', random), SEED_REACH * terrain.period);

/** The same order, turned and a little stretched. No hop in a ball can take one perfect lattice to another. */
const turn: Filling = ({ terrain }, random) => {
  const { shape } = terrain.field;
  const place = terrain.placeWhere('strong', random);
  const first = Math.floor(random.uniform() * shape.length);
  const second = (first + 1 + Math.floor(random.uniform() * (shape.length - 1))) % shape.length;
  const turning = { angle: 2 * Math.PI * random.uniform(), scale: 1 + STRETCH * random.normal() };
  const values = turned(terrain.field, place, [first, second], turning);
  return orderAround(terrain, place, SEED_REACH * terrain.period, values);
};

/** One phase. That nucleates a domain, removes one, or joins two. */
const paint: Filling = ({ terrain }, random) =>
  new Float64Array(terrain.field.values.length).fill(terrain.anyPhase(random));

/** What lies somewhere else, such as a droplet that would do better on a wall. */
const carry: Filling = (site, random) => broughtFrom(site.terrain.anyPlace(random), site);

const reshape: Filling = ({ terrain }, random) => {
  const { centre, half } = terrain.anyContrast(random);
  const noise = smoothRandomValues(terrain.field, Math.max(...terrain.field.lengths), random);
  return noise.map((value) => centre + half * Math.tanh(2 * value + 3 * terrain.leaning));
};

/** For patterns with a size of their own. */
export const PATTERN_MOVES: readonly Move[] = [
  ...[redraw, graft, slide, heal, spread].map((filling) => ({ filling })),
  { filling: turn, fillsBox: true },
];
/** For phases that coarsen until the box stops them. */
export const DOMAIN_MOVES: readonly Move[] = [paint, carry, reshape].map((filling) => ({ filling }));
