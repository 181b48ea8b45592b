// Today's stability check against that of release 68c53eb, which had no elastic preconditioner and no float32.
import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { altered, anchored } from '../../services/energy/held.ts';
import { setMean } from '../../services/field/statistics.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { relax, settle } from '../../services/landscape/descent/relax.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { hessianSpectrum } from '../../services/landscape/stability/spectrum.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { combine, dot } from '../../services/native/vectors.ts';
import { orthonormalize } from '../../services/optimize/lobpcg.ts';
import { fieldOf, relativeError, wave } from '../support/shapes.ts';
import { STATES, samplesOf } from './judged-states/states.mjs';

function placed(state) {
  const { problem } = planCampaign(state.input);
  return [problem, fieldIn(problem, state.shape, samplesOf(state))];
}

it.each(STATES)('$name is judged as it was', async (state) => {
  const { summary, certificate } = (await certify(...placed(state))).landing;
  const { energy, verdict, eigenvalues, noise } = state.judged;
  expect(certificate).toMatchObject(verdict);
  expect(relativeError(summary.energy, energy)).toBeLessThan(1e-9);
  expect(certificate.eigenvalues).toHaveLength(eigenvalues.length);
  // Solved to the end, the softest mode here is a quarter of the noise from the release's own figure.
  for (const [at, value] of eigenvalues.entries())
    expect(Math.abs(certificate.eigenvalues[at] - value)).toBeLessThan(0.01 * Math.abs(value) + noise / 2);
});

it.each(STATES.filter(({ name }) => name.includes('weak saddle')))('$name is unstable from any noise', (state) => {
  const [problem, start] = placed(state);
  const { field } = settle(anchored(new GridEnergy(problem, start)), 1e-8);
  for (let seed = 0; seed < 6; seed++) {
    const [lowest] = hessianSpectrum(new GridEnergy(problem, field), 1, new Random(seed, 'noise')).values;
    expect(relativeError(lowest, state.judged.eigenvalues[0])).toBeLessThan(0.02);
  }
});

describe('a lattice of 80 droplets', async () => {
  const lengths = [34.4, 37.2];
  const { problem } = planCampaign({ functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, mass: 0.3, lengths });
  const spots = (x, y) => 0.3 - 0.4 * (wave(8 * x + 5 * y) + wave(8 * x - 5 * y) + wave(10 * y));
  const start = fieldOf([96, 96], spots, lengths);
  const { field } = await relax(new GridEnergy(problem, start), { tolerance: 1e-7, maxSteps: 500 });
  const energy = new GridEnergy(problem, field);
  const spectrumOf = (given) => hessianSpectrum(given, 4, new Random(1, 'lattice'));
  const plainly = (given) => altered(given, methodsOf(given));
  const methodsOf = (given) => ({
    evaluate: (u, gradient) => given.evaluate(u, gradient),
    precondition: (vector) => given.precondition(vector),
    hessianAt: (u) => given.hessianAt(u),
  });

  it('has the same eigenvalues by the elastic preconditioner, in under half the steps', () => {
    const [quick, plain] = [energy, plainly(energy)].map(spectrumOf);
    expect(Math.max(...quick.values.map((value, at) => relativeError(value, plain.values[at])))).toBeLessThan(0.01);
    expect(quick.steps).toBeLessThan(plain.steps / 2);
  });

  // A ripple of short waves, made an eigenvector. The preconditioner takes it for a stiff one.
  it.each([-1e-5, 1e-4])('shows a planted mode at %f, which the elastic modes would outrun', (planted) => {
    const ripple = fieldOf(field.shape, (x, y) => wave(40 * x + 37 * y) * Math.max(0, wave(x) + wave(y) - 1)).values;
    setMean(ripple, 0);
    const mode = orthonormalize([...energy.space.nullModes(), ripple], 0).at(-1);
    const withMode = (given) => (u) => {
      const { apply, precondition, isPartial } = given.hessianAt(u);
      const applyWithMode = (vector, out) => {
        const [part, rest] = [dot(mode, vector), vector.slice()];
        combine([rest], [vector, mode], [1, -part]);
        apply(rest, out);
        combine([out], [out, mode], [1, planted * part - dot(mode, out)]);
      };
      return { apply: applyWithMode, precondition, isPartial };
    };
    const planting = (given, more) => altered(given, { ...methodsOf(given), hessianAt: withMode(given), ...more });
    const { values, outcome } = spectrumOf(planting(energy, { quickened: () => planting(energy.quickened()) }));
    expect(outcome).toBe('converged');
    expect(Math.abs(values[0] - planted)).toBeLessThan(5e-6);
  });
});
