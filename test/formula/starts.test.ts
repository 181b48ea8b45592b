import { describe, expect, it } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { energyFromReduced, fromReduced } from '../../services/functional/reduced.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { limitsOf } from '../../services/landscape/descent/limits.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { relaxGuess } from '../../services/landscape/guesses/in-box.ts';
import { guessesFor } from '../../services/landscape/guesses/plan.ts';
import { hopFrom } from '../../services/landscape/hopping/chain.ts';
import { Random } from '../../services/model/random.ts';
import { relativeGap } from '../../services/ritz/engines/gradient-check.ts';
import { referenceEngine } from '../../services/ritz/engines/reference.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { constraintsOf, lagrangian } from '../../services/ritz/lagrangian.ts';
import { lossFor } from '../../services/ritz/losses.ts';
import { networkFromReduced, startingNetwork } from '../../services/ritz/network.ts';
import { sampleNetwork } from '../../services/ritz/readout.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { footprintOfRun } from '../../services/worker/gpu/batches.ts';
import { loneStart } from '../../services/worker/lone-start.ts';
import { trainAlone } from '../../services/worker/train-network.ts';
import { relativeError } from '../support/shapes.ts';
import { CONDENSATE, PRECIPITATE, TINY } from './start-cases.ts';

const TEMPLATE = { energy: '0.03^2/2*grad2(u) + (u^2 - 1)^2/4 + 0.05*cos(4*pi*x)*u', fields: { u: 0.3 }, dim: 2 };
const SPOTS = { energy: '(u + lap(u))^2/2 - 0.05*u^2 - u^3/3 + u^4/4', fields: { u: 'free' }, dim: 2, lengths: '8pi' };
const RING = {
  energy: '0.05^2/2*(grad2(p) + grad2(q)) + (p^2 + q^2 - 1)^2/4',
  fields: { p: 'free', q: 'free' },
  dim: 2,
};

describe.each(Object.entries({ CONDENSATE, PRECIPITATE, TEMPLATE }))('the networks of %s', (_, keys) => {
  const run = { ...planCampaign({ ...keys, ...TINY }), seed: 1 };
  const { problem, settings } = run;

  it('have the weight gradient of their loss', async () => {
    const { architecture, weights: drawn } = startingNetwork(problem, settings, 1).network;
    const random = new Random(1, 'loss');
    const weights = drawn.map((weight) => weight + 0.03 * random.normal());
    const loss = lossFor(referenceEngine.evaluator(architecture), architecture, problem, settings.training, random);
    const constraints = constraintsOf(problem, { ...settings.training, multiplier: 0.2 });
    const [batch, gradient] = [loss.nextBatch(), weights.map(() => Number.NaN)];
    await loss.lossGradient(weights, batch, constraints, gradient);
    const lossAt = async (at, by) =>
      lagrangian(
        await loss.lossGradient(weights.with(at, weights[at] + by), batch, constraints, weights.slice()),
        constraints,
      );
    const differences = weights.slice();
    for (const at of weights.keys()) differences[at] = ((await lossAt(at, 1e-6)) - (await lossAt(at, -1e-6))) / 2e-6;
    expect(relativeGap(gradient, differences)).toBeLessThan(1e-6);
  });

  it.each(['native', 'wasm'])('train on %s as on the reference, and in no population', async (name) => {
    const [own, exact] = [await trainAlone(await openEngine(name), run), await trainAlone(referenceEngine, run)];
    expect(relativeGap(own.network.weights, exact.network.weights)).toBeLessThan(1e-3);
    expect(relativeError(own.training.history.at(-1).energy, exact.training.history.at(-1).energy)).toBeLessThan(1e-3);
    expect(footprintOfRun(run)).toBeUndefined();
  });

  it("are stored in the user's variables", async () => {
    const { network } = startingNetwork(problem, settings, 1);
    const sampled = (each) => sampleNetwork(referenceEngine, each, [4, 4]);
    const { values } = await sampled(networkFromReduced(problem, network));
    expect(values).toHaveLength(16 * problem.fields.length);
    expect(relativeGap(values, fromReduced(problem, await sampled(network)).values)).toBeLessThan(1e-13);
  });
});

it('training brings each conserved field to its mass', async () => {
  const training = { outerSteps: 12, innerSteps: 40, learningRate: 0.01 };
  const run = { ...planCampaign({ ...CONDENSATE, training }), seed: 1 };
  const { history } = (await trainAlone(await openEngine('auto'), run)).training;
  expect(Math.abs(history.at(-1).massError)).toBeLessThan(5e-3);
  expect(history.at(-1).energy).toBeLessThan(history[0].energy);
});

it.each(['ritz', 'grid'])('no %s start falls down a quintic', async (method) => {
  const plan = planCampaign({ ...PRECIPITATE, method });
  for (let run = 0; run < 12; run++)
    expect((await executeJob(loneStart(plan, 1, run))).outcome).toMatchObject({ kind: 'landed' });
});

/** The wave that goes once round the ring has the amplitude √(1 − ε²k²). */
const WOUND = (0.1 * Math.PI) ** 2 / 2 - (0.1 * Math.PI) ** 4 / 4;

it.each([
  ['a core in a shell, and its layers', CONDENSATE, [-0.1175184925, -0.1159730381]],
  ['a precipitate beside a metastable uniform state', PRECIPITATE, [45.0688051964, 46.08]],
  ['each state that a template holds', TEMPLATE, [0.044600976049, 0.054544955697, 0.05521915124]],
  ['the lattices of a free field', SPOTS, [-9.0650078104, -8.1777229832]],
  ['a winding', RING, [WOUND]],
])('guesses alone reach %s', async (_, keys, expected) => {
  const { problem, settings } = planCampaign(keys);
  const found = [];
  for (const guess of guessesFor(problem, settings))
    found.push(energyFromReduced(problem, (await relaxGuess({ problem, settings, seed: 1 }, guess)).energy));
  for (const energy of expected)
    expect(Math.min(...found.map((each) => relativeError(each, energy)))).toBeLessThan(1e-6);
});

it.each([
  ['two fields', PRECIPITATE, 45.0688051964],
  ['a free field with a wave', { ...SPOTS, energy: `${SPOTS.energy} + 0.06*u^2` }, undefined],
])('hops leave the metastable uniform state of %s', async (_, keys, expected) => {
  const plan = planCampaign(keys);
  const { problem, settings } = plan;
  const atRest = (field) => relax(energyOn(problem, field), limitsOf(plan));
  const flat = await relaxGuess({ problem, settings, seed: 1 }, { kind: 'uniform', rank: 0 });
  const source = await atRest(flat.field);
  const { lower } = await hopFrom(problem, source.field, new Random(1, 'hops'));
  const { energy } = await atRest(lower);
  expect(energy).toBeLessThan(source.energy);
  if (expected) expect(relativeError(energyFromReduced(problem, energy), expected)).toBeLessThan(1e-3);
});
