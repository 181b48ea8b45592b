import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { symmetriesOf } from '../../services/energy/symmetry/find.ts';
import { smoothRandomValues } from '../../services/field/random-field.ts';
import { resample } from '../../services/field/series.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align, boxSymmetries } from '../../services/field/symmetry.ts';
import { comparable } from '../../services/landscape/identity/comparable.ts';
import { alignedDistance, alignWithin } from '../../services/landscape/identity/distance.ts';
import { matchRule } from '../../services/landscape/identity/match.ts';
import { summarize } from '../../services/landscape/shape/summary.ts';
import { withValues } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { ball, certified, fieldOf, problemOf, relax, relaxField, wave } from '../support/shapes.ts';

const fraction = fc.double({ min: 0, max: 1, noNaN: true });
const shifts = (dim) => fc.array(fraction, { minLength: dim, maxLength: dim });
const grids = (dim, min, max) => fc.array(fc.integer({ min, max }), { minLength: dim, maxLength: dim });
const distance = (a, b, symmetries) => alignedDistance(comparable(a), comparable(b), symmetries);

function randomField(seed, lengths, side) {
  const shape = lengths.map(() => side);
  return {
    shape,
    lengths,
    values: smoothRandomValues({ shape, lengths: lengths.map(() => 1) }, 0.9, new Random(seed, 'test')),
  };
}

describe.each([[[1]], [[1, 1]], [[2, 1]], [[1, 1, 1]], [[1, 2, 1, 1]]])('in box %j', (lengths) => {
  const dim = lengths.length;
  const symmetries = boxSymmetries(lengths, true);
  const numRuns = dim === 4 ? 3 : 20;

  it('a field matches itself when shifted, reflected, swapped, negated and resampled', () => {
    const property = fc.property(
      fc.nat(),
      fc.constantFrom(...symmetries),
      shifts(dim),
      grids(dim, 9, 14),
      (seed, symmetry, shift, shape) => {
        const field = randomField(seed, lengths, 10);
        const moved = align(field, { ...symmetry, shift }, shape);
        const found = distance(field, moved, symmetries);
        expect(found.distance).toBeLessThan(1e-6);
        expect(differenceNorms(align(field, found.alignment, shape).values, moved.values).l2).toBeLessThan(1e-6);
      },
    );
    fc.assert(property, { numRuns });
  });

  it('the distance is symmetric, and no alignment beats it', () => {
    const property = fc.property(fc.nat(), fc.constantFrom(...symmetries), shifts(dim), (seed, symmetry, shift) => {
      const [a, b] = [randomField(seed, lengths, 10), randomField(seed + 1, lengths, 12)];
      const found = distance(a, b, symmetries);
      const apart = (alignment) => differenceNorms(align(a, alignment, b.shape).values, b.values).l2;
      expect(distance(b, a, symmetries).distance).toBeCloseTo(found.distance, 9);
      expect(apart(found.alignment)).toBeCloseTo(found.distance, 9);
      expect(apart({ ...symmetry, shift })).toBeGreaterThan(found.distance - 1e-9);
    });
    fc.assert(property, { numRuns });
  });
});

it('shifts by what the formula says', () => {
  const field = fieldOf([8, 8], (x, y) => wave(x + 2 * y));
  const moved = align(field, { order: [1, 0], flips: [true, false], negate: false, shift: [0.03, 0.2] }, [8, 8]);
  const expected = fieldOf([8, 8], (x, y) => wave(y - 0.2 - 2 * (x - 0.03)));
  expect(differenceNorms(moved.values, expected.values).max).toBeLessThan(1e-13);
});

describe('steady states', async () => {
  const problem = problemOf(2, 0.025, 0.02);
  const symmetries = symmetriesOf(problem);
  const heights = [(x) => wave(x), (x, y) => wave(x + y), ball, (x, y) => -ball(x, y)];
  const states = [];
  for (const height of heights) states.push(await certified(problem, height));

  const isSame = (of, landed, state) => {
    const rule = matchRule(of, summarize(of, landed.field, landed), state);
    if (!rule) return false;
    return (
      rule.isFamily ||
      alignWithin(comparable(state.field), comparable(landed.field), symmetriesOf(of), rule.radius) !== undefined
    );
  };

  it('match themselves, and nothing else, after any move and on any grid', async () => {
    const property = fc.asyncProperty(
      fc.nat(3),
      fc.constantFrom(...symmetries),
      shifts(2),
      grids(2, 52, 100),
      async (which, symmetry, shift, shape) => {
        const moved = align(states[which].field, { ...symmetry, shift }, shape);
        const landed = await relaxField(problem, moved, 500);
        expect(states.map((state) => isSame(problem, landed, state))).toEqual(states.map((_, each) => each === which));
      },
    );
    await fc.assert(property);
  });

  it('are told apart by distance when their energies are equal', async () => {
    const box = problemOf(2, 0.025, 0.02, [1, 1.000_000_01]);
    const across = await certified(box, (x) => wave(x), [80, 80]);
    const along = await relax(box, (_, y) => wave(y), [80, 80]);
    expect(matchRule(box, summarize(box, along.field, along), across)).toBeDefined();
    expect(isSame(box, along, across)).toBe(false);
  });

  it('of opposite phase are one state only at mass 0', () => {
    const [, , low, high] = states.map(({ field }) => resample(field, [48, 48]));
    expect(distance(low, high, symmetries).distance).toBeGreaterThan(0.3);
    expect(distance(low, high, symmetriesOf(withValues(problem, { mass: 0 }))).distance).toBeLessThan(0.15);
  });

  it('form one family when two stripes sit at any spacing', async () => {
    const plane = problemOf(2, 0.01, 0.02);
    const pair = (lean) => (_, y) => wave(2 * y) + lean * wave(y + 0.1);
    const family = await certified(plane, pair(0));
    for (const lean of [0.3, 0.6, 0.9]) {
      const landed = await relax(plane, pair(lean));
      expect(distance(family.field, landed.field, symmetries).distance).toBeGreaterThan(0.1);
      expect(isSame(plane, landed, family)).toBe(true);
    }
  });
});
