import { describe, expect, it } from 'vitest';
import { symmetriesOf } from '../../services/energy/symmetry/find.ts';
import { portableTransformAxis } from '../../services/field/portable-cosine.ts';
import { resample } from '../../services/field/series.ts';
import { interpolant } from '../../services/field/series-point.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align, boxSymmetries, turnField } from '../../services/field/symmetry.ts';
import { mirrored, transformAxis } from '../../services/field/walls.ts';
import { describeShape } from '../../services/functional/describe.ts';
import { comparable } from '../../services/landscape/identity/comparable.ts';
import { compareAligned } from '../../services/landscape/identity/compare.ts';
import { alignedDistance } from '../../services/landscape/identity/distance.ts';
import { classify } from '../../services/landscape/shape/classify.ts';
import { signatureOf, standardPose } from '../../services/landscape/shape/pose.ts';
import { product } from '../../services/model/problem.ts';
import { jsonOf, problemFrom } from '../../services/model/problem-json.ts';
import { Random } from '../../services/model/random.ts';
import { addon } from '../../services/native/addon.ts';
import { sampled } from '../support/functionals.ts';
import { problemOf, wave } from '../support/shapes.ts';

const random = new Random(1, 'walls');
const noise = (length) => Float64Array.from({ length }, () => random.normal());
const apart = (first, second) => differenceNorms(first, second).max;
const between = (walls, mass = 0.3) =>
  problemFrom({
    ...jsonOf(problemOf(walls.length, 0.02, mass)),
    boundary: walls.map((isWall) => (isWall ? 'no-flux' : 'periodic')),
  });

/** The orthonormal cosine sum, or on a periodic axis Hartley's. */
function directSum(values, side, stride, isWall) {
  const basis = (k, j) =>
    isWall
      ? Math.sqrt((k ? 2 : 1) / side) * Math.cos((Math.PI * k * (j + 0.5)) / side)
      : (wave((j * k) / side) + wave((j * k) / side - 0.25)) / Math.sqrt(side);
  return values.map((_, at) => {
    const k = Math.floor(at / stride) % side;
    let sum = 0;
    for (let j = 0; j < side; j++) sum += basis(k, j) * values[at + (j - k) * stride];
    return sum;
  });
}

const SMOOTH_SHAPES = [[1], [2], [105], [384], [16, 32], [7, 20], [18, 9], [3, 1, 5], [10, 6, 14], [4, 3, 5, 6]];

describe.each([...SMOOTH_SHAPES, [101], [11, 13], [6, 17, 4]].map((shape) => [shape]))('shape %j', (shape) => {
  const values = noise(product(shape));
  const lines = shape.flatMap((side, axis) =>
    [0, 1].map((isWall) => {
      const stride = product(shape.slice(axis + 1));
      return { axis, side, stride, isWall, expected: directSum(values, side, stride, isWall) };
    }),
  );
  const kernels = {
    portable: { transformAxis: portableTransformAxis },
    ...(SMOOTH_SHAPES.includes(shape) ? addon().available : {}),
  };

  it.each(Object.entries(kernels))('%s gives the direct sum along each axis, and inverts it in place', (_, kernel) => {
    for (const { side, stride, isWall, expected } of lines) {
      const out = values.map(() => Number.NaN);
      kernel.transformAxis(values, out, side, stride, isWall, 0);
      expect([...out]).toEqual([...expected].map((each) => expect.closeTo(each, 11)));
      kernel.transformAxis(out, out, side, stride, isWall, 1);
      expect([...out]).toEqual([...values].map((each) => expect.closeTo(each, 12)));
    }
  });

  it('is given a kernel that can take it', () => {
    for (const { axis, isWall, expected } of lines) {
      const walls = shape.map(() => Boolean(isWall));
      expect(apart(transformAxis({ shape, walls }, axis, 'forward', values), expected)).toBeLessThan(1e-11);
    }
  });
});

describe.each([[[true, true]], [[true, false]], [[false, true]]])('a smooth field with walls %j', (walls) => {
  const along = (axis, count, x) => (walls[axis] ? wave((count * x) / 2) : wave(count * x + 0.1 * count ** 2));
  const smooth = (x, y) =>
    0.3 + along(0, 1, x) + 0.6 * along(1, 1, y) + 0.5 * along(0, 3, x) * along(1, 2, y) + 0.3 * along(0, 2, x);
  const field = sampled([9, 8], walls, smooth);
  const problem = between(walls);

  it.each([[[16, 12]], [[7, 5]], [[9, 21]], [[23, 8]]])('is resampled to %j', (shape) => {
    const resampled = resample(field, shape);
    expect(resampled).toMatchObject({ shape, walls });
    expect(apart(resampled.values, sampled(shape, walls, smooth).values)).toBeLessThan(1e-13);
  });

  it('returns to the same samples from a finer grid, whatever they are', () => {
    const rough = { ...field, values: noise(72) };
    expect(apart(resample(resample(rough, [14, 13]), [9, 8]).values, rough.values)).toBeLessThan(1e-13);
  });

  it('is evaluated between samples, and on the walls', () => {
    for (const point of [
      [0.123, 0.77],
      [0, 1],
      [1, 0.01],
    ])
      expect(interpolant(field)(point)).toBeCloseTo(smooth(...point), 12);
  });

  it('is mirrored into a periodic box twice as long', () => {
    const factors = walls.map((isWall) => (isWall ? 2 : 1));
    const image = mirrored(field);
    const expected = sampled(image.shape, walls, (x, y) => smooth(factors[0] * x, factors[1] * y));
    expect([image.shape, image.lengths, image.walls]).toEqual([[9 * factors[0], 8 * factors[1]], factors, undefined]);
    expect(apart(image.values, expected.values)).toBeLessThan(1e-13);
  });

  it('is flipped end for end', () => {
    const flipped = turnField(field, { order: [0, 1], flips: [true, true], negate: false });
    expect(apart(flipped.values, sampled([9, 8], walls, (x, y) => smooth(1 - x, 1 - y)).values)).toBeLessThan(1e-13);
  });

  it('swaps only axes with like ends', () => {
    expect(symmetriesOf(problem)).toHaveLength(walls.every(Boolean) ? 8 : 4);
  });

  it('is found again under every symmetry, moved along its periodic axis and on another grid', () => {
    for (const symmetry of symmetriesOf(problem)) {
      const copy = align(field, { ...symmetry, shift: walls.map((isWall) => (isWall ? 0 : 0.37)) }, [15, 12]);
      expect(compareAligned(problem, field, copy).lInfinity).toBeLessThan(1e-6);
    }
  });

  it('is as far from another field as the nearest of its flips and shifts, sample by sample', () => {
    const other = (x, y) => 0.3 - 0.7 * along(0, 1, x) + along(0, 2, x) * along(1, 1, y) + 0.2 * along(1, 2, y);
    const target = sampled([12, 12], walls, other);
    const shifts = walls.every(Boolean) ? [0] : Array.from({ length: 400 }, (_, step) => step / 400);
    const distances = symmetriesOf(problem).flatMap(({ order, flips }) =>
      shifts.map((shift) => {
        const moved = (...x) =>
          smooth(...order.map((axis) => (flips[axis] ? 1 - x[axis] : x[axis]) + (walls[axis] ? 0 : shift)));
        return differenceNorms(sampled([12, 12], walls, moved).values, target.values).l2;
      }),
    );
    const { distance } = alignedDistance(comparable(field), comparable(target), symmetriesOf(problem));
    expect(distance).toBeCloseTo(Math.min(...distances), 4);
  });
});

it('does not slide a pattern along an axis with walls', () => {
  const [first, second] = [1, -1].map((sign) => comparable(sampled([16], [true], (x) => sign * wave(x))));
  expect(alignedDistance(first, second, boxSymmetries([1], false, [true])).distance).toBeCloseTo(Math.SQRT2, 10);
});

describe('names between walls', () => {
  const [W, P] = [true, false];
  const round = (...x) => Math.hypot(...x) - 0.3;
  const SHAPES = [
    ['one interface parallel to the x walls, a phase on each', [W], (x) => x - 0.4],
    ['2 interfaces parallel to the x walls, phase +1 on both', [W], (x) => round(x - 0.5)],
    ['2 interfaces parallel to the x walls, phase -1 on both', [W], (x) => -round(x - 0.5)],
    ['one interface parallel to the x walls, a phase on each', [W, W], (_, y) => 0.6 - y],
    ['3 interfaces parallel to the y walls, a phase on each', [P, W], (_, y) => wave(1.5 * y) + 0.1],
    ['stripe normal to [1 0], meeting the y walls', [P, W], (x) => round(x - 0.5)],
    ['quarter disc in a corner, phase -1', [W, W], (x, y) => round(1 - x, y)],
    ['quarter disc in a corner, phase +1', [W, W], (x, y) => -round(x, y)],
    ['2 quarter discs in corners, phase -1', [W, W], (x, y) => Math.min(round(x, y), round(1 - x, 1 - y))],
    ['2 quarter discs in corners, phase -1', [W, W], (x, y) => Math.min(round(x, y), round(1 - x, y))],
    ['half disc on an x wall, phase -1', [W, W], (x, y) => round(x - 0.5, 1 - y)],
    ['half disc on a y wall, phase -1', [P, W], (x, y) => round(x - 0.5, y)],
    ['droplet clear of the walls, phase -1', [W, W], (x, y) => round(x - 0.5, y - 0.5)],
    [
      '1 half disc on an x wall and 1 quarter disc in a corner, phase -1',
      [W, W],
      (x, y) => Math.min(round(x - 0.5, y), round(x, 1 - y)),
    ],
    ['eighth ball in a corner, phase -1', [W, W, W], (x, y, z) => round(x, 1 - y, z)],
    ['quarter ball on an xy edge, phase -1', [W, W, W], (x, y, z) => round(x - 0.5, y, 1 - z)],
    ['half ball on a z wall, phase -1', [P, P, W], (x, y, z) => round(x - 0.5, y - 0.5, z)],
    ['quarter tube on an xy edge along [0 0 1], from wall to wall in z, phase -1', [W, W, W], (x, _, z) => round(x, z)],
    ['half tube on an x wall along [0 0 1], phase -1', [W, P, P], (x, _, z) => round(1 - x, z - 0.5)],
    ['tube along [0 0 1], from wall to wall in z, phase -1', [P, P, W], (x, y) => round(x - 0.5, y - 0.5)],
    ['tube along [0 0 1] clear of the walls, phase -1', [W, W, P], (x, y) => round(x - 0.5, y - 0.5)],
  ];
  const sample = (walls, height) =>
    sampled(
      walls.map(() => (walls.length < 3 ? 24 : 10)),
      walls,
      (...x) => Math.tanh(20 * height(...x)),
    );
  const posedName = (problem, field) => describeShape(problem, classify(standardPose(problem, field).field));
  const copiesOf = (problem, field) => symmetriesOf(problem).map((symmetry) => turnField(field, symmetry));
  const signaturesOf = (problem, fields) => new Set(fields.map((field) => signatureOf(problem, classify(field))));

  it.each(SHAPES)('gives "%s", with walls %j, one name and one signature however it lies', (name, walls, height) => {
    const problem = between(walls);
    const copies = copiesOf(problem, sample(walls, height));
    expect(new Set(copies.map((field) => posedName(problem, field)))).toEqual(new Set([name]));
    expect(signaturesOf(problem, copies).size).toBe(1);
  });

  it.each(SHAPES.filter(([, walls]) => walls.length < 3))(
    'gives "%s", with walls %j, the name and signature of its negative at mass 0',
    (_, walls, height) => {
      const problem = between(walls, 0);
      const copies = copiesOf(problem, sample(walls, height));
      expect(new Set(copies.map((field) => posedName(problem, field))).size).toBe(1);
      expect(signaturesOf(problem, copies).size).toBe(1);
    },
  );

  it('gives different shapes different signatures', () => {
    const fields = SHAPES.filter(([, walls]) => String(walls) === String([W, W])).map((row) => sample(row[1], row[2]));
    expect(signaturesOf(between([W, W]), fields).size).toBe(fields.length);
  });

  it('measures the interface inside the box alone', () => {
    const quarter = sampled([64, 64], [W, W], (x, y) => Math.tanh(20 * round(x, y)));
    expect(classify(quarter).area / (0.15 * Math.PI)).toBeCloseTo(1, 1.5);
  });
});
