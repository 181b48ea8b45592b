import fc from 'fast-check';
import { expect, it } from 'vitest';
import { symmetriesOf } from '../../services/energy/symmetry/find.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align, composed } from '../../services/field/symmetry.ts';
import { matchRule } from '../../services/landscape/identity/match.ts';
import { StateIndex } from '../../services/landscape/identity/state-index.ts';
import { standardPose } from '../../services/landscape/shape/pose.ts';
import { fieldOf, problemOf, wave } from '../support/shapes.ts';

const problem = problemOf(3, 0.1, 0);
const lumpy = fieldOf(
  [12, 12, 12],
  (x, y, z) => wave(x + 0.1) + 0.6 * wave(y + 0.3) + 0.4 * wave(x + 2 * z + 0.2) + 0.3 * wave(y - z),
);
const alignments = fc
  .tuple(
    fc.constantFrom(...symmetriesOf(problem)),
    fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 }),
  )
  .map(([symmetry, shift]) => ({ ...symmetry, shift }));
const moved = (field, alignment) => align(field, alignment, field.shape);
const gap = (a, b) => differenceNorms(a.values, b.values).max;

it('composes two alignments into one, and undoes a standard pose', () => {
  const property = fc.property(alignments, alignments, (first, second) => {
    const once = moved(lumpy, first);
    expect(gap(moved(lumpy, composed(first, second)), moved(once, second))).toBeLessThan(1e-10);
    const { field, back } = standardPose(problem, once);
    expect(gap(moved(field, back), once)).toBeLessThan(1e-10);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it('looks up by energy just the states that a scan would, oldest first', () => {
  const summaries = fc
    .record({ energy: fc.integer({ min: 0, max: 400 }), gridError: fc.constantFrom(0, 1e-6, 1e-5, 1e-4) })
    .map(({ energy, gridError }) => ({
      energy: 0.1 + 1e-6 * energy,
      gridError,
      grid: [16, 16, 16],
      asked: { grid: [16, 16, 16] },
      residual: 0,
      signature: '',
      topology: { area: 1 },
    }));
  const certificate = { stability: 'minimizer', noise: 1e-6, softModes: 0, eigenvalues: [0.1] };
  let matches = 0;
  const property = fc.property(
    fc.array(summaries, { minLength: 40, maxLength: 80 }),
    summaries,
    fc.nat(40),
    (known, landing, from) => {
      const index = new StateIndex(problem);
      for (const [id, summary] of known.entries()) index.add({ id: String(id), summary, certificate });
      const scanned = index.states.slice(from).filter((state) => matchRule(problem, landing, state));
      expect(index.candidates(landing, from).map(({ id }) => id)).toEqual(scanned.map(({ id }) => id));
      matches += scanned.length;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect(matches).toBeGreaterThan(100);
});
