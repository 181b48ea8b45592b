import { describe, expect, it } from 'vitest';
import { coordinatesOf } from '../../services/field/indexing.ts';
import { portableFourier } from '../../services/field/portable-fft.ts';
import { resample, seriesOf } from '../../services/field/series.ts';
import { valueAt } from '../../services/field/series-point.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { quartic } from '../../services/functional/well.ts';
import { product } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { addon } from '../../services/native/addon.ts';
import { nativePointwise, portablePointwise } from '../../services/native/pointwise.ts';
import { portableCombine, portableDots } from '../../services/native/vectors.ts';
import { largest, WELLS } from '../support/functionals.ts';
import { fieldOf, wave } from '../support/shapes.ts';

const random = new Random(1, 'fourier');
const noise = (length) => Float64Array.from({ length }, () => random.normal());

function directTransform(shape, values) {
  const modeShape = [Math.floor(shape[0] / 2) + 1, ...shape.slice(1)];
  const points = Array.from(values, (_, at) => coordinatesOf(at, shape));
  const sum = (part) =>
    Float64Array.from({ length: product(modeShape) }, (_, mode) => {
      const k = coordinatesOf(mode, modeShape);
      const turns = (point) => point.reduce((total, j, axis) => total + (j * k[axis]) / shape[axis], 0);
      return points.reduce((total, point, at) => total + values[at] * part(-2 * Math.PI * turns(point)), 0);
    });
  return { re: sum(Math.cos), im: sum(Math.sin) };
}

const SMOOTH_SHAPES = [[1], [2], [105], [384], [16, 32], [7, 20], [18, 9], [3, 1, 5], [10, 6, 14], [4, 3, 5, 6]];

describe.each([...SMOOTH_SHAPES, [101], [11, 13], [6, 17, 4]].map((shape) => [shape]))('shape %j', (shape) => {
  const values = noise(product(shape));
  const expected = directTransform(shape, values);
  const kernels = { portable: portableFourier, ...(SMOOTH_SHAPES.includes(shape) ? addon().available : {}) };

  it.each(Object.entries(kernels))('%s gives the direct sum, and inverts it', (_, { forward, inverse, filter }) => {
    const [re, im, back] = [noise(expected.re.length), noise(expected.re.length), noise(values.length)];
    forward(shape, values, re, im);
    expect(differenceNorms(re, expected.re).max + differenceNorms(im, expected.im).max).toBeLessThan(1e-10);
    inverse(shape, re, im, back);
    expect(
      differenceNorms(
        back.map((each) => each / values.length),
        values,
      ).max,
    ).toBeLessThan(1e-13);
    filter(
      shape,
      values,
      re.map(() => 2 / values.length),
      re,
      im,
      back,
    );
    expect(
      differenceNorms(
        back,
        values.map((each) => 2 * each),
      ).max,
    ).toBeLessThan(1e-13);
  });
});

describe.each(Object.entries(addon().available))('%s vector algebra', (_, kernels) => {
  it.each([1, 63, 256, 1031])('agrees with the portable code on %i elements, in place too', (length) => {
    const vectors = [noise(length), noise(length), noise(length)];
    const [native, portable] = [new Float64Array(6), new Float64Array(6)];
    kernels.dots(vectors.slice(1), vectors, native);
    portableDots(vectors.slice(1), vectors, portable);
    expect(differenceNorms(native, portable).max).toBeLessThan(1e-10);

    const expected = vectors[0].map((value, at) => value + 2 * vectors[1][at] + 3 * vectors[2][at]);
    for (const combine of [kernels.combine, portableCombine]) {
      const copies = vectors.map((vector) => vector.slice());
      combine([copies[1], copies[0]], copies, Float64Array.of(0, 0, 1, 1, 2, 3));
      expect(differenceNorms(copies[0], expected).max).toBeLessThan(1e-14);
      expect(copies[1]).toEqual(vectors[2]);
    }
  });
});

describe.each(Object.entries(addon().available))('%s pointwise kernels', (_, kernels) => {
  it.each([
    [1, 1],
    [13, 0.2],
    [256, 1],
    [1031, 1],
  ])('agree with the portable code on %i samples of spread %f', (length, spread) => {
    const [u, stiff] = [noise(length).map((each) => 0.7 + spread * each), noise(length)];
    const [native, portable] = [nativePointwise(kernels), portablePointwise].map(({ addWell, weigh }) => {
      const [gradient, profile, sums, fresh] = [stiff.slice(), noise(length), noise(3), stiff.map(() => Number.NaN)];
      addWell(quartic(), u, gradient, profile, sums);
      weigh(fresh, 0, profile, u, 0.3);
      weigh(gradient, 2, profile, u, -1);
      return Float64Array.of(...gradient, ...fresh, ...sums);
    });
    expect([...native]).toEqual([...portable].map((each) => expect.closeTo(each, 9)));
  });

  it.each(WELLS)('agree with the portable code on the well of $name, past its floors too', ({ well }) => {
    for (const [length, spread] of [
      [1, 1],
      [13, 0.2],
      [256, 0.3],
      [1031, 2],
    ]) {
      const [u, stiff] = [noise(length).map((each) => spread * each), noise(length)];
      const [native, portable] = [nativePointwise(kernels), portablePointwise].map(({ addWell }) => {
        const [gradient, profile, sums] = [stiff.slice(), noise(length), noise(3)];
        addWell(well, u, gradient, profile, sums);
        return [...gradient, ...profile, ...sums];
      });
      const errors = native.map((value, at) => Math.abs(value - portable[at]) / (1 + Math.abs(portable[at])));
      expect(largest(errors)).toBeLessThan(1e-11);
    }
  });
});

describe('interpolation', () => {
  const smooth = (x, y) => wave(x + 2 * y + 0.1) + 0.5 * wave(3 * x - y + 0.3);

  it.each([[[16, 12]], [[7, 5]], [[6, 4]], [[23, 64]]])('resamples a smooth field to %j', (shape) => {
    const resampled = resample(fieldOf([9, 8], smooth), shape);
    expect(differenceNorms(resampled.values, fieldOf(shape, smooth).values).max).toBeLessThan(1e-13);
  });

  it('returns to the same samples from a finer grid, Nyquist modes included', () => {
    const field = { shape: [6, 4], lengths: [1, 1], values: noise(24) };
    expect(differenceNorms(resample(resample(field, [11, 10]), [6, 4]).values, field.values).max).toBeLessThan(1e-13);
  });

  it('evaluates between samples', () => {
    expect(valueAt(seriesOf(fieldOf([9, 8], smooth)), [0.123, 0.77])).toBeCloseTo(smooth(0.123, 0.77), 12);
  });
});
