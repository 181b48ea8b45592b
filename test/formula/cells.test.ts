import { describe, expect, it } from 'vitest';
import { reduce, toReduced } from '../../services/functional/reduced.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { strainsOf } from '../../services/landscape/crystal/cell-energy.ts';
import { crystallize } from '../../services/landscape/crystal/crystallize.ts';
import { FormulaCell } from '../../services/landscape/crystal/formula-cell.ts';
import { certifyCrystal } from '../../services/landscape/crystal/judge.ts';
import { onsetBetween } from '../../services/landscape/crystal/onset.ts';
import { SymbolCell } from '../../services/landscape/crystal/symbol-cell.ts';
import { compareCrystals } from '../../services/landscape/identity/compare-crystals.ts';
import { withValues } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { gap } from '../support/functionals.ts';
import { fieldOf } from '../support/shapes.ts';

const LIMITS = { tolerance: 1e-6, maxSteps: 2000 };
const COPOLYMER = 'eps^2/2*grad2(u) + (u^2 - 1)^2/4 + u*filter(u, 1/k^2)/2';
const problemOf = (keys) => planCampaign({ dim: 2, cell: 'free', ...keys }).problem;
const spots = ([x, y]) => Math.cos(4 * Math.PI * y) + Math.cos(2 * Math.PI * (x + y)) + Math.cos(2 * Math.PI * (x - y));

function sampled(lengths, ...valuesAt) {
  const shape = [24, 40];
  const places = Array.from({ length: 24 * 40 }, (_, at) => [Math.floor(at / 40) / 24, (at % 40) / 40]);
  return { shape, lengths, values: Float64Array.from(valuesAt.flatMap((valueAt) => places.map(valueAt))) };
}

async function crystalOf(problem, start) {
  const { field } = await crystallize(problem, toReduced(problem, start), 'near', LIMITS);
  return certifyCrystal(problem, field).landing;
}

describe("a formula's cell", () => {
  it('has the gradient and the Hessian of the closed form, when sheared', () => {
    const problem = problemOf({ dim: 3, energy: COPOLYMER, fields: { u: 0.2 }, parameters: { eps: 0.4 } });
    const random = new Random(1, 'cell');
    const field = fieldOf([8, 6, 10], () => 0.3 * random.normal(), [5, 6, 7]);
    const cells = [FormulaCell, SymbolCell].map((Cell) => new Cell(problem, field, strainsOf('shear', 3)));
    const x = cells[0].space.origin.map((each, at) => (at < field.values.length ? each : 0.5 * random.normal()));
    const direction = x.map(() => random.normal());
    const [typed, exact] = cells.map((cell) => {
      const [gradient, image] = [x.slice(), x.slice()];
      const value = cell.evaluate(x, gradient);
      cell.hessianAt(x).apply(direction, image);
      return { value, gradient, image };
    });
    expect(typed.value / exact.value).toBeCloseTo(1, 12);
    expect(gap(typed.gradient, exact.gradient)).toBeLessThan(1e-7);
    expect(gap(typed.image, exact.image)).toBeLessThan(1e-5);
  });

  it("relaxes to the copolymer's hexagons when a second field carries the long-range term", async () => {
    const lengths = [4.6, 7.6];
    const u = (place) => 0.3 - 0.3 * spots(place);
    const plain = await crystalOf(
      problemOf({ functional: 'ohta-kawasaki', epsilon: 0.35, sigma: 1, mass: 0.3 }),
      sampled(lengths, u),
    );
    // Minimizing over v leaves exactly the copolymer's energy.
    const energy = `${COPOLYMER} + (v - u^2)^2 + grad2(v - u^2)/10`;
    const problem = problemOf({ energy, fields: { u: 0.3, v: 'free' }, parameters: { eps: 0.35 } });
    const typed = await crystalOf(
      problem,
      sampled(lengths, u, (place) => u(place) ** 2),
    );
    expect(reduce(problem).general).toBeDefined();
    expect([typed.summary.crystal.phase, typed.certificate.stability]).toEqual(['hexagonal', 'minimizer']);
    expect(typed.summary.energy).toBeCloseTo(plain.summary.energy, 7);
    expect(typed.summary.crystal.cell.lengths[0]).toBeCloseTo(plain.summary.crystal.cell.lengths[0], 4);
  });

  it('takes a crystal for its twin only if the two fields are alike', () => {
    const energy = '((a + lap(a))^2 + (b + lap(b))^2)/2 - (a^2 + r*b^2)/10 + (a^4 + b^4)/4 + a^2*b^2';
    const [layers, flat] = [([x]) => 0.5 * Math.cos(2 * Math.PI * x), () => 0];
    const matchWith = (r) =>
      compareCrystals({
        problem: problemOf({ energy, fields: { a: 'free', b: 'free' }, parameters: { r } }),
        ...{ field: sampled([6.3, 9], flat, layers), firstField: sampled([6.3, 9], layers, flat) },
        ...{ edition: `twins ${r}`, candidates: [{ id: 's', radius: 1e-3, isFamily: false }] },
      }).match?.id;
    expect([matchWith(1), matchWith(1.01)]).toEqual(['s', undefined]);
  });

  it('finds where the uniform state turns unstable', () => {
    const energy = '(u + lap(u))^2/2 - r/2*u^2 + u^4/4 + grad2(c) + (c - u^2)^2';
    const problem = problemOf({ energy, fields: { u: 'free', c: 0.02 }, parameters: { r: 0.1 } });
    expect(onsetBetween((r) => withValues(problem, { r }), -0.2, -0.05)).toBeCloseTo(-0.08, 7);
  });

  it.each([
    [`${COPOLYMER} + cos(x)*u/10`, /depends on the position.*Leave cell out/],
    [`${COPOLYMER} + dx(u)^2/10`, /all directions alike/],
    ['eps^2/2*grad2(u) + (u^2 - 1)^2/4', /no length of its own/],
  ])('is refused for %s', (energy, reason) => {
    expect(() => problemOf({ energy, fields: { u: 0.2 }, parameters: { eps: 0.3 } })).toThrow(reason);
  });
});
