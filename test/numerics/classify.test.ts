import { describe, expect, it } from 'vitest';
import { boxSymmetries, turnField } from '../../services/field/symmetry.ts';
import { classify } from '../../services/landscape/shape/classify.ts';
import { signatureOf, standardPose } from '../../services/landscape/shape/pose.ts';
import { describeTopology } from '../../services/model/shape-names.ts';
import { ball, fieldOf, perforated, problemOf, schwarzP, wave } from '../support/shapes.ts';

const SIDES = [0, 64, 48, 24, 12];
const sample = (dim, height) => fieldOf(Array(dim).fill(SIDES[dim]), (...x) => Math.tanh(3 * height(...x)));
const nameOf = (field) => describeTopology(classify(field), ['phase -1', 'phase +1']);
const gyroid = (...x) => x.reduce((sum, each, axis) => sum + wave(each - 0.25) * wave(x[(axis + 1) % 3]), 0.01);

describe('morphology', () => {
  it.each([
    ['uniform', 2, () => 0.2, 0],
    ['2 layers', 1, (x) => wave(2 * x + 0.01), 4],
    ['stripe normal to [2 -1]', 2, (x, y) => wave(2 * x - y + 0.01), 0],
    ['3 stripes normal to [0 1]', 2, (_, y) => wave(3 * y + 0.01), 0],
    ['droplet, phase +1', 2, (x, y) => wave(x) + wave(y) - 0.5, 0],
    ['elongated domain, phase -1', 2, (x, y) => ball(0.503 + (x - 0.5) / 4, y) - 0.55, 0],
    [
      '2 domains, some elongated, phase -1',
      2,
      (x, y) => Math.min(ball(0.503 + (x - 0.5) / 4, y + 0.25), ball(x, y - 0.25)) - 0.55,
      0,
    ],
    ['mixed, 3 pieces', 2, (x, y) => Math.min(wave(x + 0.5) + 0.6, ball(x, y) - 0.7), 0],
    ['slab normal to [1 1 1]', 3, (x, y, z) => wave(x + y + z + 0.01), 0],
    ['tube along [1 1 0], phase -1', 3, (x, y, z) => wave(x - y) + wave(z) + 0.8, 0],
    ['2 droplets, phase -1', 3, (x, y, z) => wave(2 * x) + wave(y) + wave(z) + 2, 4],
    ['perforated layer normal to [0 0 1], phase -1', 3, (...x) => perforated(...x) - 1.2, -2],
    ['bicontinuous network, genus 3', 3, (...x) => schwarzP(...x) + 0.01, -4],
    ['bicontinuous network, genus 5', 3, gyroid, -8],
    ['tube along [0 0 1 0] and [0 0 0 1], phase -1', 4, (x, y) => ball(x, y) - 1.8, 0],
    ['tube along [0 1 0 0], phase -1', 4, (x, _, z, w) => ball(x, z, w) - 2, 0],
  ])('%s', (name, dim, height, eulerCharacteristic) => {
    const field = sample(dim, height);
    expect(nameOf(field)).toBe(name);
    expect(classify(field).eulerCharacteristic).toBe(eulerCharacteristic);
  });

  it('sees layers in a weak pattern that never changes sign', () => {
    expect(nameOf(fieldOf([32, 32], (x) => 0.5 + 0.1 * wave(x + 0.01)))).toBe('stripe normal to [1 0]');
  });

  it('measures the area of a sphere in a box with unequal sides', () => {
    const sphere = fieldOf(
      [64, 40, 32],
      (x, y, z) => Math.tanh(20 * (Math.hypot(2 * x - 1, y - 0.5, z - 0.5) - 0.3)),
      [2, 1, 1],
    );
    expect(classify(sphere).area / (4 * Math.PI * 0.09)).toBeCloseTo(1, 1.5);
  });
});

describe('the standard pose', () => {
  const cube = problemOf(3, 0.02, 0.4);

  it('gives every orientation of a tube one name and one signature', () => {
    const tube = sample(3, (x, y, z) => wave(x - y) + wave(z) + 0.8);
    const turned = boxSymmetries(cube.domain.lengths, false).map((symmetry) => turnField(tube, symmetry));
    expect(new Set(turned.map(nameOf)).size).toBe(6);
    expect(new Set(turned.map((field) => signatureOf(cube, classify(field)))).size).toBe(1);
    expect(new Set(turned.map((field) => nameOf(standardPose(cube, field).field)))).toEqual(
      new Set(['tube along [0 1 1], phase -1']),
    );
  });

  it('keeps apart stripes along unequal sides', () => {
    const box = problemOf(2, 0.02, 0.1, [2, 1]);
    const [across, along] = [(x) => wave(x + 0.01), (_, y) => wave(y + 0.01)].map((height) =>
      classify(sample(2, height)),
    );
    expect(signatureOf(box, across)).not.toBe(signatureOf(box, along));
  });

  it('centres a droplet that lay on a corner, and at mass 0 encloses -1', () => {
    const { values } = standardPose(
      problemOf(2, 0.02, 0),
      sample(2, (x, y) => wave(x + 0.125) + wave(y) - 1.5),
    ).field;
    expect(values.indexOf(Math.min(...values))).toBe(24 * 48 + 24);
  });
});
