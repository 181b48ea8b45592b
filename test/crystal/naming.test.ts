import { operations_from_number } from '@spglib/moyo-wasm';
import { describe, expect, it } from 'vitest';
import { shellRandomValues } from '../../services/field/random-field.ts';
import { synthesize } from '../../services/field/series.ts';
import { crystalIn } from '../../services/landscape/crystal/describe.ts';
import { OF_FILES, OF_STATES } from '../../services/landscape/crystal/operations.ts';
import { crystalDistance } from '../../services/landscape/crystal/overlay.ts';
import { peaksOf } from '../../services/landscape/crystal/peaks.ts';
import { structureOf } from '../../services/landscape/crystal/structure.ts';
import { Random } from '../../services/model/random.ts';
import { fieldOf } from '../support/shapes.ts';
import { CRYSTALS, disguised } from './fields.ts';

const groupOf = ({ spaceGroup, planeGroup } = {}) => {
  const group = spaceGroup ?? planeGroup;
  return group && `${group.number} ${group.symbol}`;
};
const named = (phase) => CRYSTALS.find((each) => each.phase === phase);
const wave = (turns) => Math.cos(2 * Math.PI * turns);

describe('a crystal from its structure factors', () => {
  it.each(CRYSTALS)('is $phase under any shift, axis order, doubled cell and small noise', (known) => {
    const random = new Random(1, known.phase);
    for (let trial = 0; trial < 5; trial++) {
      const { field, scale } = disguised(known, random);
      const crystal = crystalIn(field, OF_FILES);
      expect([crystal.phase, groupOf(crystal)]).toEqual([known.phase, known.group]);
      expect(crystal.cell.lengths).toEqual(
        (known.cell ?? known.lengths).map((side) => expect.closeTo(scale * side, 9)),
      );
      expect(crystal.cell.angles.at(-1)).toBe(known.cell ? 120 : known.group && 90);
    }
  });

  it('is the same crystal as its other disguises, and as no other', () => {
    const random = new Random(2, 'pairs');
    const seen = () => CRYSTALS.map((known) => peaksOf(disguised(known, random, { noise: 0, scale: 1 }).field, 0.01));
    const [first, second] = [seen(), seen()];
    const same = first.map((a) =>
      second.flatMap((b, at) => (crystalDistance(a, b, 0.002, 1e-6, true) === undefined ? [] : [at])),
    );
    expect(same).toEqual(CRYSTALS.map((_, at) => [at]));
  });

  it('shows the rings that an experimenter looks for', () => {
    const { valueAt, lengths } = named('double gyroid');
    const { peaks } = crystalIn(
      fieldOf([32, 32, 32], (...at) => Math.tanh(valueAt(...at)), lengths),
      OF_STATES,
    );
    expect(
      peaks
        .slice(0, 4)
        .map(({ indices, q, multiplicity }) => [indices.join(''), Math.round((q / (2 * Math.PI)) ** 2), multiplicity]),
    ).toEqual([
      ['211', 6, 24],
      ['220', 8, 12],
      ['321', 14, 48],
      ['400', 16, 6],
    ]);
    expect(peaks[0].intensity).toBe(1);
  });

  it('has the dimension that it varies in, however it lies', () => {
    const tubes = crystalIn(
      fieldOf([16, 16, 16], (x, y, z) => wave(x - y) + wave(y - z) + wave(z - x)),
      OF_STATES,
    );
    expect(tubes).toMatchObject({ phase: 'hexagonal', cell: { angles: [120] } });
    expect(tubes.cell.lengths[0]).toBeCloseTo(Math.sqrt(2 / 3), 12);
    expect(tubes.spaceGroup).toBeUndefined();
    const layers = crystalIn(
      fieldOf([16, 16, 16], (x, y, z) => wave(x + 2 * y - 2 * z)),
      OF_STATES,
    );
    expect(layers).toMatchObject({ phase: 'lamellar', cell: { lengths: [expect.closeTo(1 / 3, 12)], angles: [] } });
  });
});

describe('a name', () => {
  const of = (valueAt, lengths) => {
    const crystal = crystalIn(
      fieldOf(
        lengths.map(() => 24),
        valueAt,
        lengths,
      ),
      OF_STATES,
    );
    return [crystal.phase, groupOf(crystal)];
  };

  it('needs the topology as well as the group', () => {
    const plumbers = (x, y, z) => (wave(x) + wave(y) + wave(z)) ** 2;
    expect(of((...at) => Math.tanh(2 * plumbers(...at) - 1), [1, 1, 1])).toEqual([null, '229 Im-3m']);
    expect(of((x, y, z) => wave(x) + wave(y) + wave(z), [1, 1, 1])).toEqual([null, '221 Pm-3m']);
    expect(of((x) => wave(2 * x) + 0.3 * wave(x), [1])).toEqual([null, undefined]);
  });

  it('is lost with the symmetry, by a strain or by a weak wave', () => {
    const { valueAt } = named('bcc');
    expect(of(valueAt, [1, 1, 1.001])).toEqual(['bcc', '229 Im-3m']);
    expect(of(valueAt, [1, 1, 1.01])).toEqual([null, '139 I4/mmm']);
    expect(of(named('hexagonal').valueAt, [1, 1.75])).toEqual([null, '9 c2mm']);
    const withOrder = (strength) => (x, y, z) => valueAt(x, y, z) + strength * (wave(x) + wave(y) + wave(z));
    expect(of(withOrder(0.003), [1, 1, 1])).toEqual(['bcc', '229 Im-3m']);
    expect(of(withOrder(0.03), [1, 1, 1])).toEqual([null, '221 Pm-3m']);
  });

  it('is not given to a crystal with one site empty', () => {
    const { valueAt } = named('hexagonal');
    const hole = (x, y) => 4 * Math.exp(-((6 * (x - 0.5)) ** 2 + 3 * (4 * (y - 0.5)) ** 2) / 0.15);
    const field = fieldOf([72, 72], (x, y) => valueAt(6 * x, 4 * y) - hole(x, y), [6, 4 * Math.sqrt(3)]);
    expect(crystalIn(field, OF_FILES)).toMatchObject({
      phase: null,
      cell: { lengths: field.lengths.map((side) => expect.closeTo(side, 9)) },
    });
  });

  it('and a group are not given to random fields', () => {
    const random = new Random(3, 'fields');
    for (let trial = 0; trial < 40; trial++) {
      const dim = 2 + (trial % 2);
      const box = { shape: Array(dim).fill(20), lengths: Array(dim).fill(1) };
      const values =
        trial < 4
          ? new Float64Array(20 ** dim).map(() => random.normal())
          : shellRandomValues(box, 0.25 + 0.2 * random.uniform(), 0.2, random);
      expect(crystalIn({ ...box, values }, OF_FILES)).toBeUndefined();
    }
  });
});

describe('random waves with the symmetry of a group', () => {
  /** In the conventional cell, or for a hexagonal one in a box of a by √3 a. */
  function structureWith(number, random, isPlane = false) {
    const operations = operations_from_number(number, { type: 'Standard' }, false);
    const isHexagonal = number >= 143 && number <= 194;
    const lengths = number > 194 ? [1, 1, 1] : [1, isHexagonal ? Math.sqrt(3) : number >= 75 ? 1 : 1.21, 1.47];
    // The low waves of a cubic group often have more symmetry than it does.
    const width = number > 194 ? 15 : 7;
    const [reach, side] = [12, 25];
    const [re, im] = [0, 1].map(() => new Float64Array(side ** 3));
    for (let count = 0; count < (number > 194 ? 80 : 24); count++) {
      const indices = [0, 1, 2].map((axis) =>
        isPlane && axis === 2 ? 0 : Math.round(width * (random.uniform() - 0.5)),
      );
      const [size, phase] = [random.uniform(), random.uniform()];
      for (const { rotation, translation } of operations) {
        const [h, k, l] = [0, 3, 6].map((at) =>
          indices.reduce((sum, index, axis) => sum + index * rotation[at + axis], 0),
        );
        const angle = 2 * Math.PI * indices.reduce((sum, index, axis) => sum + index * translation[axis], phase);
        const offset = (h * side + (isHexagonal ? h + 2 * k : k)) * side + l;
        for (const sign of [1, -1]) {
          re[(side ** 3 - 1) / 2 + sign * offset] += size * Math.cos(angle);
          im[(side ** 3 - 1) / 2 + sign * offset] += sign * size * Math.sin(angle);
        }
      }
    }
    const shape = [side, side, side];
    const values = synthesize({ reach: [reach, reach, reach], re, im }, shape);
    return structureOf(peaksOf({ shape, lengths, values }, OF_STATES.field), OF_STATES);
  }

  // The first name loads the library, whose tables these tests then read.
  crystalIn(fieldOf([8, 8], named('square').valueAt), OF_STATES);

  it('have that space group, for all 230, mirror images told apart', () => {
    const random = new Random(4, 'groups');
    const numbers = Array.from({ length: 230 }, (_, index) => index + 1);
    expect(numbers.map((number) => structureWith(number, random).group.number)).toEqual(numbers);
  });

  it('have that plane group, seen along c', () => {
    const random = new Random(5, 'planes');
    const expected = {
      1: 'p1',
      2: 'p2',
      6: 'pm',
      4: 'pg',
      8: 'cm',
      25: 'p2mm',
      28: 'p2mg',
      32: 'p2gg',
      35: 'c2mm',
      75: 'p4',
      99: 'p4mm',
      100: 'p4gm',
      143: 'p3',
      156: 'p3m1',
      157: 'p31m',
      168: 'p6',
      183: 'p6mm',
    };
    const found = Object.keys(expected).map((number) => [
      number,
      structureWith(Number(number), random, true).group.symbol,
    ]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });
});
