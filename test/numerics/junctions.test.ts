import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { interfaceLevel } from '../../services/field/statistics.ts';
import { matchRule } from '../../services/landscape/identity/match.ts';
import { classify, glance } from '../../services/landscape/shape/classify.ts';
import { signatureOf, standardPose } from '../../services/landscape/shape/pose.ts';
import { summarize } from '../../services/landscape/shape/summary.ts';
import { jsonOf, problemFrom } from '../../services/model/problem-json.ts';
import { describeTopology } from '../../services/model/shape-names.ts';
import { fieldOf, problemOf, wave } from '../support/shapes.ts';

const nameOf = (topology) => describeTopology(topology, ['phase -1', 'phase +1']);
const sine = (x) => wave(x - 0.25);
const board = (...x) => x.reduce((product, each) => product * wave(each), 1);
const [W, P] = [true, false];

/** Ways to sample one pattern. Most shifts put its saddles on a sample or midway, where rounding would decide. */
function samplings(dim, [least, most]) {
  const each = (arbitrary) => fc.array(arbitrary, { minLength: dim, maxLength: dim });
  return fc.record({
    sides: each(fc.integer({ min: least, max: most })),
    cells: each(
      fc.oneof(
        fc.constantFrom(0, 0.5),
        fc.nat(999).map((n) => n / 1000),
      ),
    ),
    order: fc.shuffledSubarray([...Array(dim).keys()], { minLength: dim }),
    sign: fc.constantFrom(1, -1),
    // Weak, about as strong as where the level becomes zero, and separated.
    strength: fc.constantFrom(0.05, 0.47, 0.55, 1.5),
    noise: fc.constantFrom(0, 1e-15, 1e-5),
  });
}

/** Between walls a pattern spans half a period, and cannot shift. */
function sampled(height, { sides, cells, order, sign, strength, noise }, walls = []) {
  const turned = order.map((_, axis) => Boolean(walls[order.indexOf(axis)]));
  const field = fieldOf(sides, (...x) => {
    const place = x.map((each, axis) =>
      turned[axis] ? (each + 0.5 / sides[axis]) / 2 : each + cells[axis] / sides[axis],
    );
    return sign * Math.tanh(strength * height(...order.map((axis) => place[axis])));
  });
  const values = field.values.map((value, at) => value + noise * strength * Math.sin(at * at));
  return { ...field, values, ...(turned.includes(true) && { walls: turned }) };
}

function problemFor({ shape, walls }) {
  const problem = problemOf(shape.length, 0.1, 0);
  return walls
    ? problemFrom({ ...jsonOf(problem), boundary: walls.map((isWall) => (isWall ? 'no-flux' : 'periodic')) })
    : problem;
}

function forAll(dim, sides, check) {
  fc.assert(fc.property(samplings(dim, sides), check), {
    seed: 5,
    numRuns: dim === 2 ? 40 : 6,
    endOnFailure: true,
  });
}

describe('domains that meet at corners', () => {
  it.each([
    ['a checkerboard', 4, [8, 70], board, 2],
    ['a finer one', 24, [24, 70], (x, y) => board(2 * x, 3 * y), 2],
    ['squares on their corners', 2, [12, 70], (x, y) => (wave(x) + wave(y)) / 2, 2],
    ['a slanting checkerboard', 20, [36, 70], (x, y) => board(2 * x + y, x - 2 * y), 2],
    ['triangles, six to a corner', 2, [12, 70], (x, y) => (sine(x) + sine(y) - sine(x + y)) / 2.6, 2],
    ['triangles, eight to a corner', 8, [16, 70], (x, y) => 1.3 * sine(x) * sine(y) * (wave(x) - wave(y)), 2],
    ['cubes', 8, [10, 30], board, 3],
    ['networks pinched at points', 2, [10, 30], (x, y, z) => (wave(x) + wave(y) + 2 * wave(z)) / 4, 3],
  ])('%s: %i domains, however it is sampled', (_, count, sides, height, dim) => {
    const readings = new Set();
    forAll(dim, sides, (sampling) => {
      const field = sampled(height, sampling);
      const topology = classify(field);
      expect(nameOf(topology)).toBe(`${count} domains touching at corners`);
      expect(topology).toMatchObject({ morphology: 'mixed', enclosed: 0, hasJunctions: true });
      expect(topology.phases[0].volumeFraction).toBeCloseTo(0.5, 1.5);
      expect(nameOf(glance(field))).toBe(nameOf(topology));
      readings.add(`${signatureOf(problemFor(field), topology)} ${topology.eulerCharacteristic}`);
    });
    expect([...readings]).toHaveLength(1);
  });

  it.each([
    ['4 columns along [0 0 1] touching at corners', (x, y) => board(x, y)],
    ['4 columns along [0 1 1] touching at corners', (x, y, z) => board(x, y - z)],
    ['2 columns along [1 1 1] touching at corners', (x, y, z) => (wave(x - y) + wave(y - z)) / 2],
  ])('%s, however it is sampled', (name, height) => {
    const signatures = new Set();
    forAll(3, [12, 26], (sampling) => {
      const field = sampled(height, sampling);
      const problem = problemFor(field);
      expect(nameOf(classify(standardPose(problem, field).field))).toBe(name);
      signatures.add(signatureOf(problem, classify(field)));
    });
    expect([...signatures]).toHaveLength(1);
  });

  it('finds them in 4D', () => {
    const field = fieldOf([12, 12, 4, 4], (x, y) => 0.8 * board(x + 0.01, y));
    expect(nameOf(classify(field))).toBe('4 domains touching at corners');
  });

  it.each([
    ['inside the box', 4, [W, W], board],
    ['in the corners of the box', 2, [W, W], (x, y) => (wave(x) + wave(y)) / 2],
    ['beside a periodic axis', 4, [W, P], board],
    ['on the walls', 4, [W, P], (x, y) => (wave(x) + wave(2 * y)) / 2],
    ['in 3D', 8, [W, P, W], board],
  ])('between walls, %s: %i domains and no phase named', (_, count, walls, height) => {
    const signatures = new Map();
    forAll(walls.length, walls.length === 2 ? [24, 50] : [12, 18], (sampling) => {
      const field = sampled(height, sampling, walls);
      const topology = classify(field);
      expect(nameOf(topology)).toMatch(
        new RegExp(`^${count} domains touching at corners, meeting the [xyz and]+ walls$`),
      );
      const signature = signatureOf(problemFor(field), topology);
      expect(signature).toBe(signatures.get(String(field.walls)) ?? signature);
      signatures.set(String(field.walls), signature);
    });
  });
});

describe('domains that only just miss each other', () => {
  // The extremes stay put, so a weak pattern's level does too.
  const lifted =
    (height) =>
    (...x) =>
      height(...x) + 0.015 * (1 - height(...x) ** 2);

  it.each([
    ['a checkerboard', 2, lifted(board), { morphology: 'droplet', count: 2 }],
    ['squares on their corners', 2, lifted((x, y) => (wave(x) + wave(y)) / 2), { morphology: 'droplet', count: 1 }],
    ['necks of both phases', 2, (x, y) => 0.507 * wave(x) + 0.493 * wave(y), { morphology: 'lamellar', count: 1 }],
    ['columns', 3, lifted((x, y) => board(x, y)), { morphology: 'tubular', count: 2 }],
    ['cubes', 3, lifted(board), { morphology: 'droplet', count: 4, eulerCharacteristic: 8 }],
  ])('%s: the saddles decide, not the samples', (_, dim, height, expected) => {
    forAll(dim, [12, dim === 2 ? 60 : 26], (sampling) => {
      const topology = classify(sampled(height, sampling));
      const enclosed = expected.morphology === 'lamellar' ? 0 : -sampling.sign;
      expect(topology).toMatchObject({ ...expected, enclosed });
      expect(topology.isElongated).toBeUndefined();
    });
  });

  it('counts a droplet that barely crosses the level, and none that falls just short', () => {
    const bump = (x, y) => (((1 + wave(x)) * (1 + wave(y))) / 4) ** 3;
    forAll(2, [24, 60], (sampling) => {
      for (const [top, count] of [
        [0.01, 2],
        [-0.01, 1],
      ]) {
        const height = (x, y) => 2 * bump(x, y) + (1 + top) * bump(x + 0.5, y + 0.5) - 1;
        expect(classify(sampled(height, { ...sampling, strength: 1 })).count).toBe(count);
      }
    });
  });
});

describe('other knife edges', () => {
  it('moves the level without a jump as a pattern grows strong', () => {
    const levels = Array.from({ length: 400 }, (_, step) => interfaceLevel(Float64Array.of(-0.3 - step / 1000, 0.95)));
    expect([levels[0], levels.at(-1)]).toEqual([expect.closeTo(0.325), 0]);
    expect(Math.max(...levels.slice(1).map((level, at) => Math.abs(level - levels[at])))).toBeLessThan(0.005);
  });

  it('names neither phase between walls where they fill the box equally', () => {
    forAll(3, [12, 18], (sampling) => {
      const field = sampled((x, y, z) => (wave(x) + wave(y) + wave(z)) / 3, sampling, [W, P, P]);
      expect(nameOf(classify(field))).toMatch(/^bicontinuous network, genus 3 when mirrored, meeting the . walls$/);
    });
  });

  it('tells an ellipse just over the limit of roundness from one just under it', () => {
    forAll(2, [48, 64], (sampling) => {
      for (const [ratio, isElongated] of [
        [2.35, undefined],
        [2.55, true],
      ]) {
        const height = (x, y) => 2 * (Math.hypot((x - 0.5) / ratio, y - 0.5) / 0.12 - 1);
        expect(classify(sampled(height, { ...sampling, strength: 1 })).isElongated).toBe(isElongated);
      }
    });
  });
});

describe('a family with junctions', () => {
  const problem = problemOf(2, 0.02, 0);
  const summaryOf = (height) =>
    summarize(
      problem,
      fieldOf([96, 96], (x, y) => Math.tanh(3 * height(x, y))),
      { energy: 0.1, residual: 1e-9 },
    );
  const certificate = { softModes: 1, noise: 1e-4, eigenvalues: [0, 1] };
  const isHitOn = (summary) => matchRule(problem, summaryOf(board), { summary, certificate }).isFamily;

  it('is still hit where it was stored as droplets', () => {
    const stored = summaryOf((x, y) => board(x, y) + 0.005);
    expect(stored.topology.morphology).toBe('droplet');
    expect(isHitOn(stored)).toBe(true);
  });

  it('is not another pattern of the same energy', () => {
    expect(isHitOn(summaryOf((x) => wave(x)))).toBe(false);
    expect(isHitOn(summaryOf((x, y) => wave(x) + wave(y)))).toBe(false);
  });
});
