import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { uniformField } from '../../services/energy/uniform.ts';
import { differenceNorms, meanOf, setMean } from '../../services/field/statistics.ts';
import { mirrored } from '../../services/field/walls.ts';
import { energyFromReduced, fromReduced, reduce, toReduced, unitsOf } from '../../services/functional/reduced.ts';
import { FUNCTIONALS } from '../../services/functional/registry.ts';
import { volumeOf } from '../../services/functional/volume.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { settle } from '../../services/landscape/descent/relax.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { hessianSpectrum } from '../../services/landscape/stability/spectrum.ts';
import { verify } from '../../services/landscape/stability/verify.ts';
import { massOf, periodsOf, wallsOf } from '../../services/model/problem.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { Random } from '../../services/model/random.ts';
import { featureSchema } from '../../services/model/settings.ts';
import { dot } from '../../services/native/vectors.ts';
import { referenceEngine } from '../../services/ritz/engines/reference.ts';
import { lagrangian } from '../../services/ritz/lagrangian.ts';
import { lossFor } from '../../services/ritz/losses.ts';
import { initialNetwork, networkFromReduced } from '../../services/ritz/network.ts';
import { CASES, gap, ROWS, sampled } from '../support/functionals.ts';
import { relativeError, relaxField, wave } from '../support/shapes.ts';

const SHAPE = [18, 15];
const FINE = [40, 32];
const MODES = [
  { share: 0.5, counts: [1, 0] },
  { share: 0.3, counts: [2, 1] },
  { share: -0.2, counts: [0, 3] },
];

it('has a row for every functional', () => {
  expect(new Set(ROWS.map(({ keys }) => keys.functional))).toEqual(new Set(FUNCTIONALS.map(({ name }) => name)));
});

/** A few waves about the mass, each multiplied by a function of its squared wave number. */
function wavesAt({ problem, swing }, multiplier = () => 1) {
  const { mass, lengths } = jsonOf(problem);
  const walls = wallsOf(problem);
  return (...x) =>
    MODES.reduce((sum, { share, counts }) => {
      const angles = counts.map((count, axis) => (walls?.[axis] ? 1 : 2) * Math.PI * count);
      const k2 = angles.reduce((total, angle, axis) => total + (angle / lengths[axis]) ** 2, 0);
      const factors = angles.map((angle, axis) => Math.cos(angle * (x[axis] + (walls?.[axis] ? 0 : 0.13))));
      return sum + multiplier(k2) * swing * share * factors[0] * factors[1];
    }, multiplier(0) * mass);
}

const waves = (row, multiplier) =>
  sampled(SHAPE, wallsOf(row.problem), wavesAt(row, multiplier), row.problem.domain.lengths);

const slopeOf = (f, x, h) => (8 * (f(x + h) - f(x - h)) - f(x + 2 * h) + f(x - 2 * h)) / (12 * h);
const curvatureOf = (f, x, h) => slopeOf((y) => slopeOf(f, y, h), x, h);
const stateOf = (problem, { summary, certificate }) => ({ problem, ...summary, ...certificate });

async function landingFrom(problem, start) {
  const { field } = await relaxField(problem, start, 4000);
  const { landing, failure } = await certify(problem, field, true);
  if (failure) throw new Error(failure);
  return landing;
}

/** Downhill from a lopsided blob in a corner. */
function relaxed(problem) {
  const walls = wallsOf(problem);
  const along = (position, axis) => wave(walls?.[axis] ? position / 2 : position);
  const blob = (x, y) => along(x, 0) + 0.8 * along(y, 1) + 0.1 * along(2 * x + 0.1, 0) * along(y + 0.2, 1);
  const { mass } = reduce(problem);
  return landingFrom(
    problem,
    sampled(FINE, walls, (x, y) => 0.9 * Math.tanh(2 * (mass - Math.sign(mass) * blob(x, y))), problem.domain.lengths),
  );
}

describe.each(CASES)('$title', (row) => {
  const { problem, well, symbol, swing, isMixed } = row;
  const c = waves(row).values;
  const energy = new GridEnergy(problem, toReduced(problem, waves(row)));
  const u = energy.space.origin;
  const uniformEnergy = volumeOf(problem) * (well(massOf(problem)) + (symbol(0) * massOf(problem) ** 2) / 2);
  const gradientAt = (values) => {
    const gradient = new Float64Array(values.length);
    energy.evaluate(values, gradient);
    return gradient;
  };

  it('reports the energy, its parts and the chemical potential that its formula gives', () => {
    const stiff = waves(row, symbol).values;
    const potential = c.map((value, at) => stiff[at] + slopeOf(well, value, 1e-4 * swing));
    const gradientEnergy = (volumeOf(problem) * dot(c, stiff)) / c.length / 2;
    const bulkEnergy = volumeOf(problem) * meanOf(c.map(well));
    const chemicalPotential = meanOf(potential);
    const residual = Math.sqrt(meanOf(potential.map((each) => (each - chemicalPotential) ** 2)));
    const report = energy.report();
    expect(relativeError(report.energy, gradientEnergy + bulkEnergy)).toBeLessThan(1e-11);
    expect(relativeError(report.gradientEnergy, gradientEnergy)).toBeLessThan(1e-11);
    expect(relativeError(report.bulkEnergy, bulkEnergy)).toBeLessThan(1e-11);
    expect(relativeError(report.chemicalPotential, chemicalPotential)).toBeLessThan(1e-8);
    expect(relativeError(report.residual, residual)).toBeLessThan(1e-8);
  });

  it('has the gradient and the Hessian that differences give', () => {
    const random = new Random(1, 'directions');
    for (let trial = 0; trial < 3; trial++) {
      const direction = u.map(() => random.normal());
      setMean(direction, 0);
      const moved = (step) => u.map((value, at) => value + step * direction[at]);
      const slope = slopeOf((step) => energy.evaluate(moved(step), u.slice()), 0, 1e-4);
      expect(relativeError(dot(gradientAt(u), direction), slope)).toBeLessThan(1e-6);

      const [ahead, behind] = [gradientAt(moved(1e-5)), gradientAt(moved(-1e-5))];
      const differences = ahead.map((value, at) => (value - behind[at]) / 2e-5);
      const image = new Float64Array(u.length);
      energy.hessianAt(u).apply(direction, image);
      expect(gap(image, differences)).toBeLessThan(1e-7);
    }
  });

  it("certifies the uniform state with its formula's eigenvalues, and the equation agrees", async () => {
    const [first, second] = periodsOf(problem).map((period, axis) =>
      Array.from({ length: 13 }, (_, at) => ((2 * Math.PI * (wallsOf(problem)?.[axis] ? at : at - 6)) / period) ** 2),
    );
    const expected = first
      .flatMap((x) => second.map((y) => x + y))
      .filter(Boolean)
      .map((k2) => symbol(k2) + curvatureOf(well, massOf(problem), 1e-3 * swing))
      .sort((a, b) => a - b);
    const { landing } = await certify(problem, uniformField(problem, FINE));
    expect(relativeError(landing.summary.energy, uniformEnergy)).toBeLessThan(1e-11);
    expect(gap(landing.certificate.eigenvalues.slice(0, 6), expected.slice(0, 6))).toBeLessThan(1e-7);
    expect(landing.certificate).toMatchObject({
      stability: isMixed ? 'minimizer' : 'saddle',
      morseIndex: expected.filter((value) => value < 0).length,
    });
    expect(verify(stateOf(problem, landing), fromReduced(problem, landing.field))).toMatchObject({
      cameBack: Boolean(isMixed),
      agrees: true,
    });
  });

  if (reduce(problem).gradientCoefficient === undefined) {
    it("trains on its formula's energy, wherever the lattice is shifted", async () => {
      const values = async (_, points) => {
        const count = points.length / 2;
        const given = points.slice(0, count).map((x, at) => wavesAt(row)(x, points[count + at]));
        return toReduced(problem, { values: given }).values;
      };
      const loss = lossFor({ values, pullBack() {} }, {}, problem, { points: 300 }, new Random(1, 'lattice'));
      const expected = volumeOf(problem) * (dot(c, waves(row, symbol).values) / c.length / 2 + meanOf(c.map(well)));
      for (let step = 0; step < 2; step++) {
        const terms = await loss.lossGradient([], loss.nextBatch(), [{ mass: 0, multiplier: 0, penalty: 0 }], []);
        expect(relativeError(energyFromReduced(problem, volumeOf(problem) * terms.energy), expected)).toBeLessThan(
          1e-11,
        );
      }
    });
  }

  it('has the weight gradient of its own training loss', async () => {
    const features = featureSchema.parse({ kind: 'cartesian', maxFrequency: 1 });
    const { architecture, weights: drawn } = initialNetwork(problem, features, { width: 3, blocks: 1, gain: 0.4 }, 1);
    const random = new Random(1, 'loss');
    const weights = drawn.map((weight) => weight + 0.03 * random.normal());
    const sampling = { sampling: 'sobol', points: 20, boundaryPoints: 1 };
    const loss = lossFor(referenceEngine.evaluator(architecture), architecture, problem, sampling, random);
    const constraint = [{ mass: 0.3, multiplier: 0.2, penalty: 3, boundaryWeight: 2 }];
    const batch = loss.nextBatch();
    const gradient = weights.map(() => Number.NaN);
    await loss.lossGradient(weights, batch, constraint, gradient);
    const lossAt = async (at, change) =>
      lagrangian(
        await loss.lossGradient(weights.with(at, weights[at] + change), batch, constraint, weights.slice()),
        constraint,
      );
    const differences = [];
    for (const at of weights.keys()) differences.push(((await lossAt(at, 1e-6)) - (await lossAt(at, -1e-6))) / 2e-6);
    expect(gap(gradient, differences)).toBeLessThan(1e-6);

    const values = (network) => referenceEngine.evaluator(architecture).values(network.weights, batch.points);
    const shown = await values(networkFromReduced(problem, { architecture, weights }));
    expect(gap(shown, fromReduced(problem, { values: await values({ weights }) }).values)).toBeLessThan(1e-13);
  });

  if (isMixed) {
    it('relaxes to the uniform state', async () => {
      expect((await relaxed(problem)).summary.topology.morphology).toBe('uniform');
    });
    return;
  }

  it('relaxes to a minimizer that keeps the mass, and comes back under the equation', async () => {
    const landing = await relaxed(problem);
    const field = fromReduced(problem, landing.field);
    expect(meanOf(field.values)).toBeCloseTo(massOf(problem), 12);
    expect(landing.summary.energy).toBeLessThan(uniformEnergy);
    expect(landing.certificate.stability).toBe('minimizer');
    const { cameBack, agrees, l2 } = verify(stateOf(problem, landing), field);
    expect([cameBack, agrees]).toEqual([true, true]);
    expect(l2).toBeLessThan(0.02 * swing);
  });

  if (!wallsOf(problem)) return;

  it('has a state that is also one of the mirrored periodic box', async () => {
    const { field, summary, certificate } = await relaxed(problem);
    const twin = planCampaign({ ...row.keys, lengths: periodsOf(problem) }).problem;
    const image = mirrored(field);
    const report = new GridEnergy(twin, image).report();
    expect(relativeError(report.energy / volumeOf(twin), summary.energy / volumeOf(problem))).toBeLessThan(1e-11);
    expect(relativeError(report.chemicalPotential, certificate.chemicalPotential)).toBeLessThan(1e-8);
    expect(report.residual / unitsOf(twin).potential).toBeLessThan(2e-8);
    expect(differenceNorms(settle(new GridEnergy(twin, image), 1e-10).field.values, image.values).max).toBeLessThan(
      1e-5,
    );

    // The twin also has the modes that are odd about a wall, so it takes more of them to reach as high.
    const spectrum = hessianSpectrum(new GridEnergy(twin, image), 16, new Random(1, 'twin')).values;
    for (const eigenvalue of certificate.eigenvalues.slice(0, 2)) {
      const reduced = eigenvalue / unitsOf(problem).eigenvalue;
      expect(Math.min(...spectrum.map((each) => relativeError(each, reduced)))).toBeLessThan(1e-3);
    }
  });
});

describe.each(CASES.filter(({ keys }) => keys.functional === 'double-well'))('$title', ({ problem }) => {
  it("has Ginzburg–Landau's state, rescaled", async () => {
    const { kappa, rho, phases, lengths, boundary } = jsonOf(problem);
    const [centre, half, side] = [(phases[0] + phases[1]) / 2, (phases[1] - phases[0]) / 2, lengths[0]];
    const plain = planCampaign({
      epsilon: Math.sqrt(kappa / (4 * rho * half ** 2)) / side,
      mass: (massOf(problem) - centre) / half,
      lengths: lengths.map((length) => length / side),
      boundary,
    }).problem;
    const [own, expected] = [await relaxed(problem), await relaxed(plain)];
    const unit = 4 * rho * half ** 4;
    const ratios = [
      own.summary.energy / (unit * side ** 2 * expected.summary.energy),
      own.certificate.gradientEnergy / (unit * side ** 2 * expected.certificate.gradientEnergy),
      own.certificate.eigenvalues[0] / ((unit / half ** 2) * expected.certificate.eigenvalues[0]),
      own.summary.topology.area / (side * expected.summary.topology.area),
    ];
    expect(ratios).toEqual([10, 6, 4, 6].map((digits) => expect.closeTo(1, digits)));
    const { chemicalPotential } = expected.certificate;
    expect((own.certificate.chemicalPotential * half) / unit).toBeCloseTo(chemicalPotential, 7);
    const rescaled = expected.field.values.map((value) => centre + half * value);
    expect(gap(fromReduced(problem, own.field).values, rescaled)).toBeLessThan(1e-5);
  });
});
