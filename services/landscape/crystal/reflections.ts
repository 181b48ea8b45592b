import type { Reflection } from '../../model/crystal.ts';
import { dual, inner, productIn, times, transposed, type Vector } from './metric.ts';
import { symmetricMetric } from './operations.ts';
import type { Structure } from './structure.ts';

/** A pattern with defects has thousands. The strongest are kept, so any that is left out is weaker than all those listed. */
const MOST_RINGS = 128;
/** Wave numbers within this share of each other make one ring. */
const RING_WIDTH = 1e-4;
/** As a share of the strongest ring. */
const FAINTEST = 1e-6;

/** Indices as people write them: of those that a symmetry relates, the one with the largest first. */
function usualIndices(indices: Vector, { operations, edges }: Structure): number[] {
  const images = operations.flatMap(({ rotation }) => times(times([indices], rotation), transposed(edges)));
  const negatives = (vector: Vector): number => vector.filter((entry) => entry < 0).length;
  return [...images, ...images.map((image) => image.map((entry) => 0 - entry))].sort(
    (a, b) => negatives(a) - negatives(b) || (b.map((entry, axis) => entry - a[axis]).find(Boolean) ?? 0),
  )[0];
}

/** The crystal's powder pattern. Rings that its asymmetry alone could make are left out, such as the forbidden ones. */
export function reflectionsOf(structure: Structure, noise: number): Reflection[] {
  const { peaks, operations } = structure;
  const metric = dual(symmetricMetric(peaks, operations));
  const isForbidden = (indices: Vector): boolean =>
    operations.some(
      ({ rotation, shift }) =>
        indices.every((own, axis) => own === rotation.reduce((sum, row, at) => sum + indices[at] * row[axis], 0)) &&
        Math.abs(Math.sin(Math.PI * inner(indices, shift))) > 0.1,
    );
  const least = Math.max(noise, (FAINTEST * peaks.waves[0].power) / operations.length);
  const waves = peaks.waves
    .filter(({ power }) => power >= least)
    .map((wave) => ({ ...wave, q: Math.sqrt(productIn(metric, wave.indices)) }))
    .sort((a, b) => a.q - b.q);
  const rings: (typeof waves)[] = [];
  for (const wave of waves) {
    if (isForbidden(wave.indices)) continue;
    const last = rings.at(-1);
    if (last && wave.q <= (1 + RING_WIDTH) * last[0].q) last.push(wave);
    else rings.push([wave]);
  }
  const summed = rings.map((ring) => ({
    strongest: ring.reduce((best, wave) => (wave.power > best.power ? wave : best)),
    power: ring.reduce((sum, { power }) => sum + power, 0),
    multiplicity: 2 * ring.length,
  }));
  const powers = summed.map(({ power }) => power).sort((a, b) => b - a);
  return summed
    .filter(({ power }) => power >= Math.max(FAINTEST * powers[0], powers[MOST_RINGS - 1] ?? 0))
    .map(({ strongest: { indices, q }, power, multiplicity }) => ({
      indices: usualIndices(indices, structure),
      q,
      intensity: power / powers[0],
      multiplicity,
    }));
}
