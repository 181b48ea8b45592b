// A periodic field as the peaks of its spectrum. They lie on a lattice, which gives its primitive cell and its true
// dimension, whatever box the field came in.

import { componentsOf, joined } from '../../field/components.ts';
import { offsetTable, stridesOf } from '../../field/indexing.ts';
import { seriesOf, sidesOf, synthesize } from '../../field/series.ts';
import { componentCount, product, type ReducedField, type Samples } from '../../model/problem.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { latticeBasis } from '../shape/lattice.ts';
import {
  cellOf,
  dual,
  inner,
  inverseOf,
  metricOf,
  productIn,
  type Rows,
  rightHanded,
  shortestBasis,
  times,
  transposed,
  type Vector,
  wavesOfBox,
} from './metric.ts';

/** Weaker waves, as a share of the variance, change no distance that is ever asked for. */
const LEAST_POWER = 1e-13;
const MOST_WAVES = 2 ** 14;

/** It stands for its conjugate too. */
export interface Wave {
  indices: number[];
  re: number;
  im: number;
  /** Of the pair. */
  power: number;
}

export interface Peaks {
  /** Of the lattice of waves, in its shortest basis. It has a row for each dimension that the field varies in. */
  metric: number[][];
  /** That basis, in periods of the box. */
  basis: number[][];
  /** Strongest first. */
  waves: Wave[];
  mean: number;
  /** Of these waves, and of the rest of the field. */
  variance: number;
  leftover: number;
  /** Several fields are read as one blend. These are then each field's own waves, on that blend's lattice. */
  parts?: Pick<Peaks, 'waves' | 'mean'>[];
}

/** In unlike shares, so that it has only the symmetries that every field has. */
export function blendOf(field: ReducedField): ReducedField {
  const parts = componentsOf(field).map(({ values }) => values);
  if (parts.length === 1) return field;
  const values = allocate(parts[0].length);
  combine(
    [values],
    parts,
    parts.map((_, at) => 1 / (1 + Math.SQRT2 * at)),
  );
  return { ...field, values };
}

/** A test for the vectors of a lattice, from its basis in Hermite normal form. */
function memberTest(basis: Rows, dim: number): (indices: Int32Array[], at: number) => boolean {
  const rowAt = Array.from({ length: dim }, (_, axis) => basis.find((row) => row.findIndex(Boolean) === axis));
  const rest = new Int32Array(dim);
  return (indices, at) => {
    for (let axis = 0; axis < dim; axis++) rest[axis] = indices[axis][at];
    for (let axis = 0; axis < dim; axis++) {
      if (rest[axis] === 0) continue;
      const row = rowAt[axis];
      if (!row || rest[axis] % row[axis] !== 0) return false;
      const multiple = rest[axis] / row[axis];
      for (let later = axis + 1; later < dim; later++) rest[later] -= multiple * row[later];
    }
    return true;
  };
}

/** Takes in the strongest wave that the lattice lacks, until those outside it hold no more than `allowed`. */
function latticeHolding(
  indices: Int32Array[],
  powers: Float64Array,
  allowed: number,
): { basis: number[][]; outside: Int32Array } {
  let basis: number[][] = [];
  let outside = new Int32Array(powers.length);
  for (let at = 0; at < outside.length; at++) outside[at] = at;
  for (;;) {
    let total = 0;
    let strongest = outside[0];
    for (let place = 0; place < outside.length; place++) {
      total += powers[outside[place]];
      if (powers[outside[place]] > powers[strongest]) strongest = outside[place];
    }
    if (total <= allowed) return { basis, outside };
    basis = latticeBasis([...basis, indices.map((each) => each[strongest])]);
    const isMember = memberTest(basis, indices.length);
    let kept = 0;
    for (let place = 0; place < outside.length; place++)
      if (!isMember(indices, outside[place])) outside[kept++] = outside[place];
    outside = outside.subarray(0, kept);
  }
}

/**
 * The field on the sparsest lattice that holds all but a share `tolerance` of its spread.
 * `boxWaves` is the metric of its box's waves, for a box that has been sheared.
 */
export function peaksOf(field: ReducedField, tolerance: number, boxWaves: Rows = wavesOfBox(field.lengths)): Peaks {
  const { reach, re, im } = seriesOf(blendOf(field));
  // The first half of a series holds one of each conjugate pair.
  const half = (re.length - 1) / 2;
  const indices = reach.map((own, axis) =>
    offsetTable(sidesOf(reach), (each, index) => (each === axis ? index - own : 0)),
  );
  const powers = new Float64Array(half);
  let total = 0;
  for (let at = 0; at < half; at++) {
    powers[at] = 2 * (re[at] * re[at] + im[at] * im[at]);
    total += powers[at];
  }
  const lattice = latticeHolding(indices, powers, Math.max(tolerance ** 2 * total, 1e-24));
  for (const at of lattice.outside) powers[at] = 0;
  const basis = rightHanded(shortestBasis(lattice.basis, boxWaves));
  const toBasis = basis.length > 0 ? times(inverseOf(times(basis, transposed(basis))), basis) : [];
  const least = Math.max(LEAST_POWER * total, half > MOST_WAVES ? powers.toSorted()[half - MOST_WAVES] : 0);
  const waves: Wave[] = [];
  const own = componentCount(field) > 1 ? componentsOf(field).map((each) => seriesOf(each)) : [];
  const parts = own.map((series) => ({ waves: [] as Wave[], mean: series.re[half] }));
  for (let at = 0; at < half; at++) {
    if (!(powers[at] > least)) continue;
    const inBox = indices.map((each) => each[at]);
    const wave = { indices: toBasis.map((row) => Math.round(inner(row, inBox)) + 0), power: powers[at] };
    waves.push({ ...wave, re: re[at], im: im[at] });
    for (const [place, series] of own.entries())
      parts[place].waves.push({ ...wave, re: series.re[at], im: series.im[at] });
  }
  waves.sort((a, b) => b.power - a.power);
  const variance = waves.reduce((sum, { power }) => sum + power, 0);
  return {
    metric: metricOf(basis, boxWaves),
    basis,
    waves,
    mean: re[half],
    variance,
    leftover: Math.max(0, total - variance),
    ...(parts.length > 0 && { parts }),
  };
}

/** The sides of the box whose edges are these vectors of the crystal's lattice. */
export function sidesAlong({ metric }: Peaks, edges: Rows): number[] {
  return cellOf(metricOf(edges, dual(metric))).lengths;
}

/** The crystal in that box, with `origin`, in its primitive cell, at the corner. Waves too fine for the grid are lost. */
export function fieldAlong(peaks: Peaks, edges: Rows, shape: number[], origin: Vector = edges.map(() => 0)): Samples {
  const { parts, ...blend } = peaks;
  if (parts) return joined(parts.map((part) => fieldAlong({ ...blend, ...part }, edges, shape, origin)));
  const reach = shape.map((side) => (side - 1) >> 1);
  const strides = stridesOf(sidesOf(reach));
  const [re, im] = [0, 1].map(() => new Float64Array(product(sidesOf(reach))));
  const middle = (re.length - 1) / 2;
  re[middle] = peaks.mean;
  for (const wave of peaks.waves) {
    const inBox = edges.map((edge) => inner(edge, wave.indices));
    if (inBox.some((index, axis) => Math.abs(index) > reach[axis])) continue;
    const [offset, angle] = [inner(inBox, strides), 2 * Math.PI * inner(wave.indices, origin)];
    re[middle + offset] = wave.re * Math.cos(angle) - wave.im * Math.sin(angle);
    im[middle + offset] = wave.re * Math.sin(angle) + wave.im * Math.cos(angle);
    [re[middle - offset], im[middle - offset]] = [re[middle + offset], -im[middle + offset]];
  }
  return { shape, lengths: sidesAlong(peaks, edges), values: synthesize({ reach, re, im }, shape) };
}

/** That of the strongest wave. */
export function leadingWavelength({ metric, waves }: Peaks): number {
  return (2 * Math.PI) / Math.sqrt(productIn(metric, waves[0].indices));
}
