import { describe, expect, it } from 'vitest';
import { portableTransformAxis } from '../../services/field/portable-cosine.ts';
import { portableFourier } from '../../services/field/portable-fft.ts';
import { differenceNorms, largestSize, meanOf } from '../../services/field/statistics.ts';
import { product } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { addon } from '../../services/native/addon.ts';
import { portableLongWaves } from '../../services/native/long-waves.ts';
import { portableCombine } from '../../services/native/vectors.ts';

const random = new Random(1, 'quick kernels');
const noise = (length) => Float64Array.from({ length }, () => random.normal());
const errorOf = (values, expected) => differenceNorms(values, expected).max / (largestSize(expected) || 1);

const SHAPES = [[1], [6], [216], [36, 48], [7, 20], [18, 54], [40, 3], [3, 1, 5], [10, 12, 35], [4, 3, 5, 6]];
const FLOAT32 = 3e-6;

describe.each(Object.entries(addon().available))('%s against float64 TypeScript', (_, kernels) => {
  describe.each(SHAPES.map((shape) => [shape]))('on %j', (shape) => {
    const values = noise(product(shape));
    const axes = shape.flatMap((side, axis) => [0, 1].map((isWall) => [side, product(shape.slice(axis + 1)), isWall]));

    it('filters', () => {
      const modes = product(shape.with(0, (shape[0] >> 1) + 1));
      const symbol = noise(modes);
      const [expected, exact, rough] = [portableFourier.filter, kernels.filter, kernels.filterRoughly].map((filter) => {
        const out = values.slice();
        filter(shape, out, symbol, noise(modes), noise(modes), out);
        return out;
      });
      expect(errorOf(exact, expected)).toBeLessThan(1e-13);
      expect(errorOf(rough, expected)).toBeLessThan(FLOAT32);
    });

    it('transforms one axis roughly', () => {
      for (const axis of axes) {
        for (const isInverse of [0, 1]) {
          const [expected, rough] = [noise(values.length), noise(values.length)];
          portableTransformAxis(values, expected, ...axis, isInverse);
          kernels.transformAxisRoughly(values, rough, ...axis, isInverse);
          expect(errorOf(rough, expected)).toBeLessThan(FLOAT32);
        }
      }
    });

    it('takes slopes', () => {
      for (const axis of axes) {
        const [expected, native] = [noise(values.length), noise(values.length)];
        portableLongWaves.slope(values, expected, ...axis);
        kernels.slope(values, native, ...axis);
        expect(differenceNorms(native, expected).max).toBeLessThan(1e-14);
      }
    });

    it.each([1, 5, 19])('adds up to %i long waves for each axis', (most) => {
      const counts = shape.map((side) => Math.min(side, most));
      const waves = shape.map((side, axis) => noise(side * counts[axis]));
      const [gains, weights, before] = [noise(product(counts)), noise(values.length), noise(values.length)];
      const [expected, native] = [portableLongWaves, kernels].map(({ addLongWavesRoughly }) => {
        const out = before.slice();
        addLongWavesRoughly(shape, waves, gains, weights, values, out);
        return out;
      });
      expect(errorOf(native, expected)).toBeLessThan(10 * FLOAT32);
    });

    it('takes away the mean', () => {
      const centred = values.slice();
      kernels.centre(centred);
      const mean = meanOf(values);
      const expected = values.map((value) => value - mean);
      expect(differenceNorms(centred, expected).max).toBeLessThan(1e-14);
    });

    it.each([1, 3, 7])('combines into %i of its own inputs', (count) => {
      const [vectors, coefficients] = [Array.from({ length: 8 }, () => noise(values.length)), noise(8 * count)];
      const [expected, native] = [portableCombine, kernels.combine].map((combine) => {
        const copies = vectors.map((vector) => vector.slice());
        combine(copies.slice(1, count + 1), copies, coefficients);
        return Float64Array.from(copies.flatMap((copy) => [...copy]));
      });
      expect(errorOf(native, expected)).toBeLessThan(1e-14);
    });
  });

  it('refuses long waves that do not fit the grid', () => {
    const add = (waves, gains) => () => kernels.addLongWavesRoughly([4], waves, gains, noise(4), noise(4), noise(4));
    expect(add([noise(6)], noise(1))).toThrow('wrong length');
    expect(add([noise(20)], noise(5))).toThrow('wrong length');
    expect(add([], noise(1))).toThrow('dimension');
  });
});

it.each([
  ['around the box', 0, (x) => Math.sin(2 * Math.PI * x), (x) => 2 * Math.PI * Math.cos(2 * Math.PI * x)],
  ['between walls', 1, (x) => Math.cos(3 * Math.PI * x), (x) => -3 * Math.PI * Math.sin(3 * Math.PI * x)],
])('the slope of a wave %s is its derivative', (_, isWall, height, derivative) => {
  const sampled = (of) => Float64Array.from({ length: 32 }, (_, at) => of((at + 0.5) / 32));
  const [slope, expected] = [noise(32), sampled((x) => derivative(x) / 32)];
  portableLongWaves.slope(sampled(height), slope, 32, 1, isWall);
  expect(errorOf(slope, expected)).toBeLessThan(2e-7);
});
